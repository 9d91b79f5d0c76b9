import { type Look, type Show, stepLengthMs } from "../looks/looks.js";
import type { TimeSlice } from "../schedule/time-slice.js";
import type { Canvas } from "./canvas.js";
import type { ShowClock } from "./show-clock.js";
import { Fade } from "./fade.js";
import { Crossfade, type Picture, ScenePlayback, type CoverageVisitor } from "./pictures.js";
import { Sequence } from "./sequence.js";

/** A scene plays as a show of one step that never ends. */
function asShow(look: Look): Show {
  if (look.kind === "show") return look;
  const steps = [{ scene: look, fadeMs: 0, holdMs: Infinity, ease: "linear" }];
  return { kind: "show", name: look.name, steps, repeat: 1, order: "forward", then: "stay" };
}

/** One playing of a show or scene. Its times are positions of its clock. The first step's fade is the layer's. */
export class ShowPlayback implements Picture {
  readonly look: Look;
  readonly clock: ShowClock;
  readonly sequence: Sequence;
  scenePlayback: ScenePlayback;
  /** The fade from the step before. */
  crossfade: Crossfade | undefined;
  /** Where the present step ends. */
  endMs: number;
  /** Whether it has come to its end and stays there. */
  finished = false;

  constructor(look: Look, clock: ShowClock, seed: number) {
    this.look = look;
    this.clock = clock;
    this.sequence = new Sequence(asShow(look), seed);
    this.scenePlayback = new ScenePlayback(this.sequence.step.scene, clock, 0);
    this.endMs = stepLengthMs(this.sequence.step);
  }

  get moving(): boolean {
    return (this.crossfade ?? this.scenePlayback).moving;
  }

  /** Starts the sequence's present step at `startMs`, fading from a picture, or with no fade of its own. */
  enterStep(startMs: number, from: Picture | undefined): void {
    const { step } = this.sequence;
    this.scenePlayback = new ScenePlayback(step.scene, this.clock, startMs);
    this.endMs = startMs + stepLengthMs(step);
    this.crossfade =
      from && step.fadeMs > 0
        ? new Crossfade(
            from,
            this.scenePlayback,
            new Fade(this.clock, startMs, step.fadeMs, step.ease),
            "step",
          )
        : undefined;
  }

  /** In a step with no end: the first position from `positionMs` where its fade and its slowest effect are done. */
  restingPoint(positionMs: number): number {
    const { scene, startMs } = this.scenePlayback;
    const periodMs = scene.cues.reduce((most, cue) => Math.max(most, cue.effect ? cue.periodMs : 0), 0);
    const passedMs = Math.max(positionMs - startMs, this.sequence.step.fadeMs);
    return startMs + (periodMs ? Math.max(1, Math.ceil(passedMs / periodMs)) * periodMs : passedMs);
  }

  paint(canvas: Canvas, levels: Uint16Array, nowMs: number, limit?: TimeSlice): void {
    (this.crossfade ?? this.scenePlayback).paint(canvas, levels, nowMs, limit);
  }

  visitCoverage(visitor: CoverageVisitor, solid: boolean): void {
    (this.crossfade ?? this.scenePlayback).visitCoverage(visitor, solid);
  }
}
