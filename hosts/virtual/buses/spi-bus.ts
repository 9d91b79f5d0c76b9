/** A daisy chain of SPI chips: one long shift register that acts when CS rises (PCA9745B §8.1). */
import type { ChipModel } from "../chips/chip-model.js";
import { SPIChipModel } from "../chips/spi-chip.js";
import { VirtualBus } from "./virtual-bus.js";

/** What the microcontroller reads when nothing drives its input. */
const UNDRIVEN = 0x00;

/**
 * A chip's SDO delay and the set-up time of the input that it feeds must together fit in half a clock cycle.
 * The last chip feeds the microcontroller, if that is wired, which is taken to need as long as the chip does.
 */
function fastestClockHz(chain: readonly (SPIChipModel | undefined)[], inputWired: boolean): number {
  let hz = Infinity;
  for (let position = 0; position < chain.length; position++) {
    const chip = chain[position];
    if (!chip) continue;
    hz = Math.min(hz, chip.maxHz);
    const next = inputWired && position === chain.length - 1 ? chip : chain[position + 1];
    if (next) hz = Math.min(hz, 1e9 / (2 * (chip.sdoDelayNs + next.setupNs)));
  }
  return hz;
}

export class VirtualSPIBus extends VirtualBus {
  readonly kind = "spi";
  /** Whether the last SDO reaches the microcontroller. Set it before `connect`. */
  inputWired = true;
  /** A back door: the byte that the microcontroller reads, whatever the chain sends. */
  stuckInput: number | undefined;
  /** The open IO instances. */
  readonly instances = new Set<{ close(): void }>();
  /** The fastest clock that the chain takes. */
  #maxHz = Infinity;
  /** The chips by position, with a hole where one is missing. */
  #chain: (SPIChipModel | undefined)[] = [];
  /** The chips that this frame reaches: those before the first dead one. */
  readonly #reached: SPIChipModel[] = [];
  #reachedCount = 0;
  /** Their shift registers, as a ring whose oldest byte is at `#head`, so a shift moves nothing. */
  #ring = new Uint8Array(0);
  #head = 0;
  #selected = false;
  #byteCount = 0;
  #cutShort = false;
  /** The frame's bytes, kept only while somebody observes. */
  #bytes: number[] | undefined;

  connect(chips: readonly ChipModel[]): void {
    this.#selected = false;
    this.#chain = [];
    for (const chip of chips) if (chip instanceof SPIChipModel) this.#chain[chip.wiring.position ?? 0] = chip;
    this.#ring = new Uint8Array(2 * this.#chain.length);
    this.#maxHz = fastestClockHz(this.#chain, this.inputWired);
  }

  closeAll(): void {
    for (const instance of [...this.instances]) instance.close();
  }

  /** CS falls. Nothing happens if it is low already. */
  select(): void {
    if (this.#selected) return;
    this.#selected = true;
    this.#cutShort = false;
    this.#byteCount = this.#head = this.#reachedCount = 0;
    this.#bytes = this.simulation.onTransfer ? [] : undefined;
  }

  /** Shifts one byte in, and returns the one that comes out. The chips ignore it while CS is high. */
  exchange(byte: number): number {
    if (!this.#selected) return this.stuckInput ?? UNDRIVEN;
    if (this.#byteCount++ === 0) this.#loadRing();
    this.#bytes?.push(byte);
    const out = this.#reachedCount === 0 ? UNDRIVEN : this.#shift(byte);
    const returns = this.inputWired && this.#reachedCount === this.#chain.length;
    return this.stuckInput ?? (returns ? out : UNDRIVEN);
  }

  /** For the IO class: whether `failAfter` stops the transfer before its next byte. CS stays low. */
  failsBeforeNextByte(): boolean {
    const fails = this.nextByteFails();
    this.#cutShort ||= fails;
    return fails;
  }

  /** CS rises, and each chip acts on whatever word it holds. */
  deselect(): void {
    if (!this.#selected) return;
    this.#selected = false;
    if (this.#byteCount === 0) return;
    this.simulation.ignoringViolations = this.#cutShort;
    this.#checkFrame();
    for (let position = this.#reachedCount - 1; position >= 0; position--) {
      const chip = this.#reached[position];
      chip.word = (this.#shift(0) << 8) | this.#shift(0);
      // Fewer than 16 bits are ignored (§8.3).
      if (this.#byteCount >= 2) chip.execute();
    }
    this.simulation.ignoringViolations = false;
    this.#report();
  }

  #loadRing(): void {
    for (let chip = this.#chain[0]; chip?.acceptsTraffic(); chip = this.#chain[this.#reachedCount]) {
      this.#reached[this.#reachedCount++] = chip;
    }
    for (let position = this.#reachedCount - 1; position >= 0; position--) {
      const { word } = this.#reached[position];
      this.#shift(word >> 8);
      this.#shift(word & 0xff);
    }
  }

  #shift(byte: number): number {
    const out = this.#ring[this.#head];
    this.#ring[this.#head] = byte;
    if (++this.#head === 2 * this.#reachedCount) this.#head = 0;
    return out;
  }

  /** A long frame is harmless, and is how a chain is measured. A short one makes chips act on stale words. */
  #checkFrame(): void {
    const { length } = this.#chain;
    if (this.#byteCount < 2 * length) {
      this.violate(`a frame of ${this.#byteCount} bytes is too short for a chain of ${length}`);
    }
    if (this.hz > this.#maxHz)
      this.violate(`it runs at ${this.hz} Hz, above its chain's ${Math.floor(this.#maxHz)} Hz`);
  }

  #report(): void {
    if (!this.#bytes) return;
    this.simulation.onTransfer?.({
      timeMs: this.simulation.time.now(),
      bus: this.name,
      address: undefined,
      direction: "w",
      bytes: new Uint8Array(this.#bytes),
      acknowledged: !this.#cutShort,
    });
  }
}
