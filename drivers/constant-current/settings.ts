/** A driver's options and settings, and how they become a chip's first staged state. */
import { checkBoolean, checkOneOf, checkInteger, checkKeys, checkRange } from "../common/check.js";
import type { Driver, DriverOptions } from "../common/driver.js";
import { SharedPin } from "../common/pin.js";
import { stageCurve } from "../gradation/curve-change.js";
import type { DigitalOptions } from "../io.js";
import type { Bank } from "./bank.js";
import { MODE1, MODE2, OCH } from "./bits.js";
import { ChipState, WRITE_MODES } from "./chip-state.js";
import { NO_HOLDS } from "./gradation-map.js";
import type { ConstantCurrentPart } from "./part.js";
import { DELAY_STEP_NS } from "./register-writes.js";
import { irefForLimit } from "./units.js";

export interface ConstantCurrentOptions extends DriverOptions {
  /** The resistor on the REXT pin. */
  rextOhms: number;
  /** The most that a channel will ever get, and what each starts with. It is rounded down to an IREF step. */
  currentMicroamps: number;
  /** The pin that is wired to OE. It is held high until the chip is brought up. */
  oe?: DigitalOptions | SharedPin;
}

export interface Settings {
  /** The time between one output's switching on and the next's, to the nearest 125 ns. It starts at 1000. */
  outputDelayNs?: number;
  /** With the `oe` option: false darkens every output through the pin. */
  outputsEnabled?: boolean;
  /** On I²C: whether outputs change at the end of a write, as at first, or byte by byte. */
  changeOn?: "stop" | "ack";
  /** On I²C: the All Call address, or null for none, as at first. */
  allCallAddress?: number | null;
  /** On I²C: up to three more addresses to answer. There are none at first. */
  subAddresses?: readonly number[];
  /** On parts with gradation: the shape of every group's ramps. It starts linear. */
  gradationCurve?: "linear" | "exponential";
}

/** A register, its new bits and their mask. */
type Change = [register: number, value: number, mask?: number];

const ALL_IN_PWM_MODE = 0xaa;
const DEFAULT_DELAY_STEPS = 8;
const ALLCALL = 0x01;
const SUB1 = 0x08;
const SUB_BITS = 0x0e;

export function openChip(
  driver: Driver,
  part: ConstantCurrentPart,
  bank: Bank,
  location: number,
  options: ConstantCurrentOptions,
): ChipState {
  const { map, channels } = part;
  const limit = irefForLimit(part, options.currentMicroamps, options.rextOhms);
  if (options.oe && !part.hasOE) throw new TypeError(`oe cannot be used: the ${part.name} has no OE pin`);
  const chip = new ChipState(part, bank, driver, location, options.rextOhms);
  if (options.name !== undefined) chip.customName = options.name;
  bank.add(chip, limit, options.delay);
  try {
    if (options.oe) chip.oe = SharedPin.attach(options.oe, chip);
    if (options.reset) chip.resetPin = SharedPin.attach(options.reset, chip);
  } catch (error) {
    closeChip(chip, bank);
    throw error;
  }

  const wanted = bank.wanted.subarray(chip.base);
  wanted
    .fill(ALL_IN_PWM_MODE, map.ledOut, map.ledOut + (channels >> 2))
    .fill(limit, map.iref, map.iref + channels);
  wanted[MODE2] = part.autoSwitchOffDisable ?? 0;
  wanted[map.groupPwm] = 255;
  wanted[map.offset] = DEFAULT_DELAY_STEPS;
  if (part.hasGradation) wanted[part.resetMarker] = NO_HOLDS;
  if (map.subAddress) {
    wanted.fill(part.groupAddresses[1] << 1, map.subAddress, map.subAddress + 3);
    wanted[map.subAddress + 3] = part.groupAddresses[0] << 1;
  }
  return chip;
}

export function closeChip(chip: ChipState, bank: Bank): void {
  chip.oe?.detach(chip);
  chip.resetPin?.detach(chip);
  bank.remove(chip);
}

function addressChanges(first: number, { allCallAddress, subAddresses }: Settings): Change[] {
  const changes: Change[] = [];
  if (allCallAddress === null) {
    changes.push([MODE1, 0, ALLCALL]);
  } else if (allCallAddress !== undefined) {
    changes.push([first + 3, checkInteger("allCallAddress", allCallAddress, 1, 127) << 1]);
    changes.push([MODE1, ALLCALL, ALLCALL]);
  }
  if (subAddresses === undefined) return changes;
  checkInteger("subAddresses.length", subAddresses.length, 0, 3);
  changes.push([MODE1, 0, SUB_BITS]);
  // SUBADR1 is used last, so that MODE1 never equals its reset value and a reset always shows.
  subAddresses.forEach((address, index) => {
    const subIndex = 2 - index;
    changes.push([first + subIndex, checkInteger("subAddresses", address, 1, 127) << 1]);
    changes.push([MODE1, SUB1 >> subIndex, SUB1 >> subIndex]);
  });
  return changes;
}

export function configure(chip: ChipState, settings: Settings): void {
  const { map, maxOutputDelayNs, gradation } = chip.part;
  const known = ["outputDelayNs"];
  if (chip.oe) known.push("outputsEnabled");
  if (map.subAddress) known.push("changeOn", "allCallAddress", "subAddresses");
  if (gradation) known.push("gradationCurve");
  checkKeys(settings, known);

  const { outputDelayNs, outputsEnabled, changeOn, gradationCurve } = settings;
  const changes = map.subAddress ? addressChanges(map.subAddress, settings) : [];
  if (outputDelayNs !== undefined) {
    const steps = checkRange("outputDelayNs", outputDelayNs, 0, maxOutputDelayNs) / DELAY_STEP_NS;
    changes.push([map.offset, Math.round(steps)]);
  }
  if (changeOn !== undefined)
    changes.push([MODE2, checkOneOf("changeOn", changeOn, ["stop", "ack"]) * OCH, OCH]);
  if (gradationCurve !== undefined) checkOneOf("gradationCurve", gradationCurve, ["linear", "exponential"]);
  if (outputsEnabled !== undefined) {
    chip.outputsDisabled = !checkBoolean("outputsEnabled", outputsEnabled);
    chip.addWork(WRITE_MODES);
  }
  for (const change of changes) chip.stage(...change);
  if (gradation && gradationCurve) stageCurve(chip, gradation, gradationCurve === "exponential");
}
