/** A terminal between a fake port and a fake interpreter, in virtual time. */
import assert from "node:assert/strict";
import type { SerialPort } from "../../../console/ports.js";
import type { Interpreter } from "../../../console/terminal/interpreter.js";
import { Terminal } from "../../../console/terminal/terminal.js";

export type Bytes = string | ArrayLike<number>;

/** Strings are UTF-8. */
export const bytes = (...parts: Bytes[]) =>
  Buffer.concat(parts.map((part) => (typeof part === "string" ? Buffer.from(part) : Uint8Array.from(part))));

/** fast-check's settings: `GLOWBUS_FUZZ_RUNS` sets the runs of each property, `GLOWBUS_FUZZ_SEED` the seed. */
export const fuzz = {
  numRuns: Number(process.env.GLOWBUS_FUZZ_RUNS ?? 100),
  seed: Number(process.env.GLOWBUS_FUZZ_SEED ?? 9955),
};

/** Repeatable random bytes. */
export function noise(length: number, seed: number) {
  let state = seed;
  return Buffer.alloc(length).map(() => (state = (Math.imul(state, 1664525) + 1013904223) | 0) >>> 24);
}

const WORDS = ["play", "pause", "set", "scene", "status", "sunrise", "sunset", "fade=", "Küche"];

/** It calls `service` only when that is due, so a wrong due time fails a test. */
export class Bench {
  readonly terminal: Terminal;
  readonly lines: string[] = [];
  readonly rejects: string[] = [];
  readonly frames: number[][] = [];
  readonly sink = {
    greeting: false,
    receive: (values: Uint8Array, from: number, to: number) => {
      this.frames.push([...values.subarray(from, to)]);
    },
  };
  /** `wait` holds lines back until `resume`, and any other line is answered by `reply`. */
  readonly interpreter = {
    ready: true,
    prompt: "> ",
    execute: (line: string) => {
      assert.ok(this.interpreter.ready, "a line came while none was wanted");
      this.lines.push(line);
      if (line === "wait") this.interpreter.ready = false;
      else this.reply(line);
    },
    reject: (reason: string) => {
      assert.ok(this.interpreter.ready, "a refusal came out of turn");
      this.rejects.push(reason);
      this.terminal.print(`error: ${reason}`);
    },
    cancel: () => {
      this.cancels++;
      this.interpreter.ready = true;
    },
    complete: (start: string) => {
      const word = start.slice(start.lastIndexOf(" ") + 1).toLowerCase();
      return WORDS.filter((candidate) => candidate.toLowerCase().startsWith(word));
    },
  } satisfies Interpreter;
  reply = (_line: string) => this.terminal.print("ok");
  cancels = 0;
  nowMs: number;
  dueAtMs = Infinity;
  /** Sent to the port, and not yet read by the terminal. */
  unread = Buffer.alloc(0);
  /** How many more bytes the PC will take. */
  room = Infinity;
  readonly #written: Buffer[] = [];

  constructor({ human = false, serialNumber = 1, startMs = 0 } = {}) {
    const port: SerialPort = {
      human,
      read: (into, from, to) => {
        const count = this.unread.copy(into, from, 0, to - from);
        this.unread = this.unread.subarray(count);
        return count;
      },
      write: (source, from, to) => {
        const count = Math.min(to - from, this.room);
        this.room -= count;
        this.#written.push(Buffer.from(source.subarray(from, from + count)));
        return count;
      },
    };
    this.nowMs = startMs;
    this.terminal = new Terminal({ port, interpreter: this.interpreter, sink: this.sink, serialNumber });
    this.service();
  }

  /** The output since the last call. */
  takeOutput() {
    return Buffer.concat(this.#written.splice(0));
  }

  service() {
    for (let calls = 0; ; calls++) {
      assert.ok(calls < 100_000, "service never comes to rest");
      const dueMs = this.terminal.service(this.nowMs | 0);
      this.dueAtMs = this.nowMs + dueMs;
      if (dueMs > 0) return this;
    }
  }

  send(...parts: Bytes[]) {
    this.unread = bytes(this.unread, ...parts);
    return this.service();
  }

  /** Sends `size` bytes each millisecond. */
  trickle(data: Bytes, size = 1) {
    const all = bytes(data);
    for (let at = 0; at < all.length; at += size) this.send(all.subarray(at, at + size)).wait(1);
    return this;
  }

  /** Presses keys at a person's pace. */
  type(...keys: Bytes[]) {
    for (const key of keys) this.send(key).wait(150);
    return this;
  }

  wait(ms: number) {
    const untilMs = this.nowMs + ms;
    while (this.dueAtMs <= untilMs) {
      this.nowMs = this.dueAtMs;
      this.service();
    }
    this.nowMs = untilMs;
    return this;
  }

  resume() {
    this.interpreter.ready = true;
    this.terminal.print("ok");
    return this.service();
  }
}
