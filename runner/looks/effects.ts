/** The built-in effects. Each is one entry, and docs/effects.md says how to add one. */
import type { Draw, EffectCue } from "./cue.js";
import {
  drawBesideEngine,
  drawByLed,
  drawByLedAndBack,
  drawByPeriods,
  drawByPhase,
  drawByPhaseAndBack,
  drawComet,
  drawCurrentRamp,
  drawSquareWave,
} from "./draw.js";
import {
  bounceOption,
  commonOptions,
  dutyOption,
  type EffectOption,
  firePaletteOption,
  planeAlongOption,
  seedOption,
  spreadOption,
  tailOption,
  widthOption,
} from "./effect-options.js";

export interface Effect {
  /** What one period looks like, for `help`. */
  readonly summary: string;
  readonly options: readonly EffectOption[];
  readonly draw: Draw<EffectCue>;
  /** Takes the place of `draw` under `bounce=on`, unless `draw` reads that option itself. */
  readonly drawBouncing?: Draw<EffectCue>;
  /** Takes the place of `draw` under `engine=chip`. Only an effect that some chip can run has it. */
  readonly drawWithEngine?: Draw<EffectCue>;
  /** Whether a palette takes the place of `high` alone, as it does where the shape `laysPalette`. */
  readonly keepsLow?: true;
  /** Whether its shape reads both x and y. */
  readonly coversPlane?: true;
  /** Whether it is lost on a chip that only switches its pins. */
  readonly needsDimming?: true;
}

/**
 * Puts the common options ahead of the entry's own, and freezes it so that it can stay in flash. An option of its own
 * takes the place of a common one with the same key.
 */
export function defineEffect(entry: Omit<Effect, "options"> & Partial<Pick<Effect, "options">>): Effect {
  const byKey = new Map([...commonOptions, ...(entry.options ?? [])].map((option) => [option.key, option]));
  return Object.freeze({ ...entry, options: Object.freeze([...byKey.values()]) });
}

const wavesOption = spreadOption("the number of waves along the target");

export const builtInEffects: Readonly<Record<string, Effect>> = Object.freeze({
  blink: defineEffect({
    summary: "high, and then low",
    options: [dutyOption("the part of the period that is high")],
    draw: drawSquareWave,
    drawWithEngine: drawBesideEngine(drawSquareWave),
    keepsLow: true,
  }),
  breathe: defineEffect({
    summary: "smoothly up to high and back",
    draw: drawByPhase("breathe"),
    drawWithEngine: drawBesideEngine(drawCurrentRamp),
    needsDimming: true,
  }),
  chase: defineEffect({
    summary: "each LED is high in turn",
    options: [bounceOption, widthOption],
    draw: drawByLed("chase"),
    drawBouncing: drawByLedAndBack("chase"),
    keepsLow: true,
  }),
  wave: defineEffect({
    summary: "breathe, travelling along the target",
    options: [bounceOption, wavesOption],
    draw: drawByPhase("wave"),
    drawBouncing: drawByPhaseAndBack("wave"),
    needsDimming: true,
  }),
  wipe: defineEffect({
    summary: "each LED goes high in turn, and stays",
    options: [bounceOption],
    draw: drawByLed("wipe"),
    drawBouncing: drawByLedAndBack("wipe"),
    keepsLow: true,
  }),
  rainbow: defineEffect({
    summary: "the hues, or a palette, travelling along the target",
    options: [bounceOption, wavesOption],
    draw: drawByPhase("rainbow"),
    drawBouncing: drawByPhaseAndBack("rainbow"),
  }),
  twinkle: defineEffect({
    summary: "LEDs breathe at random",
    options: [dutyOption("the chance that an LED breathes in a period"), seedOption],
    draw: drawByPeriods("twinkle"),
    keepsLow: true,
  }),
  flicker: defineEffect({
    summary: "each LED dips like a flame",
    options: [seedOption],
    draw: drawByPeriods("flicker"),
    needsDimming: true,
  }),
  comet: defineEffect({
    summary: "a head with a fading tail runs along the target",
    options: [bounceOption, tailOption],
    draw: drawComet,
    keepsLow: true,
  }),
  noise: defineEffect({
    summary: "random clouds, smooth in space and time",
    options: [planeAlongOption, seedOption, wavesOption],
    draw: drawByPeriods("noise"),
    coversPlane: true,
    needsDimming: true,
  }),
  fire: defineEffect({
    summary: "flames that rise on a grid, or from the start of a row",
    options: [firePaletteOption, planeAlongOption, seedOption, spreadOption("more makes narrower flames")],
    draw: drawByPeriods("fire"),
    coversPlane: true,
    needsDimming: true,
  }),
});
