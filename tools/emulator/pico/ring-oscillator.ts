/** The random bit of the ring oscillator, which the emulators lack. */
import type { Machine } from "./machine.js";

/** Where the RANDOMBIT register is. */
const RANDOM_BIT_OFFSETS = { rp2040: 0x1c, rp2350: 0x20 };

/** Its bits run on through restarts, so each start of a Pico gets other ones, and each run of a test the same. */
export class RingOscillator {
  #state = 1;

  connect(machine: Machine, chip: keyof typeof RANDOM_BIT_OFFSETS): void {
    const registers = machine.peripheral("ROSC_BASE");
    const read = registers.readUint32.bind(registers);
    registers.readUint32 = (offset) => (offset === RANDOM_BIT_OFFSETS[chip] ? this.#nextBit() : read(offset));
  }

  #nextBit(): number {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return this.#state >>> 31;
  }
}
