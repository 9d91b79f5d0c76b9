import { cycleLengthOf, hasLength, stepLengthMs } from "../looks/lengths.js";
import type { Look, Show, Step } from "../looks/look.js";
import type { TimeSlice } from "../schedule/time-slice.js";
import type { Canvas } from "./canvas.js";
import { ClipPlayback } from "./clip-playback.js";
import { interruptFade } from "./fade-start.js";
import { Fade } from "./fade.js";
import { Crossfade, type Picture, ScenePlayback, type CoverageVisitor } from "./pictures.js";
import { AS_DEFINED, noteStoppedEffects, placeCues, type Placement, placeWithin } from "./placement.js";
import type { PlayContext } from "./play-context.js";
import { Sequence } from "./sequence.js";
import { InnerClock, type PlaybackClock } from "./show-clock.js";

/** Two ends that are this close are one moment. Only rounding has parted them. */
const SAME_MOMENT_MS = 1e-6;
/** What a show within another takes on a board. */
const INNER_SHOW_BYTES = 1024;

/** A scene plays as a show of one step that never ends, and a clip as one of a step of its length. */
function asShow(look: Look, repeat: number | undefined): Show {
  if (look.kind === "show") return repeat === undefined || !hasLength(look) ? look : { ...look, repeat };
  const holdMs = look.kind === "clip" ? look.lengthMs : Infinity;
  const steps = [{ look, fadeMs: 0, holdMs, ease: "linear" }];
  return { kind: "show", name: look.name, steps, repeat: repeat ?? 1, order: "forward", then: "stay" };
}

/** A typed seed is spread out, because a shuffle also uses the seeds that follow its own. */
function shuffleSeed({ seed }: Show, seedOfMoment: number, { random }: PlayContext): number {
  return seed === undefined ? (seedOfMoment + (random?.entropy?.() ?? 0)) | 0 : seed << 12;
}

export interface PlaybackOptions {
  readonly placement: Placement;
  /** For a shuffle. */
  readonly seed: number;
  readonly repeat?: number;
  /** The index of the step to begin with. */
  readonly firstStep?: number;
  /** 1 for the outermost show, and one more for each show within another. */
  readonly depth: number;
}

/**
 * One playing of a look. Its times are positions of its clock. The first step's fade belongs to whatever plays it: a
 * track, or the show around it. Making a step throws a RangeError if the board has no room for it.
 */
export class ShowPlayback implements Picture {
  readonly look: Look;
  readonly clock: PlaybackClock;
  readonly sequence: Sequence;
  /** What the present step shows. */
  content: ScenePlayback | ClipPlayback | ShowPlayback;
  /** The same, if it is a show. */
  declare inner: ShowPlayback | undefined;
  /** The fade from the step before. */
  crossfade: Crossfade | undefined;
  /** Where the present step began, and where it ends. */
  startMs = 0;
  endMs: number;
  /** Whether it has come to its end and stays there. */
  declare finished?: true;
  readonly #context: PlayContext;
  readonly #depth: number;
  #placement: Placement;

  constructor(look: Look, clock: PlaybackClock, context: PlayContext, options: PlaybackOptions) {
    this.look = look;
    this.clock = clock;
    this.#context = context;
    this.#depth = options.depth;
    this.#placement = options.placement;
    const show = asShow(look, options.repeat);
    const seed = show.order === "shuffle" ? shuffleSeed(show, options.seed, context) : options.seed;
    this.sequence = new Sequence(show, seed, options.firstStep);
    this.content = this.makeContent(0);
    this.endMs = stepLengthMs(this.sequence.step);
  }

  /** What it paints now, without the shows that would only hand the call on. */
  get picture(): Picture {
    return this.crossfade ?? this.inner?.picture ?? this.content;
  }

  /** The scene or clip of the innermost show. */
  get leaf(): ScenePlayback | ClipPlayback {
    return this.inner?.leaf ?? (this.content as ScenePlayback | ClipPlayback);
  }

  get moving(): boolean {
    return this.picture.moving;
  }

  get fading(): boolean {
    return this.crossfade !== undefined || (this.inner?.fading ?? false);
  }

  /** The fade into the present step. A show fades in over the longer of its step's fade and its own first one. */
  get fadeIn(): Pick<Step, "fadeMs" | "ease" | "mix"> {
    const { step } = this.sequence;
    if (!this.inner) return step;
    const { fadeMs, ease, mix } = this.inner.fadeIn;
    const innerMs = fadeMs / (step.speed ?? 1);
    return innerMs > step.fadeMs ? { fadeMs: innerMs, ease, mix } : step;
  }

  /** When a step, a fade or a scene's counted effects next end, here or in a show within, in the runner's time. */
  get dueMs(): number {
    const { crossfade, endMs } = this;
    const ownMs = this.clock.when(crossfade && crossfade.fade.endMs < endMs ? crossfade.fade.endMs : endMs);
    const innerMs = this.content instanceof ClipPlayback ? undefined : this.content.dueMs;
    return innerMs === undefined ? ownMs : Math.min(ownMs, innerMs);
  }

  /**
   * This show or the one within it whose step ends first. Where they end together, a show that sets its step's length
   * gets to its last step first, and one that only fills a hold does not begin again.
   */
  get nextToStep(): ShowPlayback {
    const inner = this.inner?.nextToStep;
    if (!inner) return this;
    const leadMs = this.clock.when(this.endMs) - inner.clock.when(inner.endMs);
    return leadMs > (this.sequence.step.holdMs > 0 ? SAME_MOMENT_MS : -SAME_MOMENT_MS) ? inner : this;
  }

  /** Starts the sequence's present step at `startMs`, fading from a picture, or with no fade of its own. */
  enterStep(startMs: number, from: Picture | undefined): void {
    this.content = this.makeContent(startMs, this.content);
    this.startMs = startMs;
    this.endMs = startMs + stepLengthMs(this.sequence.step);
    this.crossfade = undefined;
    if (!from) return;
    const { fadeMs, ease, mix } = this.fadeIn;
    if (fadeMs > 0)
      this.crossfade = new Crossfade(
        from,
        this.content,
        new Fade(this.clock, startMs, fadeMs, ease, mix),
        this.#depth,
      );
  }

  /** Goes on to the next step, as the present one ends at `whenMs`. Returns false if there is none. */
  takeStep(whenMs: number, lateMs: number): boolean {
    const skippedMs = this.sequence.next(lateMs);
    if (skippedMs === undefined) return false;
    const { step } = this.sequence;
    const mayFade = step.fadeMs > 0 || step.look.kind === "show";
    const snapshot = mayFade && this.fading ? interruptFade(this.picture, this.#context, whenMs) : undefined;
    this.enterStep(this.endMs + skippedMs, mayFade ? (snapshot ?? this.leaf) : undefined);
    return true;
  }

  /** Stays on what it shows at `whenMs`. The effects of a scene run on. */
  finish(whenMs: number): void {
    this.finished = true;
    this.endMs = Infinity;
    this.inner?.finish(whenMs);
    if (this.content instanceof ClipPlayback) this.content.halt(this.clock.at(whenMs));
  }

  dropEndedFades(nowMs: number): void {
    if (this.crossfade && this.crossfade.fade.dueMs <= nowMs) this.crossfade = undefined;
    if (this.content instanceof ScenePlayback) this.content.restIfDue(nowMs);
    else this.inner?.dropEndedFades(nowMs);
  }

  /** In a step with no end: the first position from `positionMs` where its fade and its slowest period are done. */
  restingPoint(positionMs: number): number {
    const { look, fadeMs, speed = 1 } = this.sequence.step;
    const periodMs = (this.finished && look.kind !== "scene" ? 0 : slowestPeriodOf(look)) / speed;
    const passedMs = Math.max(positionMs - this.startMs, fadeMs);
    return this.startMs + (periodMs ? Math.max(1, Math.ceil(passedMs / periodMs)) * periodMs : passedMs);
  }

  /** Makes the present step follow the rig and its scene, as they are defined now. */
  refresh(placement: Placement, nowMs: number): void {
    this.#placement = placement;
    const { content, clock } = this;
    const { step } = this.sequence;
    const place = placeWithin(placement, step, this.#context);
    if (content instanceof ShowPlayback) content.refresh(place, nowMs);
    else if (content instanceof ClipPlayback) {
      this.content = new ClipPlayback(content.clip, clock, content.startMs, place, this.#context);
      if (this.finished) this.content.halt(clock.at(nowMs));
    } else if (step.look.kind === "scene" && content.scene !== step.look) {
      noteStoppedEffects(content.scene.cues, step.look);
      content.scene.cues = placeCues(step.look, place, this.#context);
      content.scene.restsAfterMs = step.look.restsAfterMs;
    }
  }

  paint(canvas: Canvas, levels: Uint16Array, nowMs: number, limit?: TimeSlice): void {
    (this.crossfade ?? this.content).paint(canvas, levels, nowMs, limit);
  }

  visitCoverage(visitor: CoverageVisitor, solid: boolean): void {
    this.picture.visitCoverage(visitor, solid);
  }

  // A method with # would take RAM in every instance.
  private makeContent(startMs: number, before?: Picture): ShowPlayback["content"] {
    const context = this.#context;
    const { step } = this.sequence;
    const { look, speed } = step;
    const inherits = step.on === undefined && step.level === undefined;
    const placement = inherits ? this.#placement : placeWithin(this.#placement, step, context);
    if (this.inner) this.inner = undefined;
    if (look.kind === "scene") {
      const scene =
        placement === AS_DEFINED
          ? look
          : { name: look.name, cues: placeCues(look, placement, context), restsAfterMs: look.restsAfterMs };
      return speed === undefined
        ? new ScenePlayback(scene, this.clock, startMs)
        : new ScenePlayback(scene, new InnerClock(this.clock, startMs, speed), 0);
    }
    if (look === this.look && look.kind === "clip")
      return new ClipPlayback(
        look,
        this.clock,
        startMs,
        placement,
        context,
        before as ClipPlayback | undefined,
      );

    const depth = this.#depth + 1;
    const { canvas, memory } = context;
    const needsScratch = look.kind === "show" && canvas.scratch.length <= depth;
    memory.takeSmall(INNER_SHOW_BYTES + (needsScratch ? canvas.levels.byteLength : 0));
    if (needsScratch) canvas.scratch.push(new Uint16Array(canvas.levels.length));
    const seed = (this.sequence.seed + startMs + 1) | 0;
    const options = { placement, seed, repeat: step.holdMs > 0 ? Infinity : undefined, depth };
    return (this.inner = new ShowPlayback(
      look,
      new InnerClock(this.clock, startMs, speed ?? 1),
      context,
      options,
    ));
  }
}

/** The period of a scene's slowest effect, or the cycle of another look. It is 0 if there is none. */
function slowestPeriodOf(look: Look): number {
  if (look.kind === "scene")
    return look.cues.reduce((most, cue) => Math.max(most, cue.effect ? cue.periodMs : 0), 0);
  const cycleMs = cycleLengthOf(look);
  return cycleMs < Infinity ? cycleMs : 0;
}
