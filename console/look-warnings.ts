/** What `check` says of lines that are valid, but will not look as they are meant to. */
import {
  channelOf,
  type EffectCue,
  isConstantCurrent,
  positionsIn,
  type ReadonlyShow,
  type ShowControls,
} from "../runner/index.js";

/** Notes each effect that needs dimming and reaches a chip that cannot dim. `lineNow` gives the line being read. */
export function watchForLostEffects(controls: ShowControls, lineNow: () => number): ReadonlySet<string> {
  const warnings = new Set<string>();
  controls.effects.onCue = (cue, { needsDimming }) => {
    // What `@` will stand for is not known.
    const warning = needsDimming && !cue.target.includes("@") && lostEffect(cue, controls.showState);
    if (warning) warnings.add(`line ${lineNow()}: ${warning}`);
  };
  return warnings;
}

function lostEffect({ effect, slots }: EffectCue, { rig }: ReadonlyShow): string | undefined {
  for (const slot of slots) {
    const chip = rig.skipped[channelOf(slot)] ? undefined : rig.wiring.chipAt(channelOf(slot));
    if (chip && !isConstantCurrent(chip.partTable))
      return (
        `${effect} will be steadily on at chip ${chip.name}, as a ${chip.part} only switches its pins; ` +
        "it can show blink, chase and wipe, and a steady level with set and engine=chip"
      );
  }
  return undefined;
}

export function* partlyPlacedLights({ rig }: ReadonlyShow): Iterable<string> {
  for (const { name, points, ledCount } of rig.lights) {
    const placed = points ? [...positionsIn(points)].length : ledCount;
    if (placed < ledCount)
      yield `light ${name} has positions for only ${placed} of its ${ledCount} LEDs, so it counts as a row`;
  }
}
