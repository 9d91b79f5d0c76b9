/** Emulated hardware without firmware, for the tests of the emulator's own models. */
import { RP2040 } from "rp2040js";
import { VirtualBoard } from "../../../hosts/virtual/board.js";
import { FlashChip } from "../../../tools/emulator/pico/flash-chip.js";
import { Rp2040Machine } from "../../../tools/emulator/pico/rp2040.js";

/** A chip at 200 MHz whose core stands still, and chip models that have woken. */
export function bareBoard(wiring) {
  const mcu = new RP2040();
  mcu.clkSys = mcu.clkPeri = 200e6;
  const board = new VirtualBoard({ now: () => mcu.clock.nanos / 1e6, delay: () => {} });
  board.fit(wiring);
  mcu.clock.tick(10e6);
  const transfers = [];
  board.onTransfer = (transfer) => transfers.push(transfer);
  const isRaised = (irq) => (mcu.core.pendingInterrupts & (1 << irq)) !== 0;
  return { mcu, board, transfers, isRaised, wait: (us) => mcu.clock.tick(us * 1000) };
}

/** An RP2040 at 100 MHz that is about to run these Thumb instructions from that address. */
export function machineRunning(address, halfWords) {
  const machine = new Rp2040Machine(new FlashChip());
  halfWords.forEach((half, index) => machine.mcu.writeUint16(address + 2 * index, half));
  machine.mcu.clkSys = 100e6;
  Object.assign(machine.mcu.core, { PC: address, SP: 0x20001000 });
  return machine;
}
