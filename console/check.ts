/** Checks a show file without any hardware. */
import {
  boardWarnings,
  busyMs,
  type EffectFunction,
  fullMicroamps,
  isConstantCurrent,
  type Pinout,
  type ReadonlyShow,
  ShowControls,
} from "../runner/index.js";
import { type ShowError, FileReader } from "./language/file-reader.js";
import { partlyPlacedLights, watchForLostEffects } from "./look-warnings.js";

export type { ShowError };

export interface CheckResult {
  /** The errors in the file. They have nothing to do with the faults of LEDs and chips. */
  readonly faults: ShowError[];
  readonly warnings: string[];
  /** What the board accepts but cannot truly give. It loads such a show, and warns. */
  readonly boardWarnings: ShowError[];
  /** With every constant-current channel that is in use at 100 %, and no limit. */
  readonly worstCaseMicroamps: number;
  /** Infinity if the show sets none. */
  readonly limitMicroamps: number;
  /** Where the file turns into a script, if it does. */
  readonly firstLiveLine?: number;
}

function worstCase({ rig }: ReadonlyShow): number {
  return rig.wiring.chips.reduce((sum, chip) => sum + rig.usedChannels(chip) * fullMicroamps(chip), 0);
}

/** Transfers take turns, so it is the buses' sum that must fit in a frame. */
function overload({ rig: { wiring }, fps }: ReadonlyShow): string[] {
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

function blindChips({ rig }: ReadonlyShow): string[] {
  return rig.wiring.chips.flatMap(({ name, partTable, rextOhms = 0 }) =>
    isConstantCurrent(partTable) && rextOhms > partTable.maxFaultRextOhms
      ? `chip ${name} cannot detect faulty LEDs with rext above ${partTable.maxFaultRextOhms / 1000}k`
      : [],
  );
}

/** No country's clocks are this far from its sun. */
const MOST_HOURS_FROM_SUN = 3.5;

function* timetableDoubts({ timetable, rig }: ReadonlyShow): Iterable<string> {
  if (!timetable) return;
  const { rules, location, zone } = timetable;
  if (rules.length > 0 && !rig.wiring.clockChip)
    yield "there is no rtc, so after a power cut the at rules wait until the time is set again";
  const hours = Math.abs((location?.longitude ?? 0) / 15 - (zone?.offsetMinutes ?? 0) / 60);
  if (location && hours > MOST_HOURS_FROM_SUN && hours < 24 - MOST_HOURS_FROM_SUN)
    yield "the zone does not suit the location: give the zone, and the latitude first; west is negative";
}

export function checkShow(
  lines: Iterable<string>,
  pinout: Pinout,
  effects: Readonly<Record<string, EffectFunction>> = {},
): CheckResult {
  const controls = ShowControls.withoutHardware(pinout);
  for (const [name, effect] of Object.entries(effects)) controls.addEffect(name, effect);
  let lineNow = 0;
  const lostEffects = watchForLostEffects(controls, () => lineNow);
  const reader = new FileReader(controls, (line) => (lineNow = line)).read(lines);
  const { faults, firstLiveLine } = reader;
  const { showState } = controls;
  return {
    faults,
    warnings: [
      ...overload(showState),
      ...blindChips(showState),
      ...timetableDoubts(showState),
      ...lostEffects,
      ...partlyPlacedLights(showState),
    ],
    boardWarnings: boardWarnings(showState.rig, pinout).map(({ definition, reason }) => ({
      line: reader.lineOf(definition),
      message: reason,
    })),
    worstCaseMicroamps: worstCase(showState),
    limitMicroamps: showState.limitMicroamps,
    firstLiveLine,
  };
}
