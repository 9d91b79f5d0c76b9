/** Register writes by number that keep the shadow true, and refuse what would harm the chip or its LEDs. */
import { checkInteger } from "../common/check.js";
import type { Register } from "../common/part.js";
import { isExponential } from "../gradation/curve-change.js";
import { maxGroupIref } from "../gradation/curve.js";
import {
  AUTO_INCREMENT_RANGE,
  DMBLNK,
  EXP_EN,
  FAULTTEST,
  GROUP_ADDRESS_BITS,
  MODE1,
  MODE2,
  OCH,
  SLEEP,
} from "./bits.js";
import type { ChipState } from "./chip-state.js";
import { WRITE_MODES } from "./chip-state.js";
import type { GradationMap } from "./gradation-map.js";
import { controlWord, GROUP_SIZE, IREF_GRP, isControlRegister, START_BITS } from "./gradation-map.js";

/** One step of the output delay: a cycle of the 8 MHz oscillator. */
export const DELAY_STEP_NS = 125;

export function groupNeedsResetError(chip: ChipState): RangeError {
  return new RangeError(`mode group needs a reset first, because ${chip.name} has slept`);
}

export function checkGroupAvailable(chip: ChipState): void {
  if (chip.slept && !chip.resetPin) throw groupNeedsResetError(chip);
}

/** Whether the write puts any channel into group mode. */
export function selectsGroup({ name }: Register, value: number): boolean {
  return name.startsWith("LEDOUT") && (value & (value >> 1) & 0x55) !== 0;
}

function checkMode1(chip: ChipState, value: number): number {
  const onI2C = chip.part.bus === "i2c";
  if (onI2C && value & AUTO_INCREMENT_RANGE) {
    throw new RangeError("MODE1's auto-increment bits must stay 0, as the driver's bursts depend on them");
  }
  if (!onI2C && value & ~SLEEP) throw new RangeError("MODE1 has only its SLEEP bit; the rest are reserved");
  return value & (SLEEP | GROUP_ADDRESS_BITS);
}

function needsExponentialCurve(chip: ChipState): boolean {
  const { settings = 0, groups = 0 } = chip.part.gradation ?? {};
  for (let group = 0; group < groups; group++)
    if (chip.wanted(settings + GROUP_SIZE * group + IREF_GRP) > chip.maxIref) return true;
  return false;
}

function checkMode2(chip: ChipState, value: number): number {
  const { bus, faults, hasGradation, autoSwitchOffDisable = 0 } = chip.part;
  if (faults === "test" && value & FAULTTEST) {
    throw new RangeError("MODE2's FAULTTEST bit would blank the outputs: run the fault test instead");
  }
  if (bus === "spi" && value & OCH & ~autoSwitchOffDisable) throw new RangeError("MODE2's bit 3 is reserved");
  if (!(value & EXP_EN) && needsExponentialCurve(chip))
    throw new RangeError(
      "MODE2's EXP_EN bit must stay set, or a gradation group would exceed the current limit",
    );
  return value & (DMBLNK | OCH | autoSwitchOffDisable | (hasGradation ? EXP_EN : 0));
}

/** Returns the value as the shadow must hold it, without bits that are read-only or clear themselves. */
export function checkWrite(chip: ChipState, register: Register, value: number): number {
  const { name, number } = register;
  const { map, maxOutputDelayNs } = chip.part;
  checkInteger("value", value, 0, 255);
  if (number === MODE1) return checkMode1(chip, value);
  if (number === MODE2) return checkMode2(chip, value);
  if (number === map.offset) return checkInteger(name, value, 0, maxOutputDelayNs / DELAY_STEP_NS);
  if (name.startsWith("IREF")) {
    const most = maxGroupIref(chip.maxIref, name.startsWith("IREF_GRP") && isExponential(chip));
    if (value > most)
      throw new RangeError(`${name} must be at most ${most}, the current limit, not ${value}`);
  }
  if (selectsGroup(register, value)) checkGroupAvailable(chip);
  if (name.includes("ADR")) return checkInteger(name, value, 2, 255) & 0xfe;
  return name.startsWith("STEP_TIME") ? value & 0x7f : value;
}

/** Puts a checked value into one of the bank's buffers, as the chip would. */
export function storeRegister(chip: ChipState, buffer: Uint8Array, register: number, value: number): void {
  const { map, channels } = chip.part;
  if (register < map.pwmAll) {
    buffer[chip.base + register] = value;
  } else {
    const at = chip.base + (register === map.pwmAll ? map.pwm : map.iref);
    buffer.fill(value, at, at + channels);
  }
}

/** A start bit starts its group afresh, unless that group repeats and goes on repeating. */
function noteRestarts(chip: ChipState, gradation: GradationMap, register: number, value: number): void {
  const shift = 8 * (register - gradation.control);
  const before = controlWord(gradation, chip.bank.wanted, chip.base);
  const written = value << shift;
  const keepRepeating = before & (before << 1) & (written << 1);
  const restarts = chip.restarts ?? 0;
  chip.restarts = (restarts & ~(0xff << shift)) | (written & START_BITS & (restarts | ~keepRepeating));
}

export function stageWrite(chip: ChipState, register: Register, value: number): void {
  const checked = checkWrite(chip, register, value);
  const { gradation } = chip.part;
  if (gradation && isControlRegister(gradation, register.number))
    noteRestarts(chip, gradation, register.number, checked);
  storeRegister(chip, chip.bank.wanted, register.number, checked);
  chip.addWork(WRITE_MODES);
}
