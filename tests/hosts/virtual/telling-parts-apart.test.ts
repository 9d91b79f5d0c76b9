// The PCA9955B against its data sheet, and what tells it, the PCA9955 and the PCA9956B apart.
import assert from "node:assert/strict";
import { test } from "node:test";
import { hex, single } from "./rig.js";

const zeros = (count: number) => " 00".repeat(count);

/** Gives what the probe finds on a fresh PCA9955, PCA9955B and PCA9956B. */
const onEachPart = <T>(probe: (bench: ReturnType<typeof single>) => T) =>
  ["pca9955", "pca9955b", "pca9956b"].map((part) => probe(single(part)));

test("a PCA9955B resets to the values of its Tables 8 to 24, and a read rolls over after 43h", () => {
  const { get, violated } = single("pca9955b");
  assert.equal(get(0x80, 0x45), `89 01 aa aa aa aa ff${zeros(0x33)} 00 55 aa ff 00 08 ec ec ec e0 89`);
  violated();
});

test("a PCA9955B's auto-increment ranges are those of its Table 6", () => {
  for (const [mode1, last, first] of [
    [0x20, 0x17, 0x08],
    [0x40, 0x27, 0x00],
    [0x60, 0x17, 0x06],
  ]) {
    const { send, chip, violated } = single("pca9955b");
    send(hex([0x80, mode1]));
    send(hex([0x80 | last, 0x11, 0x42]));
    assert.deepEqual([chip.register(last), chip.register(first) & 0x7f], [0x11, 0x42]);
    violated();
  }
});

test("only the PCA9956B answers at 0x77, and the 16-channel parts at 0x76", () => {
  const answers = onEachPart(({ write }) => [0x70, 0x76, 0x77].filter((address) => write(address, "")));
  assert.deepEqual(answers, [
    [0x70, 0x76],
    [0x70, 0x76],
    [0x70, 0x77],
  ]);
});

test("after a reset, MODE2, LEDOUT0 and register 3Bh differ", () => {
  const values = onEachPart(({ get }) => `${get(0x81, 2)} ${get(0x3b)}`);
  assert.deepEqual(values, ["05 00 ec", "01 aa 55", "05 aa ee"]);
});

test("MODE2's bit 2 can be cleared only on the PCA9955B, so it does not tell the other two apart", () => {
  const values = onEachPart(({ send, get }) => ["01 04", "01 00"].map((text) => send(text) && get(0x01)));
  assert.deepEqual(values, [
    ["05", "05"],
    ["05", "01"],
    ["05", "05"],
  ]);
});

test("each part acknowledges a write to just the registers of its own summary table", () => {
  const registers = [0x06, 0x07, 0x1a, 0x21, 0x32, 0x39, 0x46, 0x47, 0x49, 0x4a];
  const refused = onEachPart(({ send }) => hex(registers.filter((register) => !send(hex([register, 0])))));
  assert.deepEqual(refused, ["06 07 1a 21 32 39 46 47 49 4a", "4a", "47 49 4a"]);
});

test("a read that rolls over tells a PCA9955 from a PCA9956B, whatever an earlier program left in them", () => {
  // The fifth byte from 3Eh is MODE1 on a PCA9955, with AIF set, and LEDOUT1 on a PCA9956B.
  for (const [part, fifthByte] of [
    ["pca9955", "80"],
    ["pca9956b", "00"],
  ]) {
    const { send, get, violated } = single(part);
    for (const text of ["82 ff ff ff ff", "3b 42", "3f ff", "80 60"]) send(text);
    send("80 00 00 00 00");
    assert.equal(get(0xbe, 5).slice(-2), fifthByte);
    violated();
  }
});
