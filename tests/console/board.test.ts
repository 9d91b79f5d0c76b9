// What the console says about the board itself: why it restarted, and what it cannot give.
import assert from "node:assert/strict";
import { test } from "node:test";
import { checkShow } from "../../console/check.js";
import { ONE_CHIP, startShow } from "../support/show.js";

test("after a restart that nobody asked for, an event and status give the cause", () => {
  const prepare = ({ system }) => Object.assign(system, { restartCause: "the watchdog fired" });
  const show = startShow(ONE_CHIP, { prepare });
  show.advance(10);
  assert.deepEqual(show.events(), ["restarted: the watchdog fired"]);
  assert.ok(show.type("status").includes("restarted: the watchdog fired"));
  assert.equal(show.json("status").restartCause, "the watchdog fired");
  assert.equal(startShow(ONE_CHIP).json("status").restartCause, undefined);
});

const pinout = {
  busPins: () => [],
  checkPin() {},
  busWarning: ({ hz }) => (hz > 400_000 ? "too fast" : undefined),
  pinWarning: (pin, use, pull) =>
    pin === 34 && pull !== "none" ? `no pull ${pull} on an ${use}` : undefined,
};
const STRAINED = `bus wires i2c hz=1MHz
chip a pca9956b bus=wires address=0x15 rext=1k current=20mA
input b pin=34
set a.0 on`;

test("a board loads a show that it cannot truly run, and warns of each thing once", () => {
  const show = startShow(STRAINED, { prepare: ({ board }) => Object.assign(board, { pinout }) });
  show.advance(20);
  assert.ok(show.microamps("a.0") > 0);
  assert.deepEqual(show.events(), [
    "warning: bus wires: too fast",
    "warning: input b: no pull up on an input",
  ]);
  show.type("input c pin=15");
  show.advance(20);
  assert.deepEqual(show.events(), []);
});

test("a check gives the line of each thing that the board cannot give", () => {
  const { faults, boardWarnings } = checkShow(STRAINED.split("\n"), pinout);
  assert.deepEqual(faults, []);
  assert.deepEqual(boardWarnings, [
    { line: 1, message: "too fast" },
    { line: 3, message: "no pull up on an input" },
  ]);
});
