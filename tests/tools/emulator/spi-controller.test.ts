// The offsets, bits and behaviour are those of the RP2040 data sheet, 4.4.3, 4.4.4 and 2.5.7.
import assert from "node:assert/strict";
import { test } from "node:test";
import { SPIController } from "../../../tools/emulator/pico/spi-controller.js";
import { bareBoard } from "./support.js";

const [CR0, CR1, DR, SR, CPSR, IMSC, RIS, DMACR] = [0, 4, 8, 0x0c, 0x10, 0x14, 0x18, 0x24];
const [OVERRUN, TIME_OUT, RX, TX] = [1, 2, 4, 8];
const [NOT_FULL, BUSY, IRQ, DREQ_TX] = [2, 16, 18, 16];

/** A controller at 200 MHz / (2 × 10), so that a byte and its gap take 0.95 µs. */
function setUp(wordBits = 8) {
  const rig = bareBoard({
    buses: [{ name: "chain", kind: "spi", hz: 1 }],
    chips: [{ name: "dots", part: "pca9745b", bus: "chain", position: 0, rextOhms: 1000 }],
  });
  const spi = new SPIController(rig.mcu, { irq: IRQ, dreq: { tx: DREQ_TX, rx: 17 } });
  const bus = rig.board.spiBus("chain");
  spi.connectedBus = () => bus;
  rig.mcu.peripherals[0x4003c] = spi;
  const write = (offset, ...values) => values.forEach((value) => spi.writeUint32(offset, value));
  write(CPSR, 2);
  write(CR0, (9 << 8) | (wordBits - 1));
  bus.select();
  return { ...rig, bus, write, read: (offset) => spi.readUint32(offset) };
}

test("the FIFO holds 8 words, which wait for the enable bit and then take their time", () => {
  const { bus, write, read, wait } = setUp();
  write(DR, ...Array(8).fill(0xff));
  wait(100);
  assert.equal(read(SR), BUSY);
  write(CR1, 2);
  wait(8 * 0.95 - 0.01);
  assert.equal(read(SR) & (BUSY | NOT_FULL), BUSY | NOT_FULL);
  wait(0.02);
  assert.deepEqual([read(SR) & BUSY, bus.hz], [0, 10e6]);
});

test("it interrupts with four words to send, four received, a pause of 32 clocks and an overrun", () => {
  const { write, read, wait, isRaised } = setUp();
  write(IMSC, TX);
  assert.equal(isRaised(IRQ), true);
  write(DR, 1, 2, 3, 4, 5);
  assert.equal(isRaised(IRQ), false);
  write(CR1, 2);
  wait(3.7);
  assert.equal(read(RIS), TX);
  wait(4.2);
  assert.equal(read(RIS), TX | RX);
  wait(0.1);
  assert.equal(read(RIS), TX | RX | TIME_OUT);
  write(DR, 1, 2, 3, 4);
  wait(4);
  assert.equal(read(RIS) & OVERRUN, OVERRUN);
});

test("a word of 16 bits goes high byte first", () => {
  const { bus, write, wait, transfers } = setUp(16);
  write(CR1, 2);
  write(DR, 0x1234);
  wait(2);
  bus.deselect();
  assert.deepEqual([...transfers[0].bytes], [0x12, 0x34]);
});

test("the DMA feeds it once it asks, and interrupts before the last bytes have left", () => {
  const { mcu, bus, write, read, wait, isRaised, transfers } = setUp();
  const bytes = Array.from({ length: 32 }, (_, index) => 2 * index + 1);
  mcu.sram.set(bytes);
  write(CR1, 2);
  mcu.writeUint32(0x50000404, 1);
  [0x20000000, 0x4003c008, 32, (DREQ_TX << 15) | 0x11].forEach((value, index) =>
    mcu.writeUint32(0x50000000 + 4 * index, value),
  );
  wait(10);
  assert.equal(read(SR) & BUSY, 0);
  write(DMACR, 2);
  while (!isRaised(11)) wait(0.1);
  assert.equal(read(SR) & BUSY, BUSY);
  wait(9);
  bus.deselect();
  assert.deepEqual([...transfers[0].bytes], bytes);
});
