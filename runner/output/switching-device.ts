/** A chip whose pins are on, off, on a blink engine, or inputs. */
import type { SwitchingDriver } from "../../drivers/interfaces.js";
import { MAY_GO_OUT, WHOLE } from "../kernel/formats.js";
import type { Kernel } from "../kernel/kernel.js";
import type { Chip } from "../rig/chip.js";
import type { BlinkDimming, EngineUse, FrameSink, OutputLayout } from "./device.js";
import { Device, setBitsOf } from "./device.js";

const FULL_DUTY = 256;
/** In place of the lit pins, to have the next frame stage them whether or not they have changed. */
const STAGE_AGAIN = -1;

export class SwitchingDevice extends Device implements FrameSink {
  readonly driver: SwitchingDriver;
  /** A duty and a gain for each pin, as if the chip had such registers. A pin is lit if its duty is not 0. */
  readonly registers: Uint8Array;
  readonly #kernel: Kernel;
  #blinks: readonly EngineUse[] = [];
  #dimmedPins = 0;
  #dimming: readonly BlinkDimming[] = [];
  /** A digest of the dimmed pins' shares in the last frame. */
  #dimmedSharesDigest = 0;
  #litPins = STAGE_AGAIN;

  constructor(chip: Chip, driver: SwitchingDriver, kernel: Kernel) {
    super(chip);
    this.driver = driver;
    this.registers = new Uint8Array(2 * chip.partTable.channels);
    this.#kernel = kernel;
  }

  get sink(): FrameSink {
    return this;
  }

  get layout(): OutputLayout {
    const gainOffset = this.chip.partTable.channels;
    return { dutyOffset: 0, gainOffset, maxDuty: 255, maxGain: 1, gainStep: 0, deepDimming: 0 };
  }

  get regulatesCurrent(): boolean {
    return false;
  }

  get needsFlush(): boolean {
    return this.driver.needsFlush;
  }

  override get dimmedPins(): number {
    return this.#dimmedPins;
  }

  override setDimmedPins(mask: number): void {
    if (mask !== this.#dimmedPins) this.#litPins = STAGE_AGAIN;
    this.#dimmedPins = mask;
  }

  override get dimming(): readonly BlinkDimming[] {
    return this.#dimming;
  }

  /** A chip that fails is left to the health checks, which find it within their round. */
  override readInputs(mask: number): number {
    if (this.condition !== "ok" || this.driver.needsFlush) return -1;
    try {
      return this.driver.readInputs(mask);
    } catch {
      this.condition = "failed";
      return -1;
    }
  }

  setSkipped(mask: number): void {
    this.skipped = mask;
    this.driver.configure({ inputs: mask });
    this.#litPins = STAGE_AGAIN;
  }

  stageEngines(_before: readonly EngineUse[], after: readonly EngineUse[]): boolean {
    this.#blinks = after;
    this.#litPins = STAGE_AGAIN;
    return false;
  }

  microampsOf(): null {
    return null;
  }

  /** Resistors set its current, so that counts as 0. A chip that has failed may have missed any frame. */
  snapshotLight(): () => number | undefined {
    const mayBeLit = this.#litPins !== 0 || this.condition !== "ok";
    return () => (mayBeLit ? 0 : undefined);
  }

  /** Its few bytes are out when this returns. */
  flushInBackground(shares: Int32Array): number {
    const lit = this.#kernel.litMask(this.registers, 0, this.chip.partTable.channels);
    const dimmingChanged = this.#dimmedPins !== 0 && this.#dimmedSharesHaveChanged(shares);
    if (lit === this.#litPins && !dimmingChanged) return 0;
    this.#litPins = lit;
    // This frees the engines, but only in what is staged: a pattern that stays is not written again.
    this.driver.setMask(lit);
    if (this.#dimmedPins || this.#blinks.length > 0 || this.#dimming.length > 0)
      this.#stageBlinks(lit, shares);
    this.driver.flush();
    return 0;
  }

  #dimmedSharesHaveChanged(shares: Int32Array): boolean {
    let digest = 0;
    for (let pin = 0, pins = this.#dimmedPins; pins >> pin; pin++)
      if ((pins >> pin) & 1) digest = (Math.imul(digest, 31) + shares[this.chip.first + pin]) | 0;
    const changed = digest !== this.#dimmedSharesDigest;
    this.#dimmedSharesDigest = digest;
    return changed;
  }

  #stageBlinks(lit: number, shares: Int32Array): void {
    const { driver } = this;
    const blinks = this.#blinks.filter(({ mask }) => mask & lit);
    for (const { mask, pattern } of blinks) driver.blink(setBitsOf(mask & lit), pattern);
    this.#dimming = this.#planDimming(
      this.#dimmedPins & lit,
      shares,
      driver.part.blink.count - blinks.length,
    );
    for (const { pins, duty } of this.#dimming) driver.dim(setBitsOf(pins), duty / FULL_DUTY);
  }

  /** Each duty gets an engine while there is one. The rest take the nearest duty that has one, or are on. */
  #planDimming(pins: number, shares: Int32Array, freeEngines: number): BlinkDimming[] {
    const plans = [{ pins: 0, duty: FULL_DUTY }];
    for (const pin of setBitsOf(pins)) {
      const duty = Math.max(
        1,
        Math.round(((shares[this.chip.first + pin] & ~MAY_GO_OUT) / WHOLE) * FULL_DUTY),
      );
      if (plans.length <= freeEngines && !plans.some((plan) => plan.duty === duty))
        plans.push({ pins: 0, duty });
      const nearest = plans.reduce((best, plan) =>
        Math.abs(plan.duty - duty) < Math.abs(best.duty - duty) ? plan : best,
      );
      nearest.pins |= 1 << pin;
    }
    return plans.slice(1);
  }
}
