/** The firmware on the emulated Pico and under Node, given the same input at the same times. */
import assert from "node:assert/strict";
import xterm from "@xterm/headless";
import { PicoPinout } from "../../../hosts/pico/pinout.js";
import { MemoryFlash } from "../../../hosts/virtual/clip-flash.js";
import { createVirtualHost } from "../../../hosts/virtual/host.js";
import { start } from "../../../main.js";
import { EmulatedPico } from "../../../tools/emulator/pico/pico.js";
import { replyTo } from "../../../tools/emulator/pico/replies.js";

/** A board takes time to compute, so its light may be this much ahead of Node's or behind it. */
const SKEW_MS = 100;
/** It is longer than the 80 ms by which the console tells typing from a burst of bytes. */
const KEY_PAUSE_MS = 100;
const REPLY_LIMIT_MS = 60_000;

/** Leaves out the events, whose place among the replies is a matter of time, and what a board measures. */
function comparable(line, reply) {
  const lines = reply.filter((text) => !text.startsWith("event: "));
  if (!/^\s*status\b/.test(line) || lines.at(-1) !== "ok") return lines;
  if (lines[0].startsWith("{")) return Object.keys(JSON.parse(lines[0]));
  return lines.map((text) => text.split(/\W/)[0]);
}

async function rowsOnScreen(output) {
  const terminal = new xterm.Terminal({ cols: 80, rows: 200, allowProposedApi: true });
  await new Promise<void>((resolve) => terminal.write(output, resolve));
  const { active } = terminal.buffer;
  const row = (index, from?, to?) => active.getLine(index)!.translateToString(false, from, to);
  const last = active.baseY + active.cursorY;
  const rows = Array.from({ length: last }, (_, index) => row(index).trimEnd());
  rows.push(`${row(last, 0, active.cursorX)}|${row(last, active.cursorX).trimEnd()}`);
  terminal.dispose();
  return rows;
}

export class SideBySide {
  readonly pico;
  readonly #node;

  /** `show` is the one that is built into `image`. */
  constructor(image, show, wiring) {
    this.pico = new EmulatedPico({ image, wiring });
    this.#node = createVirtualHost({
      show,
      human: true,
      pinout: new PicoPinout(),
      clipFlash: new MemoryFlash(256 * 1024),
    });
    this.#node.system.name = "pico";
    this.#node.system.free = 100_000;
    // The chips stay soldered on, whatever the rig says later.
    this.#node.board.fit(wiring);
    this.#node.board.fit = () => {};
    // A board has no virtual chips for `sim` to work on.
    start({ ...this.#node, simulator: undefined });
    this.pico.command("");
    if (show) this.type("play dawn");
  }

  /** Types lines into both, and holds them to the same replies. Gives the last one. */
  type(text) {
    let reply;
    for (const line of text.split("\n")) {
      reply = this.pico.command(line, REPLY_LIMIT_MS);
      // Node does at once what the board has just finished, except that it starts a `wait` at the same time.
      if (!/^\s*wait\b/.test(line)) this.#catchUp();
      assert.deepEqual(comparable(line, reply), comparable(line, this.#askNode(line)), line);
    }
    return reply;
  }

  /** Does the same to the chips of both, and gives the firmware `ms` to notice. */
  tamper(change, ms) {
    for (const { board } of [this.pico, this.#node]) change(board);
    this.pico.run(ms);
    this.#catchUp();
  }

  /** Drops any half-typed line, and all that has been shown. */
  clearScreen() {
    this.#sendKey("\x03");
    this.pico.usb.take();
    this.#node.serial.takeText();
  }

  /** Presses keys on both, with a pause after each, and holds them to the same screen. Gives its rows. */
  async press(...keys) {
    for (const key of keys) this.#sendKey(key);
    const rows = await rowsOnScreen(this.pico.usb.take());
    assert.deepEqual(rows, await rowsOnScreen(this.#node.serial.takeText()), JSON.stringify(keys));
    return rows;
  }

  /** Each current on the board must be one that Node gives about then. In a still scene they are equal. */
  assertSameLight(what) {
    const currents = ({ board }) =>
      board.chips.flatMap((chip) =>
        Array.from({ length: chip.channelCount }, (_, channel) => chip.currentMicroamps(channel)),
      );
    this.#catchUp();
    this.pico.run(SKEW_MS);
    const samples = [];
    for (let ms = 0; ms < 2 * SKEW_MS; ms += 2) {
      this.#node.clock.advance(2);
      samples.push(currents(this.#node));
    }
    const shown = currents(this.pico);
    shown.forEach((microamps, index) => {
      const seen = samples.map((sample) => sample[index]);
      const [least, most] = [Math.min(...seen), Math.max(...seen)];
      // The frames of the two fall at different times, so either can miss a peak.
      const margin = (most - least) / 4;
      const message = `${what}: output ${index} gives ${microamps} µA, and under Node ${least} to ${most}`;
      assert.ok(microamps >= least - margin && microamps <= most + margin, message);
    });
    this.#catchUp();
    assert.deepEqual([this.pico.board.violations, this.pico.endings], [this.#node.board.violations, []]);
  }

  #sendKey(key) {
    const { pico } = this;
    pico.usb.send(key);
    this.#node.serial.send(key);
    // The board is done when it has slept through most of a pause.
    for (let busyMs = -Infinity; pico.busyMs - busyMs > KEY_PAUSE_MS / 2; pico.run(KEY_PAUSE_MS))
      busyMs = pico.busyMs;
    this.#node.clock.advance(KEY_PAUSE_MS);
    this.#catchUp();
  }

  #catchUp() {
    const leadMs = this.pico.nowMs - this.#node.clock.nowMs;
    if (leadMs > 0) this.#node.clock.advance(Math.floor(leadMs));
    else this.pico.run(-leadMs);
  }

  #askNode(line) {
    const { serial, clock } = this.#node;
    serial.takeText();
    serial.send(`${line}\r`);
    let output = "";
    for (let ms = 0; ms < REPLY_LIMIT_MS; ms++, clock.advance(1)) {
      const reply = replyTo(line, (output += serial.takeText()));
      if (reply) return reply;
    }
    assert.fail(`no reply under Node to ${line}`);
  }
}
