// Fills an emulated Pico until it refuses, and then does everything to it. GLOWBUS_STRESS_SEEDS lists other seeds, and
// GLOWBUS_STRESS_COMMANDS sets how many commands each gets.
import assert from "node:assert/strict";
import { test } from "node:test";
import { skipWithoutEmulator } from "../support/firmware.js";
import { emptyBoard, isOutOfMemory } from "./board.js";
import { BUTTON_PINS, KNOB_PIN, randomShow } from "./random-show.js";

const seeds = (process.env.GLOWBUS_STRESS_SEEDS ?? "4").split(",").map(Number);
const commandCount = Number(process.env.GLOWBUS_STRESS_COMMANDS ?? 80);

function defineUntilRefused(board, show, refusals: number) {
  while (refusals > 0) {
    const { lines, accepted } = show.definition();
    const closings = lines.map((line) => board.ask(line).at(-1));
    if (closings.every((closing) => closing === "ok")) accepted();
    else if (closings.some(isOutOfMemory)) refusals--;
  }
}

function causeTrouble(board, { pick, below, chips }) {
  const { simulator } = board.pico.board;
  const chip = pick(chips);
  pick([
    () => board.press(pick(BUTTON_PINS)),
    () => board.press(pick(BUTTON_PINS)),
    () => simulator.chip(chip, pick(["unplug", "brownout", "overheat"])),
    () => chips.forEach((name) => ["plug", "cool"].forEach((event) => simulator.chip(name, event))),
    () => simulator.led(chip, below(16), pick(["open", "short", "mend"])),
    () =>
      chips.forEach((name) =>
        [...Array(16).keys()].forEach((channel) => simulator.led(name, channel, "open")),
      ),
    () => simulator.jam("wires"),
    () => simulator.analogInput(KNOB_PIN, below(101) / 100),
  ])();
}

function sendStreamFrame(board) {
  board.pico.usb.send(Uint8Array.of(0xc9, 0xda, 2, 0, ...Array(512).fill(0x80), 0x36));
  // Text that follows a frame too closely may be taken for more of the stream.
  board.run(1500);
}

for (const seed of seeds) {
  test(
    `a full Pico answers every line and never restarts, with seed ${seed}`,
    { skip: skipWithoutEmulator() },
    async (t) => {
      const show = randomShow(seed);
      const board = await emptyBoard(show.wiring);
      board.type(show.start);
      defineUntilRefused(board, show, 1);
      board.ask(`remove ${show.pick(board.json("list").scenes).name}`);
      board.ask(show.lateChip);
      defineUntilRefused(board, show, 3);

      const others = show.others();
      let refused = 0;
      for (let i = 0; i < commandCount; i++) {
        if (isOutOfMemory(board.ask(show.playing()).at(-1)!)) refused++;
        if (i % 4 === 0) causeTrouble(board, show);
        if (i % 80 === 40) sendStreamFrame(board);
        if (i % 2 === 0) board.ask(others[(i / 2) % others.length]);
      }
      const { freeBytes } = board.json("status");
      t.diagnostic(
        `${Math.round(board.pico.nowMs / 1000)} s, ${refused} commands refused, ${freeBytes} bytes free`,
      );

      board.type("stop\nrelease\nsave");
      const saved = board.type("dump").length;
      board.pico.powerCycle();
      board.connect();
      assert.equal(board.json("status").notice, undefined);
      assert.ok(
        Math.abs(board.type("dump").length - saved) <= 2,
        "but for what its rules set, the saved show is back",
      );
      board.type("clear");
      assert.ok(board.json("status").freeBytes > 2 * freeBytes);
    },
  );
}
