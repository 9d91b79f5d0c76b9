// Shows and commands that an emulated Pico accepts, and that are as hard on its memory or its time as they can be.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { skipWithoutEmulator } from "../support/firmware.js";
import { readShow } from "../support/show.js";
import { emptyBoard, isOutOfMemory, repeated } from "./board.js";

const WALL = readShow("wall");
const WALL_RIG = WALL.slice(0, WALL.indexOf("\nscene "));
const ONE_CHIP = "bus wires i2c hz=1MHz\nchip c pca9956b bus=wires address=0x15 rext=1k current=20mA";

/** The longest time without a write to a chip while `action` runs. */
function longestPauseMs({ pico }, action: () => void) {
  let lastMs = pico.nowMs;
  let longestMs = 0;
  pico.board.onTransfer = ({ timeMs, direction, bytes }) => {
    if (direction !== "w" || bytes.length < 2) return;
    longestMs = Math.max(longestMs, timeMs - lastMs);
    lastMs = timeMs;
  };
  action();
  return Math.max(longestMs, pico.nowMs - lastMs);
}

describe("an emulated Pico stays alive", { skip: skipWithoutEmulator() }, () => {
  test("with 192 LEDs of the wall open, and with all 640", async () => {
    const board = await emptyBoard(WALL_RIG);
    const open = (chips) => {
      for (const { name, channelCount } of chips)
        for (let channel = 0; channel < channelCount; channel++)
          board.pico.board.simulator.led(name, channel, "open");
      board.run(1500);
    };
    board.type(`${WALL}\nset all 50%`);
    open(board.pico.board.chips.filter(({ name }) => /^a[0-7]$/.test(name)));
    assert.equal(board.json("faults").leds.length, 192);
    open(board.pico.board.chips);
    const lines = board.type("faults");
    assert.ok(lines.length <= 32, `${lines.length} lines`);
    assert.ok(lines.includes("LEDs a3.0-23 are open"), lines.join("\n"));
    assert.equal(board.json("faults").leds.length, 640);
  });

  test("when a board that is full of scenes lists them as JSON", async () => {
    const tour = readShow("tour");
    const board = await emptyBoard(tour);
    board.type(`${tour}\nstop`);
    const refusedLine = board.fill(
      repeated(400, (i) => `scene s${i}\neffect bar.0-14 wave\nset stars 4%\nend`),
    );
    const scenes = board.json("list").scenes.filter(({ name }) => /^s\d/.test(name));
    assert.equal(scenes.length, Math.floor((refusedLine - 1) / 4));
    assert.ok(scenes.length >= 150, `${scenes.length} scenes`);
  });

  test("when one press fires a hundred timed fades of the whole wall", async () => {
    const board = await emptyBoard(WALL_RIG);
    board.type(`${WALL_RIG}\ninput b pin=15`);
    const rules = repeated(100, (i) => `when b falls set all ${i + 1}% fade=1s for=2s`).split("\n");
    assert.ok(rules.filter((rule) => board.ask(rule).at(-1) === "ok").length >= 90);
    board.type("effect a0 wave");
    board.press(15);
    board.run(4000);
    const before = board.json("status").frames;
    board.run(200);
    assert.ok(board.json("status").frames > before);
  });

  test("when every layer of a full board has its fade interrupted", async () => {
    const board = await emptyBoard(WALL_RIG);
    board.type(WALL_RIG);
    board.fill(
      repeated(
        300,
        (i) => `scene s${i}\neffect all wave period=${i + 1}s\nset a0,a1,a2,a3,a4,a5.0-12 5%\nend`,
      ),
    );
    for (let i = 0; i < 24; i++) {
      const closing = board.ask(`play s${i} layer=${i % 8} fade=10s`).at(-1)!;
      assert.ok(closing === "ok" || isOutOfMemory(closing), closing);
    }
    assert.equal(board.json("status").layers.length, 8);
  });

  test("when Tab is pressed at the end of a line of rules within rules", async () => {
    const { pico, run } = await emptyBoard(ONE_CHIP);
    pico.command("console human");
    pico.usb.send(`${"when a b ".repeat(31)}\t`);
    run(1000);
    assert.match(pico.command("").at(-1)!, /^error: /);
  });

  test("when a set lies over many lines that ask for the engines of the whole wall", async () => {
    const board = await emptyBoard(WALL_RIG);
    // Engines serve up to 64 lines (docs/limits.md).
    board.type(`${WALL_RIG}\nscene s\n${repeated(64, () => "effect all blink engine=chip")}\nend\nplay s`);
    const askedMs = board.pico.nowMs;
    board.type("set a0.0 on\nversion");
    assert.ok(board.pico.nowMs - askedMs < 2000);
    assert.ok(board.json("status").engines.some(({ inChip }) => inChip));
  });

  test("when the rig changes under many long groups", async () => {
    const board = await emptyBoard(ONE_CHIP);
    const list = Array(240).fill("c.0").join();
    board.type(`${ONE_CHIP}\n${repeated(6, (i) => `group g${i} ${list}`)}\neffect c.1-9 wave`);
    // One such list takes the emulated Pico most of a second, and only the one that is used may be read again.
    assert.ok(longestPauseMs(board, () => board.type("unused c.23\nset g5 on")) < 1200);
  });

  test("when rings of short steps run at full speed on four layers", async () => {
    const board = await emptyBoard(ONE_CHIP);
    const show = (name, then, scene) => `show ${name} then=${then}\nstep ${scene} hold=10ms\nend`;
    board.type(`${ONE_CHIP}\nscene lit\nset c on\nend\nscene dark\nset c off\nend`);
    board.type([show("x", "stay", "lit"), show("y", "x", "dark"), show("x", "y", "lit")].join("\n"));
    board.type(`${repeated(4, (layer) => `play x layer=${layer}`)}\nspeed 100`);
    board.run(9000);
    const askedMs = board.pico.nowMs;
    assert.equal(board.json("status").layers.length, 4);
    assert.ok(board.pico.nowMs - askedMs < 2000);
  });

  test("and playing, while it saves a show of 1,200 steps", async () => {
    const board = await emptyBoard(ONE_CHIP);
    board.type(`${ONE_CHIP}\nscene s\neffect c wave\nend`);
    for (const name of ["v", "w"])
      board.type(`show ${name}\n${repeated(600, (i) => `step s fade=${i + 1}ms hold=1s`)}\nend`);
    board.type("play s");
    // Erasing a block takes the flash 45 ms, and one write can need two erased.
    assert.ok(longestPauseMs(board, () => board.type("save")) < 2 * 45 + 30);
  });
});
