/** The registers of a constant-current part, whichever bus reaches them. The part's table gives every figure. */
import { dataSheetHex, RequiredWait, type Simulation } from "../simulation.js";
import { ChipModel, type ModelWiring } from "./chip-model.js";
import { ErrorFlagModel } from "./error-flags.js";
import { FaultTestModel } from "./fault-test.js";
import type { ModelTable } from "./model-table.js";
import { OutputModel } from "./outputs.js";

/** A bit of MODE1. */
const SLEEP = 0x10;
/** Bits of MODE2. Bit 6 is FAULTTEST on a part with a fault test, and ERROR on the others. */
const OVERTEMP = 0x80;
const FAULTTEST_OR_ERROR = 0x40;
const CLRERR = 0x10;

/** Both buses carry a 7-bit register address. */
const ADDRESS_SPACE = 128;
const NOT_WRITABLE = -1;
/** A mask with the bit of every channel set. */
const EVERY_CHANNEL = -1;

export abstract class ConstantCurrentModel extends ChipModel {
  /** Undefined on a part that detects faults continuously. */
  readonly faultTest: FaultTestModel | undefined;
  protected readonly registers = new Uint8Array(ADDRESS_SPACE);
  readonly #table: ModelTable;
  readonly #writableBits = new Int16Array(ADDRESS_SPACE).fill(NOT_WRITABLE);
  readonly #oscillatorStart: RequiredWait;
  #outputs: OutputModel;
  #errorFlags: ErrorFlagModel;
  /** Whether any register but a PWM register was written since the last `latch`. */
  #settingsChanged = false;

  constructor(simulation: Simulation, wiring: ModelWiring, table: ModelTable) {
    super(simulation, wiring, table);
    this.#table = table;
    if (table.detection.kind === "test")
      this.faultTest = new FaultTestModel(simulation, table.detection.testMs);
    this.#oscillatorStart = new RequiredWait(simulation);
    for (const [first, last, , bits] of table.writableRegisters)
      this.#writableBits.fill(bits, first, last + 1);
    this.#outputs = this.#powerUp(0);
    this.#errorFlags = new ErrorFlagModel(table, this.registers, this.#outputs);
  }

  currentMicroamps(channel: number): number {
    const peak = this.peakMicroamps(channel);
    return peak === 0 || this.#outputs.blinkedOff(channel) ? 0 : peak * this.#outputs.duty(channel);
  }

  peakMicroamps(channel: number): number {
    if (this.fault(channel) === "open" || !this.#outputsEnabled) return 0;
    if (this.#outputs.duty(channel) === 0 || this.#isSwitchedOff(channel)) return 0;
    // With nothing at REXT there is no reference current.
    return (
      (this.#outputs.gain(channel) * this.#table.microvoltsPerIrefStep) / (this.wiring.rextOhms ?? Infinity)
    );
  }

  register(address: number): number {
    const { mode2 } = this.#table.addresses;
    if (address === mode2 || this.#errorFlags.isFlagRegister(address)) this.updateErrorFlags();
    const value = this.registers[address];
    if (address === mode2) return value | this.#statusBits;
    return value | (this.#outputs.gradation?.startBits(address, this.#outputs.oscillatorMs) ?? 0);
  }

  protected read(address: number): number {
    this.#noteAccess(address);
    if (this.isWriteOnly(address)) this.violate(`read of write-only register ${dataSheetHex(address)}`);
    if (this.faultTest?.busy && this.#errorFlags.isFlagRegister(address)) {
      this.violate("EFLAG read during the fault test");
    }
    return this.register(address);
  }

  /** Returns whether the chip takes the byte. The pins show it after `latch`. */
  protected write(address: number, value: number): boolean {
    this.#noteAccess(address);
    const bits = this.#writableBits[address];
    if (bits === NOT_WRITABLE) {
      const exists = this.#errorFlags.isFlagRegister(address);
      this.violate(`write to ${exists ? "read-only" : "unused"} register ${dataSheetHex(address)}`);
      return exists;
    }
    const isLevel = this.#isPwm(address) || this.#isIref(address);
    // Some other registers act before the latch, so the time up to now is judged by their old values first.
    if (!isLevel) this.updateErrorFlags();
    this.#settingsChanged ||= !this.#isPwm(address);
    const old = this.registers[address];
    this.registers[address] = (old & ~bits) | (value & bits);
    if (!isLevel) this.#applySideEffects(address, value, old);
    return true;
  }

  /** Makes the pins show what the registers hold. */
  protected latch(): void {
    this.updateErrorFlags();
    this.#outputs.latch();
    if (this.#settingsChanged) this.#errorFlags.findDoubtfulChannels();
    this.#settingsChanged = false;
  }

  protected isWriteOnly(address: number): boolean {
    const { pwmall, irefall } = this.#table.addresses;
    return address === pwmall || address === irefall;
  }

  protected reset(): void {
    this.#outputs = this.#powerUp(this.simulation.time.now());
    this.#errorFlags = new ErrorFlagModel(this.#table, this.registers, this.#outputs);
    this.#oscillatorStart.cancel();
    this.faultTest?.reset();
  }

  protected updateErrorFlags(): void {
    const { detection } = this.#table;
    if (detection.kind !== "continuous") return;
    const rextTooLarge = (this.wiring.rextOhms ?? 0) > detection.falseOpenAboveOhms;
    const open = rextTooLarge ? EVERY_CHANNEL : this.#pinsWithoutCurrent;
    this.#errorFlags.detectContinuously(open, this.shortedLeds, this.overheated);
  }

  /** While OE is high no current flows, and no data sheet says that detection stops. So every LED looks open. */
  get #pinsWithoutCurrent(): number {
    return this.#disabledByOE ? EVERY_CHANNEL : this.openLeds;
  }

  get #disabledByOE(): boolean {
    return this.oeHigh && this.#table.hasOE;
  }

  get #outputsEnabled(): boolean {
    return !this.overheated && !this.faultTest?.blanking && !this.#disabledByOE;
  }

  /** The bits of MODE2 that the chip sets by itself. */
  get #statusBits(): number {
    const faultBit = this.faultTest ? this.faultTest.busy : this.#errorFlags.anyRaised;
    return (this.overheated ? OVERTEMP : 0) | (faultBit ? FAULTTEST_OR_ERROR : 0);
  }

  /** Whether the chip has found a fault on this output, and switched it off by itself. */
  #isSwitchedOff(channel: number): boolean {
    const { detection } = this.#table;
    if (detection.kind !== "continuous" || detection.autoSwitchOffDisableBit === undefined) return false;
    this.updateErrorFlags();
    return ((this.#errorFlags.switchedOff >> channel) & 1) !== 0;
  }

  #powerUp(timeMs: number): OutputModel {
    this.registers.fill(0);
    for (const [first, last, value] of this.#table.writableRegisters)
      this.registers.fill(value, first, last + 1);
    return new OutputModel(this.#table, this.registers, this.simulation.time, timeMs);
  }

  #isPwm(address: number): boolean {
    return isAmong(address, this.#table.addresses.pwm0, this.channelCount);
  }

  #isIref(address: number): boolean {
    return isAmong(address, this.#table.addresses.iref0, this.channelCount);
  }

  #noteAccess(address: number): void {
    this.faultTest?.noteAccess();
    if (!this.#oscillatorStart.pending) return;
    const { grppwm, grpfreq, pwmall } = this.#table.addresses;
    if (address === pwmall || address === grppwm || address === grpfreq || this.#isPwm(address)) {
      const microseconds = this.#table.oscillatorStartMs * 1000;
      this.violate(
        `register ${dataSheetHex(address)} accessed within ${microseconds} µs of waking from sleep`,
      );
    }
  }

  /** Does what a write means beyond storing it. */
  #applySideEffects(address: number, value: number, old: number): void {
    const { mode1, mode2, ledout0, pwm0, iref0, offset, pwmall, irefall } = this.#table.addresses;
    if (address === mode1) this.#handleMode1(value);
    else if (address === mode2) this.#handleMode2(value);
    else if (isAmong(address, ledout0, this.channelCount / 4)) this.#checkGroupControl(address - ledout0);
    else if (address === offset) this.#checkOffset(this.registers[offset], old);
    else if (address === pwmall) this.registers.fill(value, pwm0, pwm0 + this.channelCount);
    else if (address === irefall) this.registers.fill(value, iref0, iref0 + this.channelCount);
    else this.#handleGradationWrite(address, value);
  }

  #handleMode1(value: number): void {
    this.#checkReservedBits(1, value);
    const asleep = (value & SLEEP) !== 0;
    if (asleep === this.#outputs.asleep) return;
    if (asleep) return this.#outputs.sleep();
    this.#outputs.wake();
    this.#oscillatorStart.start(this.#table.oscillatorStartMs);
    for (let index = 0; index < this.channelCount / 4; index++) this.#checkGroupControl(index);
  }

  #handleMode2(value: number): void {
    this.#checkReservedBits(2, value);
    if (!this.faultTest) {
      if (value & CLRERR) this.#errorFlags.clear();
    } else if (value & FAULTTEST_OR_ERROR) {
      this.#runFaultTest(this.faultTest);
    }
  }

  #runFaultTest(faultTest: FaultTestModel): void {
    if (this.#outputs.asleep) this.violate("fault test started while the oscillator is off");
    if (this.overheated) this.#errorFlags.clear();
    else this.#errorFlags.storeTestResult(this.#pinsWithoutCurrent, this.shortedLeds);
    faultTest.start();
  }

  #handleGradationWrite(address: number, value: number): void {
    const { gradation, oscillatorMs } = this.#outputs;
    gradation?.handleWrite(address, value, oscillatorMs);
    if (gradation?.selectsMissingGroup(address, this.channelCount)) {
      this.violate(`register ${dataSheetHex(address)} selects a gradation group that does not exist`);
    }
  }

  #checkReservedBits(modeNumber: 1 | 2, value: number): void {
    if (value & this.#table.reservedModeBits[modeNumber - 1]) {
      this.violate(`reserved bits of MODE${modeNumber} set by ${dataSheetHex(value)}`);
    }
  }

  #checkGroupControl(ledoutNumber: number): void {
    const modes = this.registers[this.#table.addresses.ledout0 + ledoutNumber];
    // A channel is under group control when both bits of its field are set.
    if (this.#outputs.groupControlLost && modes & (modes >> 1) & 0x55) {
      this.violate(`LEDOUT${ledoutNumber} selects group control after a sleep, with no reset between`);
    }
  }

  #checkOffset(offset: number, old: number): void {
    if (offset > this.#table.maxOffset) this.violate(`OFFSET ${offset} is reserved`);
    if (!this.#table.offsetFixedWhilePulsing || offset === old || !this.#outputsEnabled) return;
    for (let channel = 0; channel < this.channelCount; channel++) {
      if (this.#outputs.isPulsing(channel)) return this.violate(`OFFSET changed while LED${channel} pulses`);
    }
  }
}

function isAmong(address: number, first: number, count: number): boolean {
  return address >= first && address < first + count;
}
