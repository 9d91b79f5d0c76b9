import type { Look, Looks } from "../looks/looks.js";
import type { Canvas } from "./canvas.js";
import { ShowClock } from "./show-clock.js";
import { Fade } from "./fade.js";
import { Crossfade, type Picture, Snapshot, ScenePlayback } from "./pictures.js";
import { ShowPlayback } from "./show-playback.js";

export type StopPoint = "now" | "step" | "cycle";

/** Bounds the catching up in one go, so that shows of tiny steps cannot lock the board. */
const MOST_STEPS_AT_ONCE = 2048;

/** One layer: what plays on it, and the fade into or out of that. */
export class Layer {
  /** Whether anything was ever played here. On a board, asking an empty layer costs a tenth of a millisecond. */
  everUsed = false;
  playback: ShowPlayback | undefined;
  /** What `play` started here, for `dump`. Rules and `then` leave it alone. */
  playedByCommand: string | undefined;
  /** What was played here last, which `then` may have moved on from. */
  lastPlayed: string | undefined;
  /** A stop that waits. In a step with no end, `positionMs` says for what. */
  pendingStop: { at: StopPoint; fadeMs: number; positionMs: number } | undefined;
  readonly #canvas: Canvas;
  readonly #looks: Looks;
  #crossfade: Crossfade | undefined;

  constructor(canvas: Canvas, looks: Looks) {
    this.#canvas = canvas;
    this.#looks = looks;
  }

  get picture(): Picture | undefined {
    return this.#crossfade ?? this.playback?.crossfade ?? this.playback?.scenePlayback;
  }

  /** The speed of what `play` started, while it plays. */
  get commandedSpeed(): number | undefined {
    return this.lastPlayed === this.playedByCommand ? this.playback?.clock.speed : undefined;
  }

  get isPlaying(): boolean {
    return this.playback !== undefined;
  }

  get fading(): boolean {
    return Boolean(this.#crossfade ?? this.playback?.crossfade);
  }

  /** When `advance` next has work. */
  get dueMs(): number {
    const { playback } = this;
    // A scene that has faded in has no end.
    if (playback?.endMs === Infinity && !playback.crossfade && !this.#crossfade && !this.pendingStop)
      return Infinity;
    const stepMs = playback
      ? Math.min(playback.clock.when(this.#endMs(playback)), playback.crossfade?.fade.dueMs ?? Infinity)
      : Infinity;
    return Math.min(stepMs, this.#crossfade?.fade.dueMs ?? Infinity);
  }

  plays(name: string): boolean {
    return this.playback !== undefined && (this.playback.look.name === name || this.lastPlayed === name);
  }

  play(look: Look, fadeMs: number, speed: number, nowMs: number): void {
    const playback = new ShowPlayback(look, new ShowClock(nowMs, speed), nowMs | 0);
    const first = playback.sequence.step;
    const fade = new Fade(
      playback.clock,
      0,
      Math.max(fadeMs, first.fadeMs),
      fadeMs > first.fadeMs ? "linear" : first.ease,
    );
    this.#crossfade = fade.endMs > 0 ? new Crossfade(this.#outgoing(nowMs), playback, fade, 0) : undefined;
    this.playback = playback;
    this.everUsed = true;
    this.pendingStop = undefined;
  }

  /** Plays a new form of the present show, at the same speed, and paused if that was. */
  restart(look: Look, nowMs: number): void {
    const { speed = 1, paused = false } = this.playback?.clock ?? {};
    this.play(look, 0, speed, nowMs);
    this.setPaused(paused, nowMs);
  }

  stop(at: StopPoint, fadeMs: number, nowMs: number): void {
    if (at !== "now") {
      this.pendingStop = this.playback && { at, fadeMs, positionMs: Infinity };
      if (this.playback) this.#placeStop(this.playback, this.playback.clock.at(nowMs));
      return;
    }
    const from = fadeMs > 0 ? this.#outgoing(nowMs) : undefined;
    this.#crossfade = from && new Crossfade(from, undefined, new Fade(new ShowClock(nowMs), 0, fadeMs), 0);
    this.playback = this.pendingStop = undefined;
  }

  /** Ends the present step now. */
  next(nowMs: number): void {
    const { playback } = this;
    if (playback?.look.kind !== "show" || playback.finished) return;
    if (this.#stopsAfterStep(playback)) return this.stop("now", this.pendingStop?.fadeMs ?? 0, nowMs);
    const positionMs = playback.clock.at(nowMs);
    if (!playback.sequence.next(0)) return this.#finish(playback, nowMs);

    const from = this.#outgoing(nowMs);
    const { fadeMs, ease } = playback.sequence.step;
    this.#crossfade = undefined;
    if (playback.clock.paused && fadeMs > 0) {
      // Stepping by hand: the fade runs on a clock of its own, and the show waits at the start of the hold.
      playback.enter(positionMs - fadeMs, undefined);
      playback.endMs = Math.max(playback.endMs, positionMs + 1);
      this.#crossfade = new Crossfade(
        from,
        playback,
        new Fade(new ShowClock(nowMs, playback.clock.speed), 0, fadeMs, ease),
        0,
      );
    } else playback.enter(positionMs, from);
    this.#placeStop(playback, positionMs);
  }

  setPaused(paused: boolean, nowMs: number): void {
    for (const clock of this.#clocks()) clock.change(nowMs, clock.speed, paused);
  }

  setSpeed(speed: number, nowMs: number): void {
    this.playback?.clock.change(nowMs, speed, this.playback.clock.paused);
  }

  /** Takes every step that is due, each at its own exact time, so that a late call stretches nothing. */
  advance(nowMs: number): void {
    for (let count = 0; count < MOST_STEPS_AT_ONCE && this.playback; count++) {
      const { playback } = this;
      const endMs = this.#endMs(playback);
      const whenMs = playback.clock.when(endMs);
      if (whenMs > nowMs) break;
      this.#dropEndedFades(whenMs);
      if (endMs < playback.endMs || this.#stopsAfterStep(playback))
        this.stop("now", this.pendingStop?.fadeMs ?? 0, whenMs);
      else this.#step(playback, whenMs, this.pendingStop ? 0 : playback.clock.at(nowMs) - endMs);
    }
    this.#dropEndedFades(nowMs);
  }

  #step(playback: ShowPlayback, whenMs: number, lateMs: number): void {
    const moved = playback.sequence.next(lateMs);
    if (!moved) return this.#finish(playback, whenMs);
    playback.enter(playback.endMs + moved.skippedMs, playback.scenePlayback);
    this.#placeStop(playback, playback.scenePlayback.startMs);
  }

  #finish(playback: ShowPlayback, whenMs: number): void {
    const then = playback.look.kind === "show" ? playback.look.then : "stay";
    if (then === "stop") this.stop("now", 0, whenMs);
    else if (then !== "stay") this.play(this.#looks.get(then), 0, playback.clock.speed, whenMs);
    else {
      playback.finished = true;
      playback.endMs = Infinity;
    }
  }

  #endMs(playback: ShowPlayback): number {
    return Math.min(playback.endMs, this.pendingStop?.positionMs ?? Infinity);
  }

  #stopsAfterStep(playback: ShowPlayback): boolean {
    return this.pendingStop !== undefined && (this.pendingStop.at === "step" || playback.sequence.endsCycle);
  }

  #placeStop(playback: ShowPlayback, positionMs: number): void {
    if (this.pendingStop)
      this.pendingStop.positionMs =
        playback.endMs === Infinity ? playback.restingPoint(positionMs) : Infinity;
  }

  #dropEndedFades(nowMs: number): void {
    if (this.#crossfade && this.#crossfade.fade.dueMs <= nowMs) this.#crossfade = undefined;
    if (this.playback?.crossfade && this.playback.crossfade.fade.dueMs <= nowMs)
      this.playback.crossfade = undefined;
  }

  /** What a new fade starts from: the live scene, or a still of a fade that is cut short. */
  #outgoing(nowMs: number): Picture | undefined {
    const { picture } = this;
    return picture && this.fading ? Snapshot.freeze(picture, this.#canvas, nowMs) : picture;
  }

  #clocks(): ShowClock[] {
    const from = this.#crossfade?.from;
    const clocks = [
      this.playback?.clock,
      this.#crossfade?.fade.clock,
      from instanceof ScenePlayback ? from.clock : undefined,
    ];
    return clocks.filter((clock) => clock !== undefined);
  }
}
