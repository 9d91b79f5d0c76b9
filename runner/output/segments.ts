/** Describes the outputs to the kernel, as segments of adjacent channels that are set up alike. */
import { allChannelsOf, type Device } from "./device.js";

/** Appends a row for each of the device's segments. Skipped channels are in none. */
export function appendSegments(rows: number[], device: Device): void {
  const { chip, skipped } = device;
  const { channels } = chip.partTable;
  const { dutyOffset, gainOffset, maxDuty, maxGain, gainStep, deepDimming } = device.layout;
  // A bit for each channel that differs from the next one, or is the last.
  const changes = (skipped ^ (skipped >> 1)) | (deepDimming ^ (deepDimming >> 1));
  let lastChannels = (changes & allChannelsOf(chip)) | (1 << (channels - 1));
  for (let start = 0; lastChannels; lastChannels &= lastChannels - 1) {
    const end = 32 - Math.clz32(lastChannels & -lastChannels);
    const deep = (deepDimming >> start) & 1;
    if (!((skipped >> start) & 1))
      rows.push(
        chip.first + start,
        end - start,
        dutyOffset + start,
        gainOffset + start,
        maxDuty,
        maxGain,
        deep,
        gainStep,
      );
    start = end;
  }
}
