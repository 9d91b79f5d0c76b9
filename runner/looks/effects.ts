/** The built-in effects. Each is one entry, and docs/effects.md says how to add one. */
import type { Draw, EffectCue } from "./cue.js";
import {
  drawBesideEngine,
  drawByLed,
  drawByPeriods,
  drawByPhase,
  drawCurrentRamp,
  drawSquareWave,
} from "./draw.js";
import { commonOptions, dutyOption, type EffectOption, seedOption } from "./effect-options.js";

export interface Effect {
  /** What one period looks like, for `help`. */
  readonly summary: string;
  readonly options: readonly EffectOption[];
  readonly draw: Draw<EffectCue>;
  /** Takes the place of `draw` under `engine=chip`. Only an effect that some chip can run has it. */
  readonly drawWithEngine?: Draw<EffectCue>;
}

/** Puts the common options ahead of the entry's own, and freezes it so that it can stay in flash. */
export function defineEffect(entry: Omit<Effect, "options"> & Partial<Pick<Effect, "options">>): Effect {
  return Object.freeze({ ...entry, options: Object.freeze([...commonOptions, ...(entry.options ?? [])]) });
}

export const builtInEffects: Readonly<Record<string, Effect>> = Object.freeze({
  blink: defineEffect({
    summary: "high, and then low",
    options: [dutyOption("the part of the period that is high")],
    draw: drawSquareWave,
    drawWithEngine: drawBesideEngine(drawSquareWave),
  }),
  breathe: defineEffect({
    summary: "smoothly up to high and back",
    draw: drawByPhase("breathe"),
    drawWithEngine: drawBesideEngine(drawCurrentRamp),
  }),
  chase: defineEffect({ summary: "each LED is high in turn", draw: drawByLed("chase") }),
  wave: defineEffect({ summary: "breathe, travelling along the target", draw: drawByPhase("wave") }),
  wipe: defineEffect({ summary: "each LED goes high in turn, and stays", draw: drawByLed("wipe") }),
  rainbow: defineEffect({ summary: "the hues, travelling along the target", draw: drawByPhase("rainbow") }),
  twinkle: defineEffect({
    summary: "LEDs breathe at random",
    options: [dutyOption("the chance that an LED breathes in a period"), seedOption],
    draw: drawByPeriods("twinkle"),
  }),
  flicker: defineEffect({
    summary: "each LED dips like a flame",
    options: [seedOption],
    draw: drawByPeriods("flicker"),
  }),
});
