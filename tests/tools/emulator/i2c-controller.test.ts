// The offsets, bits and behaviour are those of the RP2040 data sheet, 4.3.14 and 4.3.17.
import assert from "node:assert/strict";
import { test } from "node:test";
import { I2CController } from "../../../tools/emulator/pico/i2c-controller.js";
import { bareBoard } from "./support.js";

const [CON, TAR, DATA_CMD, HCNT, LCNT, INTR_STAT, INTR_MASK, RAW] = [
  0, 4, 0x10, 0x1c, 0x20, 0x2c, 0x30, 0x34,
];
const [TX_TL, CLR_INTR, CLR_TX_ABRT, CLR_STOP_DET, ENABLE, TXFLR] = [0x3c, 0x40, 0x54, 0x60, 0x6c, 0x74];
const [ABRT_SOURCE, SPKLEN] = [0x80, 0xa0];
const [TX_OVER, TX_EMPTY, TX_ABRT, STOP_DET] = [8, 0x10, 0x40, 0x200];
const [STOP, IRQ, PWM0] = [0x200, 23, 0x8a];

/** A controller whose clock takes 200 cycles, which is 1 µs. */
function setUp({ mask = 0, con = 0x65 } = {}) {
  const rig = bareBoard({
    buses: [{ name: "wires", kind: "i2c", hz: 1e6 }],
    chips: [{ name: "sign", part: "pca9956b", bus: "wires", address: 0x15, rextOhms: 1000 }],
  });
  const i2c = new I2CController(rig.mcu, IRQ);
  i2c.connectedBus = () => rig.board.i2cBus("wires");
  const write = (offset, ...values) => values.forEach((value) => i2c.writeUint32(offset, value));
  for (const [offset, value] of [
    [CON, con],
    [TAR, 0x15],
    [HCNT, 54],
    [SPKLEN, 11],
    [LCNT, 127],
    [INTR_MASK, mask],
    [ENABLE, 1],
  ])
    write(offset, value);
  return { ...rig, i2c, write, read: (offset) => i2c.readUint32(offset) };
}

test("a clock takes HCNT + SPKLEN + 7 + LCNT + 1 cycles, and a byte nine clocks", () => {
  const { write, wait, transfers } = setUp();
  write(DATA_CMD, PWM0, 7 | STOP);
  wait(100);
  assert.equal(Math.round((transfers[0].timeMs - 10) * 1e6), 1000 * (3 * 9 + 2));
});

test("the FIFO holds 16 commands, and one more is lost with TX_OVER", () => {
  const { write, read } = setUp();
  write(DATA_CMD, ...Array(16).fill(PWM0));
  assert.deepEqual([read(TXFLR), read(RAW) & TX_OVER], [16, 0]);
  write(DATA_CMD, 1);
  assert.deepEqual([read(TXFLR), read(RAW) & TX_OVER], [16, TX_OVER]);
  read(CLR_INTR);
  assert.equal(read(RAW) & TX_OVER, 0);
});

test("TX_EMPTY interrupts at the threshold, or with TX_EMPTY_CTRL once that byte has left", () => {
  for (const [con, level] of [
    [0x65, 4],
    [0x165, 3],
  ]) {
    const { write, read, wait, isRaised } = setUp({ mask: TX_EMPTY, con });
    write(TX_TL, 4);
    write(DATA_CMD, PWM0, ...Array(11).fill(1));
    while (!isRaised(IRQ)) wait(1);
    assert.deepEqual([read(TXFLR), read(INTR_STAT)], [level, TX_EMPTY]);
    write(DATA_CMD, 1, 1);
    assert.equal(isRaised(IRQ), false);
  }
});

test("commands behind a STOP start the next transfer, at the address that was set while disabled", () => {
  const { write, read, wait, isRaised, transfers } = setUp({ mask: STOP_DET });
  write(TAR, 0x16);
  write(DATA_CMD, PWM0, 1 | STOP, PWM0 + 1, 2 | STOP);
  wait(28.5);
  assert.equal(isRaised(IRQ), false);
  wait(1);
  assert.equal(isRaised(IRQ), true);
  read(CLR_STOP_DET);
  assert.equal(isRaised(IRQ), false);
  wait(29);
  assert.deepEqual(
    transfers.map(({ address, bytes }) => [address, ...bytes]),
    [
      [0x15, PWM0, 1],
      [0x15, PWM0 + 1, 2],
    ],
  );
});

test("a refused byte aborts with a STOP, and the FIFO stays flushed until the flag is cleared", () => {
  const { board, write, read, wait, isRaised } = setUp({ mask: TX_ABRT });
  board.bus("wires").failAfter(2);
  write(DATA_CMD, PWM0, 1, 2, 3 | STOP);
  wait(100);
  assert.deepEqual([isRaised(IRQ), read(RAW) & STOP_DET, read(ABRT_SOURCE)], [true, STOP_DET, (2 << 23) | 8]);
  write(DATA_CMD, PWM0);
  assert.equal(read(TXFLR), 0);
  read(CLR_TX_ABRT);
  write(DATA_CMD, PWM0, 9 | STOP);
  wait(100);
  assert.deepEqual([isRaised(IRQ), board.chip("sign").register(0x0a)], [false, 9]);
});

test("a chip that is unplugged in the middle of a transfer refuses the rest", () => {
  const { board, i2c, write, read, wait } = setUp();
  i2c.afterBytes(3, () => board.chip("sign").unplug());
  write(DATA_CMD, PWM0, 1, 2, 3 | STOP);
  wait(100);
  assert.equal(read(ABRT_SOURCE), (1 << 23) | 8);
});

test("a clock that is held in the middle of a transfer stops it until it is let go", () => {
  const { board, i2c, write, wait, transfers } = setUp();
  i2c.afterBytes(2, () => (i2c.clockHeld = true));
  write(DATA_CMD, PWM0, 5 | STOP);
  wait(5000);
  assert.equal(transfers.length, 0);
  i2c.clockHeld = false;
  wait(20);
  assert.equal(board.chip("sign").register(0x0a), 5);
});
