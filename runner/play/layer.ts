import type { Look, Looks } from "../looks/looks.js";
import type { Canvas } from "./canvas.js";
import { ShowClock } from "./show-clock.js";
import { Fade } from "./fade.js";
import { Crossfade, type Picture, Snapshot, ScenePlayback } from "./pictures.js";
import { Run } from "./run.js";

export type StopPoint = "now" | "step" | "cycle";

/** Bounds the catching up in one go, so that shows of tiny steps cannot lock the board. */
const MOST_STEPS_AT_ONCE = 2048;

/** One layer: what plays on it, and the fade into or out of that. */
export class Layer {
  /** Whether anything was ever played here. On a board, asking an empty layer costs a tenth of a millisecond. */
  used = false;
  run: Run | undefined;
  /** What `play` started here, for `dump`. Rules and `then` leave it alone. */
  started: string | undefined;
  /** What was played here last, which `then` may have moved on from. */
  origin: string | undefined;
  /** A stop that waits. In a step with no end, `positionMs` says for what. */
  stopping: { at: StopPoint; fadeMs: number; positionMs: number } | undefined;
  readonly #canvas: Canvas;
  readonly #looks: Looks;
  #crossfade: Crossfade | undefined;

  constructor(canvas: Canvas, looks: Looks) {
    this.#canvas = canvas;
    this.#looks = looks;
  }

  get picture(): Picture | undefined {
    return this.#crossfade ?? this.run?.crossfade ?? this.run?.scenePlayback;
  }

  /** The speed of what `play` started, while it plays. */
  get startedSpeed(): number | undefined {
    return this.origin === this.started ? this.run?.clock.speed : undefined;
  }

  get fading(): boolean {
    return Boolean(this.#crossfade ?? this.run?.crossfade);
  }

  /** When `advance` next has work. */
  get dueMs(): number {
    const { run } = this;
    // A scene that has faded in has no end.
    if (run?.endMs === Infinity && !run.crossfade && !this.#crossfade && !this.stopping) return Infinity;
    const stepMs = run
      ? Math.min(run.clock.when(this.#endMs(run)), run.crossfade?.fade.dueMs ?? Infinity)
      : Infinity;
    return Math.min(stepMs, this.#crossfade?.fade.dueMs ?? Infinity);
  }

  plays(name: string): boolean {
    return this.run !== undefined && (this.run.look.name === name || this.origin === name);
  }

  play(look: Look, fadeMs: number, speed: number, nowMs: number): void {
    const run = new Run(look, new ShowClock(nowMs, speed), nowMs | 0);
    const first = run.sequence.step;
    const fade = new Fade(
      run.clock,
      0,
      Math.max(fadeMs, first.fadeMs),
      fadeMs > first.fadeMs ? "linear" : first.ease,
    );
    this.#crossfade = fade.endMs > 0 ? new Crossfade(this.#outgoing(nowMs), run, fade, 0) : undefined;
    this.run = run;
    this.used = true;
    this.stopping = undefined;
  }

  /** Plays a new form of the present show, at the same speed, and paused if that was. */
  restart(look: Look, nowMs: number): void {
    const { speed = 1, paused = false } = this.run?.clock ?? {};
    this.play(look, 0, speed, nowMs);
    this.setPaused(paused, nowMs);
  }

  stop(at: StopPoint, fadeMs: number, nowMs: number): void {
    if (at !== "now") {
      this.stopping = this.run && { at, fadeMs, positionMs: Infinity };
      if (this.run) this.#placeStop(this.run, this.run.clock.at(nowMs));
      return;
    }
    const from = fadeMs > 0 ? this.#outgoing(nowMs) : undefined;
    this.#crossfade = from && new Crossfade(from, undefined, new Fade(new ShowClock(nowMs), 0, fadeMs), 0);
    this.run = this.stopping = undefined;
  }

  /** Ends the present step now. */
  next(nowMs: number): void {
    const { run } = this;
    if (run?.look.kind !== "show" || run.finished) return;
    if (this.#stopsAfterStep(run)) return this.stop("now", this.stopping?.fadeMs ?? 0, nowMs);
    const positionMs = run.clock.at(nowMs);
    if (!run.sequence.next(0)) return this.#finish(run, nowMs);

    const from = this.#outgoing(nowMs);
    const { fadeMs, ease } = run.sequence.step;
    this.#crossfade = undefined;
    if (run.clock.paused && fadeMs > 0) {
      // Stepping by hand: the fade runs on a clock of its own, and the show waits at the start of the hold.
      run.enter(positionMs - fadeMs, undefined);
      run.endMs = Math.max(run.endMs, positionMs + 1);
      this.#crossfade = new Crossfade(
        from,
        run,
        new Fade(new ShowClock(nowMs, run.clock.speed), 0, fadeMs, ease),
        0,
      );
    } else run.enter(positionMs, from);
    this.#placeStop(run, positionMs);
  }

  setPaused(paused: boolean, nowMs: number): void {
    for (const clock of this.#clocks()) clock.change(nowMs, clock.speed, paused);
  }

  setSpeed(speed: number, nowMs: number): void {
    this.run?.clock.change(nowMs, speed, this.run.clock.paused);
  }

  /** Takes every step that is due, each at its own exact time, so that a late call stretches nothing. */
  advance(nowMs: number): void {
    for (let count = 0; count < MOST_STEPS_AT_ONCE && this.run; count++) {
      const { run } = this;
      const endMs = this.#endMs(run);
      const whenMs = run.clock.when(endMs);
      if (whenMs > nowMs) break;
      this.#dropEndedFades(whenMs);
      if (endMs < run.endMs || this.#stopsAfterStep(run))
        this.stop("now", this.stopping?.fadeMs ?? 0, whenMs);
      else this.#step(run, whenMs, this.stopping ? 0 : run.clock.at(nowMs) - endMs);
    }
    this.#dropEndedFades(nowMs);
  }

  #step(run: Run, whenMs: number, lateMs: number): void {
    const moved = run.sequence.next(lateMs);
    if (!moved) return this.#finish(run, whenMs);
    run.enter(run.endMs + moved.skippedMs, run.scenePlayback);
    this.#placeStop(run, run.scenePlayback.startMs);
  }

  #finish(run: Run, whenMs: number): void {
    const then = run.look.kind === "show" ? run.look.then : "stay";
    if (then === "stop") this.stop("now", 0, whenMs);
    else if (then !== "stay") this.play(this.#looks.get(then), 0, run.clock.speed, whenMs);
    else {
      run.finished = true;
      run.endMs = Infinity;
    }
  }

  #endMs(run: Run): number {
    return Math.min(run.endMs, this.stopping?.positionMs ?? Infinity);
  }

  #stopsAfterStep(run: Run): boolean {
    return this.stopping !== undefined && (this.stopping.at === "step" || run.sequence.endsCycle);
  }

  #placeStop(run: Run, positionMs: number): void {
    if (this.stopping)
      this.stopping.positionMs = run.endMs === Infinity ? run.restingPoint(positionMs) : Infinity;
  }

  #dropEndedFades(nowMs: number): void {
    if (this.#crossfade && this.#crossfade.fade.dueMs <= nowMs) this.#crossfade = undefined;
    if (this.run?.crossfade && this.run.crossfade.fade.dueMs <= nowMs) this.run.crossfade = undefined;
  }

  /** What a new fade starts from: the live scene, or a still of a fade that is cut short. */
  #outgoing(nowMs: number): Picture | undefined {
    const { picture } = this;
    return picture && this.fading ? Snapshot.freeze(picture, this.#canvas, nowMs) : picture;
  }

  #clocks(): ShowClock[] {
    const from = this.#crossfade?.from;
    const clocks = [
      this.run?.clock,
      this.#crossfade?.fade.clock,
      from instanceof ScenePlayback ? from.clock : undefined,
    ];
    return clocks.filter((clock) => clock !== undefined);
  }
}
