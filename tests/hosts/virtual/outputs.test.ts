import assert from "node:assert/strict";
import { test } from "node:test";
import type { ModelWiring } from "../../../hosts/virtual/chips/chip-model.js";
import { assertNear, single } from "./rig.js";

/** LED0 at IREF 100, which is 22.5 mA, and PWM 128. */
function lit(part: string, wiring?: Partial<ModelWiring>) {
  const bench = single(part, wiring);
  for (const text of ["22 64", "0a 80", "02 02"]) bench.send(text);
  return { ...bench, current: () => bench.chip.currentMicroamps(0) };
}

test("full scale is 57.375 mA at 1 kΩ and 28.6875 mA at 2 kΩ", () => {
  for (const [rextOhms, microamps] of [
    [1000, 57_375],
    [2000, 28_687.5],
  ]) {
    const { send, chip } = single("pca9955", { rextOhms });
    send("31 ff");
    send("05 40");
    assert.deepEqual([chip.currentMicroamps(15), chip.currentMicroamps(14)], [microamps, 0]);
  }
});

test("PWM 7 gives no light, 8 gives 8/256 and 255 gives 255/256, at an unchanged peak", () => {
  const { send, chip, current } = lit("pca9956b");
  const seen = ["07", "08", "ff"].map((pwm) => send(`0a ${pwm}`) && [current(), chip.peakMicroamps(0)]);
  assert.deepEqual(seen, [
    [0, 0],
    [(22_500 * 8) / 256, 22_500],
    [(22_500 * 255) / 256, 22_500],
  ]);
  assert.throws(() => chip.currentMicroamps(24), /u has channels 0 to 23, not 24/);
});

test("outputs change on the STOP, even across a repeated START, or on the ACK when OCH is set", () => {
  const { send, wires, current } = lit("pca9956b");
  const begin = (pwm: number) => wires.start(0x60, false) && wires.write(0x0a) && wires.write(pwm);
  begin(0x40);
  wires.start(0x33, false);
  assert.equal(current(), 11_250);
  wires.stop();
  assert.equal(current(), 5625);
  send("01 08");
  begin(0x80);
  assert.equal(current(), 11_250);
});

test("group dimming multiplies by GRPPWM/256, only where LDR is 11", () => {
  const { send, current } = lit("pca9955");
  send("08 40");
  assert.equal(current(), 11_250);
  send("02 03");
  assertNear(current(), 11_250 / 4);
});

test("group blinking has the period (GRPFREQ + 1)/15.26 s and the duty GRPPWM/256", () => {
  const { send, clock, current } = lit("pca9956b");
  for (const text of ["88 40 0e", "01 20", "02 03"]) send(text);
  const edges = [];
  for (let last = current(); edges.length < 3; clock.advance(0.5)) {
    if (current() !== last) edges.push(clock.nowMs);
    last = current();
  }
  assert.ok(Math.abs(edges[2] - edges[0] - 983) <= 1);
  assert.ok(Math.abs(edges[2] - edges[1] - 983 / 4) <= 1);
});

test("a sleeping chip is dark, and its PWM registers must be left alone for 500 µs after it wakes", () => {
  const { send, clock, current, violated } = lit("pca9956b");
  send("00 10");
  assert.equal(current(), 0);
  send("00 00");
  send("22 64");
  violated();
  send("0a 80");
  violated(/0Ah accessed within 500 µs/);
  clock.advance(0.5);
  send("0a 80");
  assert.equal(current(), 11_250);
  violated();
});

test("time on the wire counts towards a wait", () => {
  const { send, violated } = single("pca9956b");
  send("00 10");
  send("00 00");
  send(`a2${" 01".repeat(24)}`); // 26 bytes take 585 µs at 400 kHz.
  send("0a 80");
  violated();
});

test("group control is lost in a sleep, whether chosen before or after it, until a reset", () => {
  for (const order of [
    ["02 03", "00 10", "00 00"],
    ["00 10", "00 00", "02 03"],
  ]) {
    const { send, write, clock, current, violated } = lit("pca9955");
    order.forEach(send);
    violated(/LEDOUT0 selects group control after a sleep/);
    assert.equal(current(), 0);
    write(0, "06");
    clock.advance(1);
    ["22 64", "0a 80", "02 03"].forEach(send);
    assertNear(current(), (11_250 * 255) / 256);
    violated();
  }
});

test("OE darkens a PCA9952 unless it is low, and a PCA9955 has no such pin", () => {
  const { board, current } = lit("pca9952", { oe: 3 });
  assert.equal(current(), 0);
  const oe = new board.Digital({ pin: 3, mode: board.Digital.Output, initialValue: 0 });
  assert.equal(current(), 11_250);
  oe.write(1);
  assert.equal(current(), 0);
  assert.equal(lit("pca9955", { oe: 3 }).current(), 11_250);
});

test("a PCA9955's OFFSET must not change while an output pulses", () => {
  const { send, violated } = lit("pca9955");
  send("3a 08");
  violated();
  send("3a 0f");
  violated(/OFFSET changed while LED0 pulses/);
});

test("heat darkens a chip and sets OVERTEMP, and cooling undoes both", () => {
  const { get, sim, chip, current } = lit("pca9955");
  sim.chip("u", "overheat");
  assert.deepEqual([current(), get(1), chip.condition], [0, "85", "overheated"]);
  sim.chip("u", "cool");
  assert.deepEqual([current(), get(1), chip.condition], [11_250, "05", "ok"]);
  sim.chip("u", "unplug");
  assert.deepEqual([current(), chip.condition], [0, "unplugged"]);
});

test("a PCA9956B flags an open as 10 and a short as 01, until they are mended and cleared", () => {
  const { send, get, sim, chip } = single("pca9956b");
  send("40 10");
  send("3f 08");
  sim.led("u", 5, "open");
  sim.led("u", 23, "short");
  assert.deepEqual([chip.currentMicroamps(5), chip.fault(5), chip.fault(6)], [0, "open", undefined]);
  sim.led("u", 23, "mend");
  assert.deepEqual([get(1), get(0x41), get(0x42), get(0x46)], ["45", "00", "08", "40"]);
  send("01 10");
  assert.deepEqual([get(1), get(0x42), get(0x46)], ["45", "08", "00"]);
  sim.led("u", 5, "mend");
  send("01 10");
  assert.equal(get(1), "05");
});

test("detection is blind below PWM 8, at IREF 0 and when the output is off", () => {
  for (const blinding of ["0a 07", "22 00", "02 00", "00 10"]) {
    const { send, get, sim } = lit("pca9956b");
    send(blinding);
    sim.led("u", 0, "open");
    assert.equal(get(0x41), "00", blinding);
  }
});

test("a fault on a blinking LED is seen only once the LED has been on", () => {
  const { send, get, sim, clock, current } = lit("pca9956b");
  for (const text of ["88 40 0e", "01 20", "02 03"]) send(text);
  while (current() > 0) clock.advance(10);
  sim.led("u", 0, "short");
  assert.equal(get(0x41), "00");
  clock.advance(983);
  assert.deepEqual([current(), get(0x41)], [0, "01"]);
});

test("above 3.6 kΩ a healthy lit LED reads as open", () => {
  assert.equal(lit("pca9956b", { rextOhms: 3000 }).get(0x41), "00");
  assert.equal(lit("pca9956b", { rextOhms: 4700 }).get(0x41), "02");
});

test("the fault test blanks the outputs until the first access after its 52 µs", () => {
  const { send, get, clock, chip, current, violated } = lit("pca9955");
  send("01 40");
  assert.equal(chip.register(1), 0x45);
  clock.advance(10);
  assert.equal(current(), 0);
  assert.equal(get(1), "05");
  assert.equal(current(), 11_250);
  violated();
});

test("the fault test skips outputs that are off, ignores PWM, and lets opens hide shorts", () => {
  const { send, get, sim, clock } = single("pca9955");
  const runTest = () => {
    send("01 40");
    clock.advance(0.052);
    return [get(0x44), get(0x45)];
  };
  send("43 10");
  send("82 00 aa aa aa");
  sim.led("u", 0, "open");
  sim.led("u", 5, "open");
  sim.led("u", 9, "short");
  assert.equal(get(0x44), "00");
  assert.deepEqual(runTest(), ["20", "00"]);
  sim.led("u", 5, "mend");
  assert.deepEqual(runTest(), ["00", "02"]);
});

test("a stuck FAULTTEST bit never clears, and the flags are not ready to read", () => {
  const { send, get, clock, board, violated } = lit("pca9952");
  board.stickFaultTest("u");
  send("01 40");
  clock.advance(1000);
  assert.equal(get(1), "45");
  get(0x44);
  violated(/EFLAG read during the fault test/);
  board.stickFaultTest("u", false);
  assert.equal(get(1), "05");
});
