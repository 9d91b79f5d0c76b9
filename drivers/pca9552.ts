import type { Blink, BlinkWish } from "./common/blink.js";
import { checkReachable, nearestPCA9552Blink, PCA9552_BLINK } from "./common/blink.js";
import { checkBoolean, checkChannels, checkFunction, checkInteger, checkKeys, hex } from "./common/check.js";
import type { Delay } from "./common/delay.js";
import type { Driver, DriverOptions, ErrorHook } from "./common/driver.js";
import { chipError, Status } from "./common/driver.js";
import { checkI2COptions, openI2C, TransferBuffer, writeOrThrow } from "./common/i2c.js";
import { toPairs } from "./common/pairs.js";
import type { Part } from "./common/part.js";
import { checkAddress, findRegister, deepFreeze } from "./common/part.js";
import type { PinUser } from "./common/pin.js";
import { SharedPin } from "./common/pin.js";
import type { I2C, I2COptions } from "./io.js";

export interface PCA9552Options extends DriverOptions {
  i2c: I2COptions;
  /** The 7-bit address. It may be given in `i2c` instead. */
  address?: number;
  /** With this, a failed flush suspends the chip and is reported here. Without it, the flush throws. */
  onError?: ErrorHook;
}

export interface PCA9552Settings {
  /** A bit for each pin that is an input. Such a pin floats, and setters refuse or skip it. */
  inputs?: number;
}

const INPUT = 0;
/** PSC0, PWM0, PSC1 and PWM1. */
const ENGINES = 2;
const SELECTORS = 6;
const REGISTER_COUNT = 10;
const AUTO_INCREMENT = 0x10;

// A pin's two bits of LS0 to LS3
const LOW = 0;
const FLOATING = 1;
const ENGINE_0 = 2;

const ALL_PINS = 0xffff;
/** Engines start at 1 s rather than their reset value, so that a reset shows even on a dark chip. */
const IDLE_PRESCALER = 0x2b;

/** 16 open-drain pins on I²C, with two blink engines. Setters only stage; `flush()` sends. Pins start off. */
export class PCA9552 implements Driver {
  static readonly part: Part = deepFreeze({
    name: "PCA9552",
    bus: "i2c",
    channels: 16,
    maxHz: 400_000,
    maxMicroamps: 25_000,
    addresses: { first: 0x60, last: 0x67, pinLevels: 2, example: 0x60 },
    groupAddresses: [],
    hasOE: false,
    hasInputs: true,
    blink: PCA9552_BLINK,
    registers: [
      { name: "INPUT", first: INPUT, count: 2, only: "read" },
      { name: "PSC", first: ENGINES, count: 2, step: 2 },
      { name: "PWM", first: ENGINES + 1, count: 2, step: 2 },
      { name: "LS", first: SELECTORS, count: 4 },
    ],
  });

  readonly name: string;
  readonly address: number;
  declare target?: unknown;
  suspended = false;
  readonly #wanted = Uint8Array.of(0, 0, IDLE_PRESCALER, 0x80, IDLE_PRESCALER, 0x80, 0x55, 0x55, 0x55, 0x55);
  readonly #held = new Uint8Array(REGISTER_COUNT);
  readonly #transfers = new TransferBuffer(REGISTER_COUNT - ENGINES + 1);
  readonly #onError: ErrorHook | undefined;
  readonly #reset: { pin: SharedPin; user: PinUser; delay: Delay } | undefined;
  #io: I2C | undefined;
  #heldIsKnown = false;
  #changed = false;
  #inputs = 0;

  constructor(options: PCA9552Options) {
    const bus = checkI2COptions(options.i2c, PCA9552.part);
    this.address = checkAddress(PCA9552.part, options.address ?? bus.address);
    this.name = options.name ?? `PCA9552 at ${hex(this.address)}`;
    if ("target" in options) this.target = options.target;
    if (options.onError !== undefined) this.#onError = checkFunction("onError", options.onError);
    this.#io = openI2C(bus, this.address);
    if (!options.reset) return;
    try {
      const delay = checkFunction("delay", options.delay);
      const user = { noteReset: () => this.restore() };
      this.#reset = { pin: SharedPin.attach(options.reset, user), user, delay };
    } catch (error) {
      this.close();
      throw error;
    }
  }

  get part(): Part {
    return PCA9552.part;
  }

  /** True while something is staged, or the chip is waiting to be brought up. */
  get needsFlush(): boolean {
    return !this.suspended && (this.#changed || !this.#heldIsKnown);
  }

  configure(settings: PCA9552Settings): void {
    checkKeys(settings, ["inputs"]);
    if (settings.inputs === undefined) return;
    this.#inputs = checkInteger("inputs", settings.inputs, 0, ALL_PINS);
    this.#stageSelectors(this.#inputs, FLOATING);
  }

  /** Switches an LED on, by pulling its pin low, or off. */
  set(pins: number | readonly number[], on: boolean): void {
    this.#stageSelectors(this.#checkOutputs(pins), checkBoolean("on", on) ? LOW : FLOATING);
  }

  /** Switches on the LEDs whose bit is set in `on`, and the rest off. Pins outside `among`, and inputs, stay. */
  setMask(on: number, among = ALL_PINS): void {
    checkInteger("on", on, 0, ALL_PINS);
    this.#stagePairs(checkInteger("among", among, 0, ALL_PINS) & ~this.#inputs, ~on, 0);
  }

  darken(): void {
    this.setMask(0);
  }

  /** Drives a general-purpose output. High needs a pull-up resistor. */
  write(pin: number, level: 0 | 1): void {
    this.#stageSelectors(this.#checkOutputs(pin), checkInteger("level", level, 0, 1) ? FLOATING : LOW);
  }

  /**
   * Blinks LEDs on an engine that has this pattern, or else on one that no other pin uses. Returns what the chip
   * will really do. An engine is free again once its pins are set to something else.
   */
  blink(pins: number | readonly number[], wish: BlinkWish): Blink {
    const mask = this.#checkOutputs(pins);
    const blink = checkReachable(nearestPCA9552Blink(wish));
    const wanted = this.#wanted;
    const engine =
      [0, 1].find(
        (n) =>
          wanted[ENGINES + 2 * n] === blink.periodRegister &&
          wanted[ENGINES + 2 * n + 1] === blink.dutyRegister,
      ) ?? [0, 1].find((n) => !(this.#pinsOnEngine(n) & ~mask));
    if (engine === undefined) throw new RangeError(`both blink engines of ${this.name} have other patterns`);
    wanted[ENGINES + 2 * engine] = blink.periodRegister;
    wanted[ENGINES + 2 * engine + 1] = blink.dutyRegister;
    this.#changed = true;
    this.#stageSelectors(mask, ENGINE_0 + engine);
    return blink;
  }

  /** Dims LEDs to a share from 0 to 1 with the fastest blink, 44 Hz. It takes an engine. */
  dim(pins: number | readonly number[], duty: number): Blink {
    return this.blink(pins, { periodMs: 1000 / PCA9552_BLINK.tickHz, duty });
  }

  /** The level of each pin in `among`, a bit for each. */
  readInputs(among = ALL_PINS): number {
    checkInteger("among", among, 0, ALL_PINS);
    // An auto-increment read must not start at register 0, so each half takes its own.
    const low = among & 0x00ff && this.#read(INPUT, 1)[0];
    const high = among & 0xff00 && this.#read(INPUT + 1, 1)[0];
    return (low | (high << 8)) & among;
  }

  read(pin: number): 0 | 1 {
    return this.readInputs(1 << checkInteger("pin", pin, 0, 15)) ? 1 : 0;
  }

  /** All that changed goes in one write, so that an engine and its pins change together. */
  flush(): void {
    const io = this.#openIO();
    if (!this.needsFlush) return;
    const wanted = this.#wanted;
    const held = this.#held;
    let first = ENGINES;
    let end = REGISTER_COUNT;
    while (this.#heldIsKnown && first < end && wanted[first] === held[first]) first++;
    while (this.#heldIsKnown && first < end && wanted[end - 1] === held[end - 1]) end--;
    this.#changed = false;
    if (first === end) return;
    const bytes = this.#transfers.view(end - first + 1);
    bytes[0] = AUTO_INCREMENT | first;
    for (let register = first; register < end; register++) bytes[register - first + 1] = wanted[register];
    held.set(wanted);
    try {
      writeOrThrow(io, bytes);
      this.#heldIsKnown = true;
    } catch (thrown) {
      this.#heldIsKnown = false;
      if (!this.#onError) throw chipError(this.name, thrown);
      this.suspended = true;
      this.#onError(this, chipError(this.name, thrown));
    }
  }

  readStatus(): number {
    const found = this.#read(AUTO_INCREMENT | ENGINES, REGISTER_COUNT - ENGINES);
    for (let register = ENGINES; this.#heldIsKnown && register < REGISTER_COUNT; register++) {
      if (found[register - ENGINES] === this.#held[register]) continue;
      this.restore();
      return Status.reset;
    }
    return 0;
  }

  restore(): void {
    this.#heldIsKnown = false;
  }

  reset(): void {
    this.#openIO();
    if (!this.#reset) throw new TypeError(`${this.name} was given no reset pin`);
    this.#reset.pin.pulse(this.#reset.delay);
  }

  readRegister(register: string | number): number {
    return this.#read(findRegister(this.part, register, "read").number, 1)[0];
  }

  writeRegister(register: string | number, value: number): void {
    const { name, number } = findRegister(this.part, register, "write");
    checkInteger("value", value, 0, 255);
    const inputs = number < SELECTORS ? 0 : toPairs(this.#inputs >> (4 * (number - SELECTORS)));
    if ((value & (3 * inputs)) !== inputs) throw new RangeError(`${name} must leave the input pins floating`);
    this.#wanted[number] = value;
    this.#changed = true;
    this.flush();
  }

  close(): void {
    this.#reset?.pin.detach(this.#reset.user);
    this.#io?.close();
    this.#io = undefined;
  }

  #openIO(): I2C {
    if (!this.#io) throw new Error("the driver is closed");
    return this.#io;
  }

  #checkOutputs(pins: number | readonly number[]): number {
    const mask = checkChannels("pin", pins, 16);
    if (mask & this.#inputs) throw new RangeError(`pin ${31 - Math.clz32(mask & this.#inputs)} is an input`);
    return mask;
  }

  #stageSelectors(pins: number, pair: number): void {
    this.#stagePairs(pins, pair & 1 ? ALL_PINS : 0, pair & 2 ? ALL_PINS : 0);
  }

  /** Gives each of `pins` the low and high bit of its pair from two masks. */
  #stagePairs(pins: number, low: number, high: number): void {
    const wanted = this.#wanted;
    for (let register = SELECTORS; pins; register++, pins >>= 4, low >>= 4, high >>= 4) {
      const old = wanted[register];
      const staged = (old & ~(3 * toPairs(pins))) | toPairs(low & pins) | (toPairs(high & pins) << 1);
      if (staged === old) continue;
      wanted[register] = staged;
      this.#changed = true;
    }
  }

  #pinsOnEngine(engine: number): number {
    let pins = 0;
    for (let pin = 0; pin < 16; pin++) {
      if (((this.#wanted[SELECTORS + (pin >> 2)] >> (2 * (pin & 3))) & 3) === ENGINE_0 + engine)
        pins |= 1 << pin;
    }
    return pins;
  }

  #read(control: number, count: number): Uint8Array {
    const io = this.#openIO();
    try {
      return this.#transfers.read(io, control, count);
    } catch (thrown) {
      throw chipError(this.name, thrown);
    }
  }
}
