import type { Board } from "../board.js";
import type { Engines } from "../engines/engines.js";
import type { LedNames } from "../health/led-names.js";
import type { LedWatch } from "../health/led-watch.js";
import type { Inputs } from "../inputs/inputs.js";
import type { Device } from "../output/device.js";
import type { Hardware } from "../output/hardware.js";
import type { Output } from "../output/output.js";
import type { Chip } from "../rig/chip.js";
import type { Pacer } from "../schedule/pacer.js";

/** The objects of a runner from which its reports are made. */
export interface Subsystems {
  readonly board: Board;
  readonly hardware: Hardware;
  readonly output: Output;
  readonly engines: Engines;
  readonly leds: LedWatch;
  readonly ledNames: LedNames;
  readonly inputs: Inputs;
  readonly pacer: Pacer;
}

/** A report that comes in slices, each short enough to fit between two frames. An undefined entry is only a pause. */
export type SlicedReport<Entry> = Iterable<Entry | undefined>;

export function collect<Entry>(report: SlicedReport<Entry>): Entry[] {
  const entries: Entry[] = [];
  for (const entry of report) if (entry !== undefined) entries.push(entry);
  return entries;
}

/** Undefined if the chip could not be opened, or has left the rig since a report began. */
export function deviceOf({ output }: Subsystems, chip: Chip): Device | undefined {
  const device = output.deviceAt(chip.first);
  return device?.chip.name === chip.name ? device : undefined;
}
