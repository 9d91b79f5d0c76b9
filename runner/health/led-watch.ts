/** Open and shorted LEDs: each is reported once, and once more when it mends. */
import type { Kernel } from "../kernel/kernel.js";
import type { Device, LedSensor } from "../output/device.js";
import type { Interruption } from "../schedule/time-slice.js";
import { channelsWith, FaultRecord, LED_FAULTS } from "./fault-record.js";
import { testOutputs } from "./fault-test.js";
import { type Findings, judgeAfresh, keepsUsableFlags, readFlags } from "./flag-reader.js";
import type { LedNames } from "./led-names.js";

/** A suspect LED that stays dark for this long is forgotten. */
const SUSPECT_MS = 20_000;
/** Every flag that a frame could have raised has been read and cleared this long after it. */
const SETTLED_MS = 1000;
/** After this many checks in a row have given way to edges, the next does not. */
const MOST_INTERRUPTED_CHECKS = 3;

export class LedWatch implements Interruption {
  /** When the last frame was computed. */
  lastFrameMs = 0;
  /** It is replaced, never changed. */
  records: readonly FaultRecord[] = [];
  /** Called when a chip should be checked soon: a frame has lit a suspect LED, or its check was interrupted. */
  onCheckWanted: ((sensor: LedSensor) => void) | undefined;
  readonly #kernel: Kernel;
  readonly #names: LedNames;
  readonly #delay: (ms: number) => void;
  /** How many frames `noteFrame` has seen. It wraps. */
  #frames = 0;
  readonly #inputs: { lookForEdge(): boolean };
  #interruptedChecks = 0;

  constructor(
    kernel: Kernel,
    names: LedNames,
    delay: (ms: number) => void,
    inputs: { lookForEdge(): boolean },
  ) {
    this.#inputs = inputs;
    this.#kernel = kernel;
    this.#names = names;
    this.#delay = delay;
  }

  /** Forgets the faults of chips and channels that are no longer in use. */
  setDevices(devices: readonly Device[]): void {
    if (this.records.length === 0) return;
    const sensors = devices.map(({ ledSensor }) => ledSensor);
    for (const record of this.records) {
      record.open &= ~record.sensor.skipped;
      record.short &= ~record.sensor.skipped;
    }
    this.records = this.records.filter(({ sensor, faulty }) => faulty && sensors.includes(sensor));
  }

  recordOf(sensor: LedSensor | undefined): FaultRecord | undefined {
    for (let i = 0, { records } = this; i < records.length; i++)
      if (records[i].sensor === sensor) return records[i];
    return undefined;
  }

  /** After a frame: notes what it lit, for one chip in turn. That is how an LED in a chase is seen to mend. */
  noteFrame(): void {
    this.#frames = (this.#frames + 1) & 0x3fffffff;
    const record = this.records[this.#frames % this.records.length];
    const { sensor } = record;
    const lit = sensor.condition === "ok" ? this.litChannels(sensor) : 0;
    const blinking = sensor.blinking ?? 0;
    record.litSinceClear |= lit & ~blinking;
    record.blinkingSinceClear &= lit & blinking;
    if (!(lit & record.suspect) || !record.mayAskForCheck) return;
    record.mayAskForCheck = false;
    this.onCheckWanted?.(sensor);
  }

  /** Call in each round of health checks. `flagged` is the chip's summary of its flags. */
  needsCheck(sensor: LedSensor, flagged: boolean): boolean {
    const record = this.recordOf(sensor);
    if (record) record.mayAskForCheck = true;
    return (flagged || record !== undefined) && keepsUsableFlags(sensor);
  }

  /** Reads the flags of a chip that has just been found in order, and reports what has changed. */
  check(sensor: LedSensor, nowMs: number): void {
    const record = this.recordOf(sensor) ?? new FaultRecord(sensor);
    const frames = {
      noneSinceClear: record.framesAtClear === this.#frames,
      noneOfLate: nowMs - this.lastFrameMs > SETTLED_MS,
    };
    const findings = readFlags(sensor, record, frames, this.#delay, this);
    this.#interruptedChecks = this.isWanted() ? this.#interruptedChecks + 1 : 0;
    if (!findings) return this.onCheckWanted?.(sensor);
    if (findings.suspect) record.suspectMs = nowMs;
    const decided = record.litSinceClear | findings.healthy | findings.confirmed | findings.short;
    const stillSuspect = nowMs - record.suspectMs < SUSPECT_MS ? record.suspect & ~decided : 0;
    const unflagged = findings.unflagged & record.faulty;
    const mended = (unflagged & record.litSinceClear) | this.mendedWhileBlinking(record, unflagged, nowMs);
    this.update(record, { ...findings, suspect: findings.suspect | stillSuspect }, mended);
  }

  /** A check takes a board several milliseconds, which a switch's lamp should not wait for. */
  isWanted(): boolean {
    return this.#interruptedChecks < MOST_INTERRUPTED_CHECKS && this.#inputs.lookForEdge();
  }

  /** A chip that has been dark or reset has seen nothing of its LEDs. */
  resetEvidence(sensor: LedSensor | undefined): void {
    const record = this.recordOf(sensor);
    if (!record) return;
    record.litSinceClear = record.blinkingSinceClear = 0;
    record.framesAtClear = -1;
  }

  /** Switches outputs that were turned off back on, and judges every LED anew. It yields between its steps. */
  *test(sensor: LedSensor): Iterable<undefined> {
    const { driver, switchedOff = 0 } = sensor;
    const hasTest = driver.runFaultTest !== undefined;
    if (!hasTest && !keepsUsableFlags(sensor)) return;
    sensor.setSwitchedOff(0);
    if (switchedOff) driver.flush();
    const findings = hasTest ? testOutputs(sensor, 0) : judgeAfresh(sensor, this.#delay);
    // Open LEDs hide shorted ones (PCA9952/55 §7.3.16), so a test that finds any says nothing of the others.
    const mayHideShorts = hasTest && findings.confirmed !== 0;
    this.applyTest(sensor, mayHideShorts ? { ...findings, healthy: 0 } : findings, switchedOff);
    if (!mayHideShorts) return;
    yield;
    this.applyTest(sensor, testOutputs(sensor, findings.confirmed), 0);
  }

  private applyTest(sensor: LedSensor, findings: Findings, wasSwitchedOff: number): void {
    this.update(this.recordOf(sensor) ?? new FaultRecord(sensor), findings, 0, wasSwitchedOff);
  }

  private litChannels({ driver, switchedOff = 0 }: LedSensor): number {
    return this.#kernel.litMask(driver.bank.registers, driver.pwmOffset, driver.part.channels) & ~switchedOff;
  }

  /** An LED on the blink engine has mended once a whole period has passed without a flag. */
  private mendedWhileBlinking(record: FaultRecord, unflagged: number, nowMs: number): number {
    const { driver, blinkPeriodMs = 0 } = record.sensor;
    const candidates = record.faulty & record.blinkingSinceClear;
    const blinking = candidates && driver.judgeableChannels(candidates);
    record.unflagged &= blinking & unflagged;
    if (record.unflagged && nowMs - record.unflaggedSinceMs <= blinkPeriodMs) return 0;
    const mended = record.unflagged;
    record.unflagged = blinking & ~mended;
    record.unflaggedSinceMs = nowMs;
    return mended;
  }

  /** Takes findings into the record, switches outputs off if the chip is to, and reports each change. */
  private update(record: FaultRecord, findings: Findings, alsoMended: number, wasSwitchedOff = 0): void {
    const { sensor } = record;
    const { chip, switchedOff: alreadyOff = 0, blinking = 0 } = sensor;
    const found = findings.open | findings.short;
    const mended = record.faulty & ~found & (findings.healthy | alsoMended);
    const switchedOff = chip.onFault === "off" ? alreadyOff | findings.confirmed : 0;
    const newlyOff = switchedOff & ~alreadyOff & ~wasSwitchedOff;
    const before = { open: record.open, short: record.short };
    record.open = (record.open & ~found & ~mended) | findings.open;
    record.short = (record.short & ~found & ~mended) | findings.short;
    record.suspect = findings.suspect;
    sensor.setSwitchedOff(switchedOff);
    if (switchedOff !== alreadyOff) sensor.driver.flush();

    const lit = this.litChannels(sensor);
    record.litSinceClear = lit & ~blinking;
    record.blinkingSinceClear = lit & blinking;
    record.framesAtClear = this.#frames;
    this.keepIfNeeded(record);

    if (newlyOff || record.open !== before.open || record.short !== before.short) {
      for (const state of LED_FAULTS) {
        const news = channelsWith(state, findings) & (newlyOff | ~channelsWith(state, before));
        this.#names.report(chip, news & ~switchedOff, state, false);
        this.#names.report(chip, news & switchedOff, state, true);
      }
      this.#names.report(chip, mended, "mended", false);
    }
  }

  private keepIfNeeded(record: FaultRecord): void {
    const isNeeded = (record.faulty | record.suspect) !== 0;
    if (isNeeded === this.records.includes(record)) return;
    this.records = isNeeded ? [...this.records, record] : this.records.filter((other) => other !== record);
  }
}
