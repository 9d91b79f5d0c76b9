// Flags on healthy LEDs. The thresholds are those of the PCA9955B's §7.3.15, which the other data sheets share.
import assert from "node:assert/strict";
import { test } from "node:test";
import { single } from "./rig.js";

const EFLAG0 = 0x46;
const [NONE, SHORT, OPEN] = ["00", "01", "02"];
const CLRERR = "01 10";

/** LED0 of a PCA9955B, in the gradation of the data sheet's example 1, with this value in IREF0. */
function breathing(iref: string) {
  const bench = single("pca9955b");
  for (const text of ["a8 f1 3f ca fa", "38 01", "08 80", `18 ${iref}`, "3e 03"]) bench.send(text);
  return bench;
}

test("a gradation current under half of IREFx reads as open, and one at half does not", () => {
  for (const [iref, flag] of [
    ["c8", NONE],
    ["c9", OPEN],
  ]) {
    const { send, get, clock } = breathing(iref);
    clock.advance(64); // The gain is now 100.
    send(CLRERR);
    assert.equal(get(EFLAG0), flag);
  }
});

test("a dip between two reads leaves its flag, though both reads are at the final current", () => {
  const { send, get, clock } = breathing("fa");
  clock.advance(200);
  send(CLRERR);
  clock.advance(200);
  assert.equal(get(EFLAG0), NONE);
  clock.advance(1134);
  assert.deepEqual([get(EFLAG0), get(0x01)], [OPEN, "41"]);
});

test("a fade that was frozen low goes on reading as open, until the channel leaves gradation mode", () => {
  const { send, get, clock } = breathing("fa");
  clock.advance(32);
  send("3e 00");
  send(CLRERR);
  assert.equal(get(EFLAG0), OPEN);
  send("38 00");
  assert.equal(get(EFLAG0), OPEN);
  send(CLRERR);
  assert.equal(get(EFLAG0), NONE);
});

test("at PWM 255 the chip checks nothing, so gradation raises no flag", () => {
  const { send, get, clock } = breathing("fa");
  send("08 ff");
  send(CLRERR);
  clock.advance(5000);
  assert.equal(get(EFLAG0), NONE);
});

test("while OE is high, each output that is on reads as open, and the flag outlasts OE", () => {
  const { send, get, board } = single("pca9956b", { oe: 3 });
  board.pin(3).drive(0);
  for (const text of ["22 64", "3f 80"]) send(text);
  assert.equal(get(0x41), NONE);
  board.pin(3).drive(1);
  board.pin(3).drive(0);
  assert.equal(get(0x41), OPEN);
  send(CLRERR);
  assert.equal(get(0x41), NONE);
});

test("a PCA9952's fault test flags each output that is on while OE is high, or at a gain near zero", () => {
  const { send, get, board, clock } = single("pca9952", { oe: 3 });
  const runTest = () => {
    send("01 40");
    clock.advance(0.052);
    return get(0x44);
  };
  for (const text of ["43 64", "02 0a"]) send(text);
  assert.equal(runTest(), "03");
  board.pin(3).drive(0);
  assert.equal(runTest(), "00");
  send("23 01");
  assert.equal(runTest(), "02");
});

// The data sheets give no gain at which this begins. The limit of 4 is the one in docs/models.md.
test("a healthy LED reads as shorted at a gain of 1 to 3", () => {
  const { send, get } = single("pca9956b");
  send("0a 80");
  const flags = ["00", "01", "03", "04"].map((iref) => send(`22 ${iref}`) && send(CLRERR) && get(0x41));
  assert.deepEqual(flags, [NONE, SHORT, SHORT, NONE]);
});
