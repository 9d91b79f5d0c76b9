/** One copy of a look that plays on a layer, and the fade into or out of it. */
import { messageOf } from "../checks.js";
import type { Mix } from "../looks/easing.js";
import type { Look } from "../looks/look.js";
import { interruptFade } from "./fade-start.js";
import { Fade } from "./fade.js";
import { Crossfade, type Picture } from "./pictures.js";
import { AS_DEFINED, placeWithin } from "./placement.js";
import type { PlayContext } from "./play-context.js";
import { isInPlace, type PlayRequest, type Selection } from "./play-request.js";
import { ShowClock } from "./show-clock.js";
import { ShowPlayback } from "./show-playback.js";

export type StopPoint = "now" | "step" | "cycle";

/** A show that is this far behind, and still losing ground, gives up the time that it has lost. */
const LONGEST_LAG_MS = 1000;
/** The depth of the fade into or out of a whole track, which lies around those of its steps. */
const TRACK_FADE_DEPTH = 0;

/** What a fade between two steps takes on a board. */
const FADE_BYTES = 320;

/** There can be many tracks, so rare fields are only declared, and no method has a #: XS keeps those in each instance. */
export class Track {
  /** What a command or a rule asked for. `then` may have moved on from its look. */
  request: PlayRequest;
  /** Undefined once it is stopped, though it may still be fading out. */
  playback: ShowPlayback | undefined;
  /** What it paints, whether that moves, and when `advance` next has work. `settle` works them out after a change. */
  picture: Picture | undefined;
  moving = false;
  dueMs = Infinity;
  /** A stop that waits for the end of a step or cycle. In a step with no end, it waits for `positionMs`. */
  declare pendingStop: { at: StopPoint; fadeMs: number; mix?: Mix; positionMs: number } | undefined;
  /** Set when it has ended by itself, until that has been noted. */
  declare isDone: boolean | undefined;
  /** When its `for=` is over. */
  declare private endsAtMs: number | undefined;
  /** How far behind the last `advance` left the show. It is -1 once the user has been told that time is lost. */
  declare private lagMs: number | undefined;
  readonly #context: PlayContext;
  /** The fade into or out of the whole playback. A fade between two of its steps belongs to the playback. */
  #crossfade: Crossfade | undefined;

  /** Throws a RangeError if the board has no room for it. `outgoing` gives what it fades from, if it fades. */
  constructor(
    context: PlayContext,
    request: PlayRequest,
    speed: number,
    nowMs: number,
    outgoing: () => Picture | undefined,
  ) {
    this.#context = context;
    this.request = request;
    const look = context.looks.get(request.name);
    const playback = this.makePlayback(look, speed, nowMs, request.repeat, request.step);
    this.fadeInto(playback, request.fadeMs ?? 0, outgoing, request.mix);
    this.carryOn(request, nowMs);
  }

  get isPlaying(): boolean {
    return this.playback !== undefined;
  }

  get fading(): boolean {
    return this.#crossfade !== undefined || (this.playback?.fading ?? false);
  }

  /** The step, counted from 1, at which a show waits for `next`. */
  get waitingStep(): number | undefined {
    const { playback } = this;
    if (playback?.look.kind !== "show" || playback.finished || playback.endMs < Infinity) return undefined;
    return playback.sequence.index + 1;
  }

  plays(name: string): boolean {
    return this.playback !== undefined && (this.playback.look.name === name || this.request.name === name);
  }

  isSelected(selection: Selection): boolean {
    return (selection.name === undefined || this.plays(selection.name)) && isInPlace(this.request, selection);
  }

  /** Plays on under a new request. A stop that waits is taken back, and `for=` counts from now. */
  carryOn(request: PlayRequest, nowMs: number): void {
    this.request = request;
    if (this.pendingStop) this.pendingStop = undefined;
    if (request.forMs !== undefined || this.endsAtMs !== undefined)
      this.endsAtMs = request.forMs && nowMs + request.forMs;
    this.settle();
  }

  /** Plays a new form of the present look, at the same speed, and paused if that was. */
  restart(nowMs: number): void {
    if (!this.playback) return;
    const { look, clock } = this.playback;
    const repeat = look.name === this.request.name ? this.request.repeat : undefined;
    try {
      this.moveOn(look, nowMs, repeat);
    } catch (error) {
      this.giveUp(error, nowMs);
    }
    this.setPaused(clock.paused, nowMs);
  }

  /** Follows the rig and the scenes, as they are defined now. */
  refresh(nowMs: number): void {
    try {
      this.playback?.refresh(placeWithin(AS_DEFINED, this.request, this.#context), nowMs);
    } catch (error) {
      this.giveUp(error, nowMs);
    }
    this.settle();
  }

  stop(at: StopPoint, fadeMs: number, nowMs: number, mix?: Mix): void {
    const { playback } = this;
    if (at === "now") {
      const from = fadeMs > 0 ? this.outgoingPicture(nowMs) : undefined;
      this.#crossfade =
        from &&
        new Crossfade(
          from,
          undefined,
          new Fade(new ShowClock(nowMs), 0, fadeMs, "linear", mix),
          TRACK_FADE_DEPTH,
        );
      this.playback = undefined;
      if (this.pendingStop) this.pendingStop = undefined;
    } else if (playback) {
      this.pendingStop = { at, fadeMs, mix, positionMs: Infinity };
      this.placeStop(playback, playback.clock.at(nowMs));
    }
    this.settle();
  }

  /** Ends the present step of the outermost show now. */
  next(nowMs: number): void {
    const { playback } = this;
    if (!playback || playback.look.kind === "scene" || playback.finished) return;
    if (this.stopsAfterStep(playback))
      return this.stop("now", this.pendingStop?.fadeMs ?? 0, nowMs, this.pendingStop?.mix);
    try {
      if (playback.sequence.next(0) === undefined) this.finish(playback, nowMs);
      else this.enterStepEarly(playback, nowMs);
    } catch (error) {
      this.giveUp(error, nowMs);
    }
    this.settle();
  }

  setPaused(paused: boolean, nowMs: number): void {
    const crossfade = this.#crossfade;
    for (const clock of [this.playback?.clock, crossfade?.fade.clock, ...(crossfade?.from?.clocks ?? [])])
      clock?.root.change(nowMs, clock.root.speed, paused);
    this.settle();
  }

  setSpeed(speed: number, nowMs: number): void {
    const clock = this.playback?.clock.root;
    clock?.change(nowMs, speed, clock.paused);
    this.settle();
  }

  /** Takes the steps that are due, each at its own exact time, so that a late call stretches nothing. */
  advance(nowMs: number): void {
    try {
      for (let taken = 0; this.playback && this.takeDueStep(this.playback, nowMs, taken > 0); taken++) {
        this.settle();
        if (this.dueMs > nowMs) return;
      }
    } catch (error) {
      this.giveUp(error, nowMs);
    }
    this.dropEndedFades(nowMs);
    this.settle();
  }

  /** What a new fade starts from: the live scene, or a snapshot of a fade that it interrupts. */
  outgoingPicture(nowMs: number): Picture | undefined {
    const picture = this.#crossfade ?? this.playback?.picture;
    if (!picture || !this.fading) return picture;
    return interruptFade(picture, this.#context, nowMs) ?? this.playback?.leaf;
  }

  private settle(): void {
    const { playback, pendingStop } = this;
    const crossfade = this.#crossfade;
    const picture = (this.picture = crossfade ?? playback?.picture);
    this.moving = picture !== undefined && picture.moving;
    let dueMs = playback ? playback.dueMs : Infinity;
    if (crossfade) dueMs = Math.min(dueMs, crossfade.fade.dueMs);
    if (playback && pendingStop) dueMs = Math.min(dueMs, playback.clock.when(pendingStop.positionMs));
    this.dueMs = playback && this.endsAtMs !== undefined ? Math.min(dueMs, this.endsAtMs) : dueMs;
  }

  private makePlayback(
    look: Look,
    speed: number,
    nowMs: number,
    repeat?: number,
    step?: number,
  ): ShowPlayback {
    const context = this.#context;
    const placement = placeWithin(AS_DEFINED, this.request, context);
    const options = {
      placement,
      seed: nowMs | 0,
      repeat,
      firstStep: step && step - 1,
      depth: TRACK_FADE_DEPTH + 1,
    };
    return new ShowPlayback(look, new ShowClock(nowMs, speed), context, options);
  }

  /** The longer of the two fades counts, and it mixes light if either asks for that. */
  private fadeInto(
    playback: ShowPlayback,
    fadeMs: number,
    outgoing: () => Picture | undefined,
    mix?: Mix,
  ): void {
    const first = playback.fadeIn;
    const lengthMs = fadeMs > first.fadeMs ? fadeMs : first.fadeMs;
    const ease = fadeMs > first.fadeMs ? "linear" : first.ease;
    const fade = lengthMs > 0 && new Fade(playback.clock, 0, lengthMs, ease, mix ?? first.mix);
    this.#crossfade = fade ? new Crossfade(outgoing(), playback, fade, TRACK_FADE_DEPTH) : undefined;
    this.playback = playback;
    if (this.pendingStop) this.pendingStop = undefined;
  }

  /** Plays another look in place of the present one, at the same speed. */
  private moveOn(look: Look, nowMs: number, repeat?: number): void {
    const playback = this.makePlayback(look, this.playback?.clock.speed ?? 1, nowMs, repeat);
    this.fadeInto(playback, 0, () => this.outgoingPicture(nowMs));
  }

  /** Does the first thing that is due, if there is one and there is time. Returns whether it did. */
  private takeDueStep(playback: ShowPlayback, nowMs: number, isBehind: boolean): boolean {
    const { pendingStop, endsAtMs } = this;
    const mover = playback.inner ? playback.nextToStep : playback;
    const restMs = pendingStop && playback.clock.when(pendingStop.positionMs);
    let whenMs = mover.clock.when(mover.endMs);
    if (restMs !== undefined && restMs < whenMs) whenMs = restMs;
    if (endsAtMs !== undefined && endsAtMs < whenMs) whenMs = endsAtMs;
    if (whenMs > nowMs) return false;
    if (isBehind && this.#context.catchUp.isOver) {
      this.noteLag(playback, nowMs - whenMs);
      return false;
    }
    if (this.#crossfade ?? playback.crossfade ?? playback.inner) this.dropEndedFades(whenMs);
    if (whenMs === endsAtMs) this.end(this.request.fadeMs ?? 0, whenMs);
    else if (pendingStop && (whenMs === restMs || (mover === playback && this.stopsAfterStep(playback))))
      this.stop("now", pendingStop.fadeMs, whenMs, pendingStop.mix);
    else
      this.takeStep(playback, mover, whenMs, endsAtMs !== undefined && endsAtMs < nowMs ? endsAtMs : nowMs);
    return true;
  }

  /** `mover` is the playback, or a show within it. Whole cycles that would be over by `untilMs` are skipped. */
  private takeStep(playback: ShowPlayback, mover: ShowPlayback, whenMs: number, untilMs: number): void {
    for (let outer = playback; outer !== mover; outer = outer.inner ?? mover)
      untilMs = Math.min(untilMs, outer.clock.when(outer.endMs));
    const moved = mover.takeStep(whenMs, this.pendingStop ? 0 : mover.clock.at(untilMs) - mover.endMs);
    // The reserve of memory covers the fades of one look on each layer, but not those of many.
    if (mover.crossfade && this.request.started) this.#context.memory.takeSmall(FADE_BYTES);
    if (mover !== playback) return moved ? undefined : mover.finish(whenMs);
    if (!moved) this.finish(playback, whenMs);
    else if (this.pendingStop) this.placeStop(playback, playback.startMs);
  }

  private enterStepEarly(playback: ShowPlayback, nowMs: number): void {
    const positionMs = playback.clock.at(nowMs);
    const { fadeMs, ease, mix } = playback.sequence.step;
    const from = this.outgoingPicture(nowMs);
    this.#crossfade = undefined;
    if (playback.clock.paused && fadeMs > 0) {
      // The step's fade runs on a clock of its own, while the paused show waits at the start of the step's hold.
      playback.enterStep(positionMs - fadeMs, undefined);
      playback.endMs = Math.max(playback.endMs, positionMs + 1);
      const fade = new Fade(new ShowClock(nowMs, playback.clock.speed), 0, fadeMs, ease, mix);
      this.#crossfade = new Crossfade(from, playback, fade, TRACK_FADE_DEPTH);
    } else playback.enterStep(positionMs, from);
    this.placeStop(playback, positionMs);
  }

  private finish(playback: ShowPlayback, whenMs: number): void {
    const then = playback.look.kind === "show" ? playback.look.then : "stay";
    if (then !== "stop" && then !== "stay") this.moveOn(this.#context.looks.get(then), whenMs);
    else if (then === "stop" || this.request.started) this.end(0, whenMs);
    else playback.finish(whenMs);
  }

  private end(fadeMs: number, whenMs: number): void {
    this.stop("now", fadeMs, whenMs, this.request.mix);
    if (this.request.started || this.request.forMs !== undefined) this.isDone = true;
  }

  /** A step that cannot be made, as for want of memory, stops the track. */
  private giveUp(error: unknown, nowMs: number): void {
    if (!(error instanceof RangeError)) throw error;
    this.stop("now", 0, nowMs);
    this.#context.reportOverload(`${this.request.name} is stopped: ${messageOf(error)}`);
  }

  /** Steps that come faster than the board can take them would otherwise leave a backlog that never ends. */
  private noteLag(playback: ShowPlayback, lagMs: number): void {
    const { lagMs: lastLagMs = 0 } = this;
    const told = lastLagMs < 0;
    const losingGround = told || (lastLagMs > LONGEST_LAG_MS && lagMs > lastLagMs);
    this.lagMs = losingGround ? -1 : lagMs;
    if (!losingGround) return;
    playback.clock.root.delay(lagMs);
    if (!told)
      this.#context.reportOverload(
        `the steps of ${playback.look.name} come too fast for this board, so it runs slower`,
      );
  }

  private stopsAfterStep(playback: ShowPlayback): boolean {
    return this.pendingStop !== undefined && (this.pendingStop.at === "step" || playback.sequence.endsCycle);
  }

  private placeStop(playback: ShowPlayback, positionMs: number): void {
    if (this.pendingStop)
      this.pendingStop.positionMs =
        playback.endMs === Infinity ? playback.restingPoint(positionMs) : Infinity;
  }

  private dropEndedFades(nowMs: number): void {
    if (this.#crossfade && this.#crossfade.fade.dueMs <= nowMs) this.#crossfade = undefined;
    this.playback?.dropEndedFades(nowMs);
  }
}
