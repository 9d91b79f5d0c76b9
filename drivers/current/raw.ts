/** Register writes by number that keep the shadow true, and refuse what would harm the chip or its LEDs. */
import { checkInteger } from "../common/check.js";
import type { Register } from "../common/part.js";
import type { Chip } from "./chip.js";
import { MODES } from "./chip.js";
import {
  AUTO_INCREMENT_RANGE,
  DMBLNK,
  EXP_EN,
  FAULTTEST,
  GRAD_CNTL,
  GROUP_ADDRESS_BITS,
  MODE1,
  MODE2,
  OCH,
  SLEEP,
  START_BITS,
} from "./part.js";

/** One step of the output delay: a cycle of the 8 MHz oscillator. */
export const DELAY_STEP_NS = 125;

export function groupNeedsReset(chip: Chip): RangeError {
  return new RangeError(`mode group needs a reset first, because ${chip.name} has slept`);
}

export function checkGroupAvailable(chip: Chip): void {
  if (chip.slept && !chip.resetPin) throw groupNeedsReset(chip);
}

/** Whether the write puts any channel into group mode. */
export function selectsGroup({ name }: Register, value: number): boolean {
  return name.startsWith("LEDOUT") && (value & (value >> 1) & 0x55) !== 0;
}

function checkMode1(chip: Chip, value: number): number {
  const onI2C = chip.part.bus === "i2c";
  if (onI2C && value & AUTO_INCREMENT_RANGE) {
    throw new RangeError("MODE1's auto-increment bits must stay 0, as the driver's bursts depend on them");
  }
  if (!onI2C && value & ~SLEEP) throw new RangeError("MODE1 has only its SLEEP bit; the rest are reserved");
  return value & (SLEEP | GROUP_ADDRESS_BITS);
}

function checkMode2(chip: Chip, value: number): number {
  const { bus, faults, hasGradation } = chip.part;
  if (faults === "test" && value & FAULTTEST) {
    throw new RangeError("MODE2's FAULTTEST bit would blank the outputs: run the fault test instead");
  }
  if (bus === "spi" && value & OCH) throw new RangeError("MODE2's bit 3 is reserved");
  return value & (DMBLNK | OCH | (hasGradation ? EXP_EN : 0));
}

/** Returns the value as the shadow must hold it, without bits that are read-only or clear themselves. */
export function checkWrite(chip: Chip, register: Register, value: number): number {
  const { name, number } = register;
  const { map, maxOutputDelayNs } = chip.part;
  checkInteger("value", value, 0, 255);
  if (number === MODE1) return checkMode1(chip, value);
  if (number === MODE2) return checkMode2(chip, value);
  if (number === map.offset) return checkInteger(name, value, 0, maxOutputDelayNs / DELAY_STEP_NS);
  if (name.startsWith("IREF") && value > chip.limit) {
    throw new RangeError(`${name} must be at most ${chip.limit}, the current limit, not ${value}`);
  }
  if (selectsGroup(register, value)) checkGroupAvailable(chip);
  if (name.includes("ADR")) return checkInteger(name, value, 2, 255) & 0xfe;
  return name.startsWith("STEP_TIME") ? value & 0x7f : value;
}

/** Puts a checked value into one of the bank's buffers, as the chip would. */
export function store(chip: Chip, buffer: Uint8Array, register: number, value: number): void {
  const { map, channels } = chip.part;
  if (register < map.pwmAll) {
    buffer[chip.base + register] = value;
  } else {
    const at = chip.base + (register === map.pwmAll ? map.pwm : map.iref);
    buffer.fill(value, at, at + channels);
  }
}

export function stageWrite(chip: Chip, register: Register, value: number): void {
  const checked = checkWrite(chip, register, value);
  if (chip.part.hasGradation && register.number === GRAD_CNTL) {
    const repeating = chip.wanted(GRAD_CNTL) & (chip.wanted(GRAD_CNTL) << 1) & (checked << 1);
    chip.restarts = checked & START_BITS & ((chip.restarts ?? 0) | ~repeating);
  }
  store(chip, chip.bank.wanted, register.number, checked);
  chip.need(MODES);
}
