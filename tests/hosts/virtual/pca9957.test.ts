// Addresses and bits are those of NXP's drivers. Currents are from the first page of the data sheet.
import assert from "node:assert/strict";
import { test } from "node:test";
import { hex, rig } from "./rig.js";

const MODE2 = 0x01;
const PWMALL = 0x6a;
const IREFALL = 0x6b;

/** One PCA9957 at 2 kΩ. */
function pca9957() {
  const bench = rig([{ name: "u", part: "pca9957", position: 0, rextOhms: 2000 }]);
  const chip = bench.board.chip("u");
  return {
    ...bench,
    chip,
    set: (register: number, value: number) => bench.frame(hex([register << 1, value])),
    get(register: number) {
      bench.frame(hex([(register << 1) | 1, 0xff]));
      return parseInt(bench.frame("ff ff").slice(3), 16);
    },
    litChannels: () => [...Array(24).keys()].filter((channel) => chip.currentMicroamps(channel) > 0),
  };
}

test("each of the 24 channels has its own PWM from 10h, IREF from 28h and LEDOUT field from 08h", () => {
  const { set, chip, litChannels, violated } = pca9957();
  for (let channel = 0; channel < 24; channel++) {
    set(0x10 + channel, 0x80);
    set(0x28 + channel, 10);
    set(0x08 + (channel >> 2), 2 << (2 * (channel & 3)));
    assert.deepEqual([litChannels(), chip.currentMicroamps(channel)], [[channel], 1250 / 2]);
    set(0x08 + (channel >> 2), 0);
  }
  violated();
});

test("full scale is 31.875 mA at 2 kΩ, and GRPPWM at 0Eh dims it", () => {
  const { set, chip, litChannels } = pca9957();
  set(PWMALL, 0xff);
  set(IREFALL, 0xff);
  assert.deepEqual([litChannels().length, chip.currentMicroamps(23)], [24, 31_875]);
  set(0x0e, 0x40);
  set(0x0d, 0xc0);
  assert.equal(chip.currentMicroamps(23), 31_875 / 4);
});

test("each of the six groups starts from its own bits, and drives only its own channel", () => {
  const starts = [
    [0x67, 0x02],
    [0x67, 0x08],
    [0x67, 0x20],
    [0x67, 0x80],
    [0x68, 0x20],
    [0x68, 0x80],
  ];
  starts.forEach(([control, startBit], group) => {
    const { set, get, clock, chip, litChannels, violated } = pca9957();
    set(MODE2, 0x08);
    // Channels 18 to 23 go to groups 0 to 5, and each group rises to 250 in steps of 50 every 32 ms.
    [0x10, 0x32, 0x54].forEach((value, index) => set(0x64 + index, value));
    set(0x5a, 0xfc);
    for (let each = 0; each < 6; each++) {
      [0xb1, 0x3f, 0x00, 250].forEach((value, index) => set(0x40 + 4 * each + index, value));
      set(0x28 + 18 + each, 1);
    }
    set(PWMALL, 0xff);
    set(control, startBit);
    clock.advance(64);
    assert.deepEqual([litChannels(), chip.currentMicroamps(18 + group)], [[18 + group], 12_500]);
    assert.equal(get(control), startBit);
    clock.advance(128);
    assert.deepEqual([get(control), chip.currentMicroamps(18 + group)], [0, 31_250]);
    violated();
  });
});

test("a faulty output is flagged from 02h on, and stays switched off until it is mended and cleared", () => {
  const { set, get, sim, chip } = pca9957();
  set(IREFALL, 100);
  set(PWMALL, 0x80);
  sim.led("u", 1, "open");
  sim.led("u", 23, "short");
  assert.deepEqual([chip.currentMicroamps(23), chip.currentMicroamps(22)], [0, 6250]);
  assert.deepEqual([get(0x02), get(0x07), get(MODE2) & 0x40], [0x08, 0x40, 0x40]);
  sim.led("u", 1, "mend");
  assert.equal(chip.currentMicroamps(1), 0);
  set(MODE2, 0x10);
  assert.deepEqual([chip.currentMicroamps(1), chip.currentMicroamps(23), get(0x02)], [6250, 0, 0]);
});

test("with MODE2's bit 3 set, a faulty output is flagged and stays on", () => {
  const { set, get, sim, chip, violated } = pca9957();
  set(MODE2, 0x18);
  set(IREFALL, 100);
  set(PWMALL, 0x80);
  sim.led("u", 23, "short");
  assert.deepEqual([chip.currentMicroamps(23), get(0x07)], [6250, 0x40]);
  violated();
});

test("a seventh group, an OFFSET of 12, a write to a flag and a write past IREFALL are violations", () => {
  const { set, violated } = pca9957();
  set(0x66, 0x60);
  set(0x69, 12);
  set(0x02, 0);
  set(0x6c, 0);
  violated(/group that does not exist/, /OFFSET 12/, /read-only register 02h/, /unused register 6Ch/);
});

test("it shares a chain with a PCA9745B, each with its own map and scale, at the slower part's clock", () => {
  const { frame, board, chain, violated } = rig([
    { name: "near", part: "pca9957", position: 0, rextOhms: 2000 },
    { name: "middle", part: "pca9745b", position: 1, rextOhms: 2000 },
    { name: "far", part: "pca9957", position: 2, rextOhms: 2000 },
  ]);
  frame("d6 14 82 64 d6 0a");
  frame("d4 ff 80 ff d4 ff");
  assert.deepEqual(
    board.chips.map((chip) => chip.currentMicroamps(15)),
    [1250, 11_250, 2500],
  );
  frame("51 ff 31 ff 51 ff");
  assert.match(frame("ff ff ff ff ff ff"), /^.. 14 .. 64 .. 0a$/);
  violated();
  chain.hz = 16_000_000;
  frame("ff ff ff ff ff ff");
  violated(/above its chain's/);
});
