/** What is known to be wrong, and what cannot be known. */
import type { LedFault } from "../events.js";
import { channelsWith, LED_FAULTS } from "../health/fault-record.js";
import { channelsText, MOST_NAMED_SINGLY } from "../health/led-names.js";
import { allChannelsOf, countBits, type Device, type LedSensor } from "../output/device.js";
import type { Chip } from "../rig/chip.js";
import { deviceOf, type Subsystems, type SlicedReport } from "./subsystems.js";
import { chipHealth, type ChipHealth } from "./status.js";

export interface FaultyLed {
  readonly channel: string;
  readonly light?: string;
  readonly state: LedFault;
  readonly switchedOff: boolean;
  /** Only where `channel` names several. */
  readonly count?: number;
}

export interface FaultyChip {
  readonly name: string;
  readonly state: ChipHealth;
  readonly reason?: string;
}

export interface UnjudgedChannels {
  readonly channels: string;
  readonly reason: string;
}

export interface Faults {
  readonly leds: FaultyLed[];
  readonly chips: FaultyChip[];
  readonly unjudged: UnjudgedChannels[];
}

export const cannotDetectText = ({ part }: Chip): string => `a ${part} cannot detect faults`;

/** In the order of their channels. With `asRanges`, many LEDs of a chip that are in one state make one entry. */
export function* faultyLeds({ leds, ledNames }: Subsystems, asRanges: boolean): SlicedReport<FaultyLed> {
  const records = leds.records.slice().sort((a, b) => a.sensor.chip.first - b.sensor.chip.first);
  for (const { sensor, open, short } of records) {
    const { chip, switchedOff: offMask = 0 } = sensor;
    for (let left = open | short; left;) {
      const bit = left & -left;
      const state = LED_FAULTS.find((fault) => channelsWith(fault, { open, short }) & bit) as LedFault;
      const switchedOff = (offMask & bit) !== 0;
      const alike = channelsWith(state, { open, short }) & (switchedOff ? offMask : ~offMask);
      const count = asRanges ? countBits(alike) : 1;
      left &= count > MOST_NAMED_SINGLY ? ~alike : ~bit;
      if (count > MOST_NAMED_SINGLY) yield { channel: channelsText(chip, alike), state, switchedOff, count };
      else yield { ...ledNames.nameOf(chip, 31 - Math.clz32(bit)), state, switchedOff };
    }
    yield undefined;
  }
}

export function* faultyChips(chips: readonly Chip[], subsystems: Subsystems): SlicedReport<FaultyChip> {
  for (const chip of chips) {
    const device = deviceOf(subsystems, chip);
    const state = chipHealth(device);
    yield state === "ok"
      ? undefined
      : { name: chip.name, state, reason: state === "lost" ? device?.trouble : undefined };
  }
  for (const { chip } of subsystems.hardware.removed.list)
    yield { name: chip.name, state: "lost", reason: "it was removed, and may still be lit" };
}

/** Why a chip can judge none of its channels now, if that is so. */
function whyBlind(device: Device, { driver: { part } }: LedSensor): string | undefined {
  if (chipHealth(device) !== "ok") return `the chip is ${chipHealth(device)}`;
  if (part.faults === "test") return 'tested only by "faults test", which blanks the outputs for a moment';
  if (!device.readable) return "SDO is not wired";
  const { maxFaultRextOhms } = part;
  return (device.chip.rextOhms ?? 0) > maxFaultRextOhms
    ? `rext is above ${maxFaultRextOhms / 1000}k`
    : undefined;
}

/** Masks of channels, each with the reason why they cannot be judged. */
function unjudgedMasks(device: Device): [number, string][] {
  const all = allChannelsOf(device.chip);
  const sensor = device.ledSensor;
  if (!sensor) return [[all, cannotDetectText(device.chip)]];
  const blindness = whyBlind(device, sensor);
  if (blindness) return [[all, blindness]];
  const { driver, switchedOff = 0, gradating = 0 } = sensor;
  const unjudged = all & ~driver.judgeableChannels() & ~switchedOff & ~gradating;
  const lit = unjudged && driver.litChannels(unjudged);
  return [
    [unjudged & ~lit, "off at present"],
    [lit, "too dim at present"],
    [gradating & ~switchedOff, "the chip's engine is changing their current"],
    [switchedOff, 'switched off until "faults test"'],
  ];
}

export function* unjudgedChannels(subsystems: Subsystems): SlicedReport<UnjudgedChannels> {
  for (const { chip } of subsystems.hardware.devices) {
    const device = deviceOf(subsystems, chip);
    for (const [mask, reason] of device ? unjudgedMasks(device) : []) {
      const inUse = mask & ~(device?.skipped ?? 0);
      if (inUse) yield { channels: channelsText(chip, inUse), reason };
    }
    yield undefined;
  }
}
