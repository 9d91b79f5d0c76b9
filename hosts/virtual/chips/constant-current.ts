/** The registers of a constant-current part, whichever bus reaches them. */
import type { ChipWiring } from "../../../runner/board.js";
import { type Bench, hex, Wait } from "../bench.js";
import { ChipModel } from "./chip-model.js";
import { FaultTest } from "./fault-test.js";
import { GRAD_CNTL } from "./gradation.js";
import { Outputs } from "./outputs.js";
import { LEDOUT0, MODE1, MODE2, type Part } from "./parts.js";

const SLEEP = 0x10;
const OVERTEMP = 0x80;
/** FAULTTEST on the PCA9952/55, and ERROR on the others. */
const FAULT_BIT = 0x40;
const CLRERR = 0x10;
const ERR_SHORT = 1;
const ERR_OPEN = 2;

const REGISTER_COUNT = 128;
const REFUSED = -1;
const OSCILLATOR_START_MS = 0.5;
/** 900 mV / 4, across Rext, for each step of IREF. */
const MICROVOLTS_PER_STEP = 225_000;
/** Above this, continuous detection may call a healthy LED open. The model always does. */
const FALSE_OPEN_OHMS = 3600;

export abstract class ConstantCurrentChip extends ChipModel {
  /** Only the PCA9952/55 ever starts it. */
  readonly faultTest: FaultTest;
  protected readonly registers = new Uint8Array(REGISTER_COUNT);
  readonly #part: Part;
  readonly #writableBits = new Int16Array(REGISTER_COUNT).fill(REFUSED);
  readonly #eflag0: number;
  readonly #eflagEnd: number;
  readonly #oscillatorStart: Wait;
  #outputs: Outputs;
  /** The oscillator time up to which the error flags are true. */
  #watchedMs = 0;

  constructor(bench: Bench, wiring: ChipWiring, part: Part) {
    super(bench, wiring, part);
    this.faultTest = new FaultTest(bench);
    this.#part = part;
    this.#eflag0 = part.pwmall + 2;
    this.#eflagEnd = this.#eflag0 + part.channelCount / (part.detection === "test" ? 8 : 4);
    this.#oscillatorStart = new Wait(bench);
    for (const [first, last, , bits] of part.runs) this.#writableBits.fill(bits, first, last + 1);
    this.#outputs = this.#powerUp(0);
  }

  currentMicroamps(channel: number): number {
    const peak = this.peakMicroamps(channel);
    return peak === 0 || this.#outputs.blinkedOff(channel) ? 0 : peak * this.#outputs.duty(channel);
  }

  peakMicroamps(channel: number): number {
    if (this.fault(channel) === "open" || !this.#enabled || this.#outputs.duty(channel) === 0) return 0;
    // With nothing at REXT there is no reference current.
    return (this.#outputs.gain(channel) * MICROVOLTS_PER_STEP) / (this.wiring.rextOhms ?? Infinity);
  }

  register(address: number): number {
    if (address === MODE2 || address >= this.#eflag0) this.settle();
    const value = this.registers[address];
    if (address === MODE2) return value | (this.overheated ? OVERTEMP : 0) | (this.#faultBit ? FAULT_BIT : 0);
    if (address !== GRAD_CNTL) return value;
    return value | (this.#outputs.gradation?.startBits(this.#outputs.oscillatorMs) ?? 0);
  }

  protected read(address: number): number {
    this.#noteAccess(address);
    if (this.isWriteOnly(address)) this.violate(`read of write-only register ${hex(address)}`);
    if (this.#isErrorFlag(address) && this.faultTest.busy) this.violate("EFLAG read during the fault test");
    return this.register(address);
  }

  /** Returns whether the chip takes the byte. The pins show it after `latch`. */
  protected write(address: number, value: number): boolean {
    this.#noteAccess(address);
    const bits = this.#writableBits[address];
    if (bits === REFUSED) {
      const exists = this.#isErrorFlag(address);
      this.violate(`write to ${exists ? "read-only" : "unused"} register ${hex(address)}`);
      return exists;
    }
    const old = this.registers[address];
    this.registers[address] = (old & ~bits) | (value & bits);
    const { pwm0, iref0, channelCount } = this.#part;
    if (address < pwm0 || address >= iref0 + channelCount) this.#act(address, value, old);
    return true;
  }

  protected latch(): void {
    this.settle();
    this.#outputs.latch();
  }

  protected isWriteOnly(address: number): boolean {
    return address === this.#part.pwmall || address === this.#part.pwmall + 1;
  }

  protected reset(): void {
    this.#outputs = this.#powerUp(this.bench.time.now());
    this.#watchedMs = 0;
    this.#oscillatorStart.cancel();
    this.faultTest.reset();
  }

  /** Raises the flags that continuous detection would have raised by now. They stay until CLRERR. */
  protected settle(): void {
    if (this.#part.detection !== "continuous") return;
    const open = (this.wiring.rextOhms ?? 0) > FALSE_OPEN_OHMS ? -1 : this.openLeds;
    const faulty = this.#enabled ? open | this.shortedLeds : 0;
    for (let channel = 0; faulty !== 0 && channel < this.channelCount; channel++) {
      if (!((faulty >> channel) & 1) || !this.#outputs.wasWatched(channel, this.#watchedMs)) continue;
      const address = this.#eflag0 + (channel >> 2);
      const shift = (channel & 3) << 1;
      const code = (open >> channel) & 1 ? ERR_OPEN : ERR_SHORT;
      this.registers[address] = (this.registers[address] & ~(3 << shift)) | (code << shift);
    }
    this.#watchedMs = this.#outputs.oscillatorMs;
  }

  get #enabled(): boolean {
    return !this.overheated && !this.faultTest.blanking && !(this.oeHigh && this.#part.hasOE);
  }

  get #faultBit(): boolean {
    if (this.#part.detection === "test") return this.faultTest.busy;
    for (let address = this.#eflag0; address < this.#eflagEnd; address++) {
      if (this.registers[address] !== 0) return true;
    }
    return false;
  }

  #powerUp(timeMs: number): Outputs {
    this.registers.fill(0);
    for (const [first, last, value] of this.#part.runs) this.registers.fill(value, first, last + 1);
    return new Outputs(this.#part, this.registers, this.bench.time, timeMs);
  }

  #isErrorFlag(address: number): boolean {
    return address >= this.#eflag0 && address < this.#eflagEnd;
  }

  #noteAccess(address: number): void {
    this.faultTest.noteAccess();
    if (!this.#oscillatorStart.pending) return;
    const { grppwm, pwm0, pwmall, channelCount } = this.#part;
    if (address === pwmall || (address >= grppwm && address < pwm0 + channelCount)) {
      this.violate(`register ${hex(address)} accessed within 500 µs of waking from sleep`);
    }
  }

  /** Does what a write means beyond storing it. */
  #act(address: number, value: number, old: number): void {
    const { grppwm, pwm0, iref0, offset, pwmall, channelCount, reservedModeBits } = this.#part;
    if (address <= MODE2 && value & reservedModeBits[address]) {
      this.violate(`reserved bits of MODE${address + 1} set by ${hex(value)}`);
    }
    if (address === MODE1) this.#setSleep((value & SLEEP) !== 0);
    else if (address === MODE2) this.#commandDetection(value);
    else if (address < grppwm) this.#checkGroupControl(address);
    else if (address === offset) this.#checkOffset(this.registers[offset], old);
    else if (address === pwmall) this.registers.fill(value, pwm0, pwm0 + channelCount);
    else if (address === pwmall + 1) this.registers.fill(value, iref0, iref0 + channelCount);
    else this.#outputs.gradation?.written(address, value, this.#outputs.oscillatorMs);
  }

  #setSleep(asleep: boolean): void {
    if (asleep === this.#outputs.asleep) return;
    this.settle();
    if (asleep) return this.#outputs.sleep();
    this.#outputs.wake();
    this.#oscillatorStart.start(OSCILLATOR_START_MS);
    for (let index = 0; index < this.channelCount / 4; index++) this.#checkGroupControl(LEDOUT0 + index);
  }

  #checkGroupControl(ledout: number): void {
    const modes = this.registers[ledout];
    if (this.#outputs.groupControlLost && modes & (modes >> 1) & 0x55) {
      this.violate(`LEDOUT${ledout - LEDOUT0} selects group control after a sleep, with no reset between`);
    }
  }

  #checkOffset(offset: number, old: number): void {
    if (offset > this.#part.maxOffset) this.violate(`OFFSET ${offset} is reserved`);
    // Only the PCA9952/55 has this rule (§7.3.8).
    if (this.#part.detection !== "test" || offset === old || !this.#enabled) return;
    for (let channel = 0; channel < this.channelCount; channel++) {
      if (this.#outputs.isPulsing(channel)) return this.violate(`OFFSET changed while LED${channel} pulses`);
    }
  }

  #commandDetection(mode2: number): void {
    if (this.#part.detection === "test") {
      if (mode2 & FAULT_BIT) this.#runFaultTest();
    } else if (mode2 & CLRERR) {
      this.settle();
      this.registers.fill(0, this.#eflag0, this.#eflagEnd);
    }
  }

  /** One flag serves both faults, and any open LED hides every short (§7.3.16). */
  #runFaultTest(): void {
    if (this.#outputs.asleep) this.violate("fault test started while the oscillator is off");
    let tested = 0;
    for (let channel = 0; channel < this.channelCount; channel++) {
      if (this.#outputs.isTestable(channel)) tested |= 1 << channel;
    }
    if (this.overheated || (this.oeHigh && this.#part.hasOE)) tested = 0;
    const flags = tested & this.openLeds || tested & this.shortedLeds;
    this.registers[this.#eflag0] = flags;
    this.registers[this.#eflag0 + 1] = flags >> 8;
    this.faultTest.start();
  }
}
