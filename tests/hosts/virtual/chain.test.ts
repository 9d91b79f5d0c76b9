import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { bytes, CHAIN, hex, rig, single } from "./rig.js";

function chainOf(length: number, waitMs?: number) {
  const chips = Array.from({ length }, (_, position) => ({ name: `u${position}`, position }));
  const bench = rig(
    chips.map((chip) => ({ ...chip, part: "pca9745b" })),
    waitMs,
  );
  return { ...bench, pwm0: () => bench.board.chips.map((chip) => chip.register(0x08)) };
}

test("a PCA9745B resets to the values of its Tables 5 to 22", () => {
  const { frame, violated } = single("pca9745b");
  const values = Array.from({ length: 0x40 }, (_, register) => {
    frame(hex([(register << 1) | 1, 0xff]));
    return frame("ff ff").slice(3);
  });
  assert.equal(values.join(" "), `00 01 aa aa aa aa ff${" 00".repeat(0x33)} 00 55 aa ff 00 08`);
  violated();
});

test("the first word lands in the farthest chip, and a read is answered in the next frame", () => {
  const { frame, pwm0, violated } = chainOf(3);
  frame("10 33 ff ff 10 11");
  assert.deepEqual(pwm0(), [0x11, 0, 0x33]);
  frame("11 ff 03 ff 11 ff");
  assert.match(frame("ff ff 10 22 ff ff"), /^.. 33 .. 01 .. 11$/);
  assert.deepEqual(pwm0(), [0x11, 0x22, 0x33]);
  violated();
});

test("a chain of n delays any bytes by 2n", () => {
  const property = fc.property(fc.integer({ min: 1, max: 64 }), fc.uint8Array(), (length, data) => {
    const { frame, violated } = chainOf(length);
    const answer = bytes(frame(hex(data) + " ff ff".repeat(length)));
    assert.deepEqual(answer.subarray(2 * length), data);
    violated();
  });
  fc.assert(property, { seed: 9745, numRuns: 30 });
});

test("a short frame pushes stale words into farther chips, and under 16 bits does nothing", () => {
  const { frame, pwm0, violated } = chainOf(2);
  frame("ff ff 10 11");
  frame("10 22");
  assert.deepEqual(pwm0(), [0x22, 0x11]);
  frame("10");
  assert.deepEqual(pwm0(), [0x22, 0x11]);
  frame("");
  violated(/2 bytes is too short for a chain of 2/, /too short/);
});

test("a dead chip cuts off those after it and the way back, until it has woken again", () => {
  const { frame, pwm0, sim, clock, violated } = chainOf(3);
  frame("10 03 10 02 10 01");
  sim.chip("u1", "unplug");
  assert.equal(frame("10 33 10 22 10 11"), "00 00 00 00 00 00");
  assert.deepEqual(pwm0(), [0x11, 0, 3]);
  sim.chip("u1", "plug");
  frame("10 33 10 22 10 11");
  assert.deepEqual(pwm0(), [0x11, 0, 3]);
  clock.advance(2);
  frame("10 33 10 22 10 11");
  assert.deepEqual(pwm0(), [0x11, 0x22, 0x33]);
  violated();
});

test("a frame within 2 ms of power-up is lost, and a violation", () => {
  const { frame, pwm0, violated } = chainOf(1, 0);
  frame("10 11");
  assert.deepEqual(pwm0(), [0]);
  violated(/power-up/);
});

test("an SDO that is stuck or unwired loses reads but not writes", () => {
  const { frame, chain, board, pwm0 } = chainOf(1);
  chain.stuckInput = 0xff;
  assert.equal(frame("10 11"), "ff ff");
  chain.stuckInput = undefined;
  const unwired = { ...CHAIN, in: "none" } as const;
  board.fit({ buses: [unwired], chips: board.chips.map((chip) => chip.wiring) });
  assert.equal(frame("10 22"), "00 00");
  assert.deepEqual(pwm0(), [0x22]);
  assert.deepEqual(["in" in board.spi(CHAIN), "in" in board.spi(unwired)], [true, false]);
});

test("one chip whose SDO is unwired takes 25 MHz, and any SDO that is read allows only 16.6 MHz", () => {
  for (const [length, input, hz] of [
    [1, "none", 25_000_000],
    [1, undefined, 16_600_000],
    [2, "none", 16_600_000],
    [2, undefined, 16_600_000],
  ] as const) {
    const { frame, board, chain, violated } = chainOf(length);
    board.fit({ buses: [{ ...CHAIN, in: input }], chips: board.chips.map((chip) => chip.wiring) });
    chain.hz = hz;
    frame("ff ff ff ff");
    violated();
    chain.hz = hz + 100_000;
    frame("ff ff ff ff");
    violated(/above its chain's/);
  }
});

test("reserved registers read as 0 and must not be written, nor must reserved mode bits be set", () => {
  const { frame, violated } = single("pca9745b");
  frame("8d ff");
  assert.match(frame("8c 00"), / 00$/);
  frame("00 01");
  frame("02 08");
  violated(/unused register 46h/, /reserved bits of MODE1/, /reserved bits of MODE2/);
});

test("at PWM 255 a PCA9745B is fully on, and blind to faults", () => {
  const { frame, sim, chip } = single("pca9745b");
  frame("82 64");
  frame("80 ff");
  sim.led("u", 1, "open");
  assert.deepEqual([chip.currentMicroamps(0), chip.register(0x42)], [22_500, 0]);
  frame("80 fe");
  assert.deepEqual([chip.register(0x42), chip.register(1)], [0x08, 0x41]);
});

test("the SPI class latches at flush(true), and leaves a failed frame open", () => {
  const { board, chain, pwm0, violated } = chainOf(2);
  const { io, ...settings } = board.spi(CHAIN);
  const spi = new io(settings);
  const seen: unknown[] = [];
  board.onTransfer = (t) => seen.push([t.bus, t.address, hex(t.bytes), t.acknowledged, ...pwm0()]);
  spi.write(bytes("10 22"));
  spi.write(bytes("10 11"));
  spi.flush();
  assert.deepEqual(pwm0(), [0, 0]);
  spi.flush(true);
  chain.failAfter(2);
  const data = bytes("10 44 10 33");
  assert.throws(() => spi.transfer(data), /failed/);
  assert.equal(hex(data), "10 22 10 33");
  spi.flush(true);
  assert.deepEqual(seen, [
    ["chain", undefined, "10 22 10 11", true, 0x11, 0x22],
    ["chain", undefined, "10 44", false, 0x44, 0x11],
  ]);
  violated();
  spi.close();
  assert.throws(() => spi.write(data), /closed/);
  new io({ mode: 1, active: 1 }).close();
  violated(/mode 1/, /active-high/);
});
