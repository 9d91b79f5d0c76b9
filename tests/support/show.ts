// The whole firmware on virtual chips, in virtual time, driven through its serial port.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createVirtualHost } from "../../hosts/virtual/host.js";
import { start, type StartOptions } from "../../main.js";

export const readShow = (name: string) =>
  readFileSync(new URL(`../../shows/${name}.show`, import.meta.url), "utf8");

/** 20 mA at 1 kΩ is 88 steps of 225 µA (PCA9956B §7.3.13.1). */
export const FULL_MICROAMPS = 88 * 225;

/** One PCA9956B, with levels that are shares of its current. */
export const ONE_CHIP = `
bus wires i2c
chip a pca9956b bus=wires address=0x15 rext=1k current=20mA
curve linear
`;

export function assertNear(actual: number, expected: number, tolerance: number, what = "") {
  assert.ok(
    Math.abs(actual - expected) <= tolerance,
    `${what} ${actual} is not within ${tolerance} of ${expected}`,
  );
}

/** Longer than any `wait` in the tests. A console that has gone deaf then fails a test, and does not hang it. */
const REPLY_LIMIT_MS = 600_000;

type HostOptions = NonNullable<Parameters<typeof createVirtualHost>[0]>;

/** Starts with `show` built in. `prepare` sees the host before the firmware does. */
export function startShow(
  show: string,
  options: HostOptions &
    StartOptions & { prepare?: (host: ReturnType<typeof createVirtualHost>) => void } = {},
) {
  const host = createVirtualHost({ ...options, show });
  options.prepare?.(host);
  const glowbus = start(host, { effects: options.effects });
  const { board, clock, serial } = host;
  const heard: string[] = [];
  const replies: string[] = [];

  /** A long reply comes in parts, so its line may not have ended yet. */
  let unfinished = "";

  function listen() {
    const lines = (unfinished + serial.takeText()).split("\n");
    unfinished = lines.pop()!;
    for (const line of lines.filter(Boolean)) (line.startsWith("event: ") ? heard : replies).push(line);
  }

  function advance(ms: number) {
    clock.advance(ms);
    listen();
  }

  /** Types a line, and gives its reply with the closing line. */
  function ask(line: string) {
    serial.send(`${line}\n`);
    const limitMs = clock.nowMs + REPLY_LIMIT_MS;
    for (listen(); !/^(ok$|error: )/.test(replies.at(-1) ?? ""); advance(1)) {
      assert.ok(clock.nowMs < limitMs, `no reply to ${line}`);
    }
    return replies.splice(0);
  }

  /** Types lines that must succeed, and gives the last one's output. */
  function type(text: string) {
    let reply: string[] = [];
    for (const line of text.trim().split("\n")) {
      reply = ask(line);
      assert.equal(reply.pop(), "ok", line);
    }
    return reply;
  }

  function microamps(channel: string) {
    const [chip, index] = channel.split(".");
    return board.chip(chip).currentMicroamps(Number(index));
  }

  return {
    ...host,
    glowbus,
    runner: glowbus.runner,
    advance,
    ask,
    type,
    microamps,
    /** Runs until that many ms after power-up. */
    until: (ms: number) => advance(ms - clock.nowMs),
    /** The mean current of a channel such as "a.0", as a share of 19.8 mA. */
    share: (channel: string) => microamps(channel) / FULL_MICROAMPS,
    /** Types a line that must fail, and gives the message. */
    error(line: string) {
      const closing = ask(line).at(-1)!;
      assert.match(closing, /^error: /, line);
      return closing.slice("error: ".length);
    },
    json: (line: string) => JSON.parse(type(`${line} format=json`)[0]),
    /** The events since the last call, without their prefix. */
    events: () => (listen(), heard.splice(0).map((line) => line.slice("event: ".length))),
  };
}

export type Show = ReturnType<typeof startShow>;
