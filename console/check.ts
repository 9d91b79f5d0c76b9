/** Checks a show file without any hardware. */
import type { Pinout } from "../runner/board.js";
import { Director } from "../runner/director.js";
import type { EffectFunction } from "../runner/looks/own-effect.js";
import { busyMs } from "../runner/output/bus-load.js";
import { fullMicroamps } from "../runner/rig/chip.js";
import { isConstantCurrent } from "../runner/rig/parts.js";
import type { ShowState } from "../runner/show-state.js";
import { type ShowError, FileReader } from "./language/file-reader.js";

export type { ShowError };

export interface CheckResult {
  readonly faults: ShowError[];
  readonly warnings: string[];
  /** With every constant-current channel that is in use at 100 %, and no limit. */
  readonly worstCaseMicroamps: number;
  /** Infinity if the show sets none. */
  readonly limitMicroamps: number;
  /** Where the file turns into a script, if it does. */
  readonly firstLiveLine?: number;
}

function worstCase({ rig }: ShowState): number {
  return rig.wiring.chips.reduce((sum, chip) => sum + rig.usedChannels(chip) * fullMicroamps(chip), 0);
}

/** Transfers take turns, so it is the buses' sum that must fit in a frame. */
function overload({ rig: { wiring }, fps }: ShowState): string[] {
  const loads = [...wiring.buses.values()].map((bus) => ({ bus, ms: busyMs(bus, wiring.chipsOn(bus.name)) }));
  const totalMs = loads.reduce((sum, { ms }) => sum + ms, 0);
  if (totalMs <= 1000 / fps) return [];
  const shares = loads
    .filter(({ ms }) => ms > 0)
    .map(({ bus, ms }) => `bus ${bus.name} needs ${ms.toFixed(1)}ms`);
  return [
    `when every channel changes, ${shares.join(" and ")} a frame, so the frame rate will drop from ${fps} to ` +
      `${Math.floor(1000 / totalMs)} or less; raise hz=, lower fps, or use dimming=pwm`,
  ];
}

function blindChips({ rig }: ShowState): string[] {
  return rig.wiring.chips
    .filter(
      ({ partTable, rextOhms = 0 }) => isConstantCurrent(partTable) && rextOhms > partTable.maxFaultRextOhms,
    )
    .map(({ name }) => `chip ${name} cannot detect faulty LEDs with rext above 3k`);
}

export function checkShow(
  lines: Iterable<string>,
  pinout: Pinout,
  effects: Readonly<Record<string, EffectFunction>> = {},
): CheckResult {
  const director = new Director(pinout);
  for (const [name, effect] of Object.entries(effects)) director.addEffect(name, effect);
  const { faults, firstLiveLine } = new FileReader(director).read(lines);
  const { showState } = director;
  return {
    faults,
    warnings: [...overload(showState), ...blindChips(showState)],
    worstCaseMicroamps: worstCase(showState),
    limitMicroamps: showState.limitMicroamps,
    firstLiveLine,
  };
}
