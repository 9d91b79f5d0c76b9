/** Describes the outputs to the kernel, as runs of adjacent channels that are alike. */
import { currentForIref } from "../../drivers/design.js";
import type { Device } from "./device.js";

/** Each PCA9552 has a duty and a gain for each pin in a buffer of the runner's, as if they were registers. */
export const SWITCH_BYTES = 32;

type Row = [
  first: number,
  count: number,
  dutyAt: number,
  gainAt: number,
  topDuty: number,
  topGain: number,
  deep: number,
  step: number,
];

function wholeChip(device: Device, switchIndex: number): Row {
  const { first, partTable, rextOhms = 0, dimming } = device.chip;
  if (device.switches)
    return [
      first,
      partTable.channels,
      switchIndex * SWITCH_BYTES,
      switchIndex * SWITCH_BYTES + 16,
      255,
      1,
      0,
      0,
    ];
  const { pwmOffset, irefOffset, part, maxIref } = device.driver;
  const step = Math.ceil(currentForIref(16, rextOhms, part));
  return [
    first,
    partTable.channels,
    pwmOffset,
    irefOffset,
    part.maxLevel,
    maxIref,
    dimming === "pwm" ? 0 : 1,
    step,
  ];
}

/** Appends the device's runs. Skipped channels are in none, and a gradation keeps its channels' gain at the top. */
export function appendRuns(rows: number[], device: Device, switchIndex = 0): void {
  const row = wholeChip(device, switchIndex);
  const { skipped } = device;
  const gradating = device.switches ? 0 : (device.gradating ?? 0);
  if (!skipped && !gradating) return void rows.push(...row);

  const [first, count, dutyAt, gainAt, topDuty, topGain, deep, step] = row;
  const kindOf = (channel: number): number =>
    (skipped >> channel) & 1 ? -1 : (gradating >> channel) & 1 ? 0 : deep;
  for (let start = 0, end = 1; start < count; start = end++) {
    while (end < count && kindOf(end) === kindOf(start)) end++;
    if (kindOf(start) >= 0)
      rows.push(
        first + start,
        end - start,
        dutyAt + start,
        gainAt + start,
        topDuty,
        topGain,
        kindOf(start),
        step,
      );
  }
}
