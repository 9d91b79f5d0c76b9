/** An emulated Pico with a logic analyser on its buses. It cuts their traffic into frames. */
import type { Transfer } from "../../hosts/virtual/board.js";
import type { RunnerStatus } from "../../runner/inspect/status.js";
import { EmulatedPico } from "../emulator/pico/pico.js";
import { wiringOf } from "../emulator/wiring.js";
import { Debugger } from "./debugger.js";
import type { Image } from "./image.js";

export interface Frame {
  /** When its timer fired, or its cause arrived. All the computing comes after this. */
  readonly startMs: number;
  /** When its last byte had left. */
  endMs: number;
  /** The time that its bits took on each bus. */
  readonly wireMs: Map<string, number>;
  /** Whether the garbage collector ran in it. */
  collected: boolean;
  /** How long the flash had spent erasing, since power-up, when it ended. */
  erasedMs: number;
}

const LOAD_LIMIT_MS = 120_000;

/** A health check only reads: on I²C it writes a lone control byte, and on a chain every word is odd. */
function setsRegisters({ address, direction, bytes }: Transfer): boolean {
  if (address !== undefined) return direction === "w" && bytes.length > 1;
  return bytes.some((byte, index) => index % 2 === 0 && byte % 2 === 0);
}

/** An I²C byte takes nine clocks, and so does the address. START and STOP take one each. */
const clocksOf = ({ address, bytes }: Transfer): number =>
  address === undefined ? 8 * bytes.length : 9 * (bytes.length + 1) + 2;

export class Probe {
  readonly pico: EmulatedPico;
  readonly frames: Frame[] = [];
  readonly debugger: Debugger;
  collections = 0;
  /** How many transfers have read a chain, whose health check is the longest. */
  chainReads = 0;
  /** How many frames have looked for input before sending. A line that comes just after has the longest wait. */
  inputChecks = 0;
  /** Called after each transfer that sets registers. */
  onWrite: (() => void) | undefined;
  #turnStartMs = 0;
  #turnEndMs = 0;
  #collected = false;
  #painted = false;
  #erasedMs = 0;
  #last: { frame: Frame; transfer: Transfer } | undefined;

  /** The chips of `show` are soldered on. */
  constructor(image: Image, show: string) {
    const pico = (this.pico = new EmulatedPico({ image: image.uf2, wiring: wiringOf(show) }));
    if (!pico.rp2040) throw new Error("the emulator did not start");
    this.debugger = new Debugger(pico.rp2040, image.symbols);
    // The event loop brackets each call into JavaScript with these two. Timers fall due on whole milliseconds.
    this.debugger.watch("fxBeginHost", () => {
      this.#turnStartMs = Math.max(Math.floor(pico.nowMs), this.#turnEndMs);
      this.#last = undefined;
      this.#collected = false;
    });
    this.debugger.watch("fxEndHost", () => (this.#turnEndMs = pico.nowMs));
    this.debugger.watch("fxCollect", () => {
      this.collections++;
      this.#collected = true;
    });
    this.debugger.watch("glowbus_serial_waiting", () => {
      // A health check looks too.
      if (this.#painted) this.inputChecks++;
      this.#painted = false;
    });
    this.debugger.watch("glowbus_apply_curve", () => (this.#painted = true));
    const erase = pico.flash.erase.bind(pico.flash);
    pico.flash.erase = (offset, count) => {
      const ms = erase(offset, count);
      this.#erasedMs += ms;
      return ms;
    };
    pico.board.onTransfer = (transfer) => {
      if (setsRegisters(transfer)) this.#note(transfer);
      else if (transfer.address === undefined) this.chainReads++;
    };
  }

  /** Runs until `count` more frames are complete, and returns them. */
  nextFrames(count: number): Frame[] {
    const { frames } = this;
    const first = frames.length;
    this.pico.runUntil(() => frames.length > first + count, 10_000 + 1000 * count);
    return frames.slice(first, first + count);
  }

  /** Runs a line that must succeed, and returns its reply. */
  command(line: string): string[] {
    const reply = this.pico.command(line, LOAD_LIMIT_MS);
    if (!reply.includes("ok")) throw new Error(`${line} gave: ${reply.join("\n")}`);
    return reply;
  }

  /** Replaces everything, as `glowbus push` does. Returns the first error, if there is one. */
  push(show: string): string | undefined {
    const lines = ["begin", ...show.split("\n").filter(Boolean), "commit"];
    const replies = (): string[] => this.pico.usb.text.match(/^(ok|error: .*)(?=\n)/gm) ?? [];
    this.command("console plain");
    this.pico.usb.send(`${lines.join("\n")}\n`);
    this.pico.runUntil(() => replies().length === lines.length, LOAD_LIMIT_MS, 20);
    return replies().find((reply) => reply !== "ok");
  }

  status(): RunnerStatus & { freeBytes: number } {
    return JSON.parse(this.command("status format=json").find((line) => line.startsWith("{")) ?? "");
  }

  /** What is left on the XS heap after a collection, which `status` causes. */
  liveBytes(): number {
    const { pico, collections } = this;
    let least = Infinity;
    pico.usb.take();
    pico.usb.send("status\r");
    const answered = (): boolean => {
      // The collector counts up from nothing as it sweeps, so only the pauses between turns are looked at.
      if (this.collections > collections && this.#turnEndMs > this.#turnStartMs)
        least = Math.min(least, this.debugger.heapBytes);
      return least < Infinity && /^ok\r?\n/m.test(pico.usb.text);
    };
    pico.runUntil(answered, LOAD_LIMIT_MS, 0.005);
    return least;
  }

  #note(transfer: Transfer): void {
    const last = this.#last;
    // Within one turn, a second frame shows by coming back to a bus or a chip that the first had left.
    const again =
      last &&
      (last.transfer.bus === transfer.bus
        ? (transfer.address ?? 0) < (last.transfer.address ?? 0)
        : last.frame.wireMs.has(transfer.bus));
    let frame = last?.frame;
    if (!frame || again) {
      frame = {
        startMs: frame?.endMs ?? this.#turnStartMs,
        endMs: 0,
        wireMs: new Map(),
        collected: false,
        erasedMs: 0,
      };
      this.frames.push(frame);
    }
    const ms = (clocksOf(transfer) * 1000) / this.pico.board.bus(transfer.bus).hz;
    frame.wireMs.set(transfer.bus, (frame.wireMs.get(transfer.bus) ?? 0) + ms);
    frame.endMs = transfer.timeMs;
    frame.erasedMs = this.#erasedMs;
    frame.collected ||= this.#collected;
    this.#collected = this.#painted = false;
    this.#last = { frame, transfer };
    this.onWrite?.();
  }
}
