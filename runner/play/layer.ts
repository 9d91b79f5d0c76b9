/** One layer: what plays on it, and the fade into or out of that. */
import type { Look, Looks } from "../looks/looks.js";
import { Fade } from "./fade.js";
import { Crossfade, PaintTimeout, type Picture, ScenePlayback, Snapshot } from "./pictures.js";
import type { PlayContext } from "./play-context.js";
import { ShowClock } from "./show-clock.js";
import { ShowPlayback } from "./show-playback.js";

export type StopPoint = "now" | "step" | "cycle";

/** A show that is this far behind, and still losing ground, gives up the time that it has lost. */
const LONGEST_LAG_MS = 1000;

export class Layer {
  /** Whether anything was ever played here. On a board, asking an empty layer costs a tenth of a millisecond. */
  everUsed = false;
  playback: ShowPlayback | undefined;
  /** What a `play` command started here, for `dump`. Rules and `then` leave it alone. */
  playedByCommand: string | undefined;
  /** What a command or a rule played here last. `then` may have moved on from it. */
  lastPlayed: string | undefined;
  /** A stop that waits for the end of a step or cycle. In a step with no end, it waits for `positionMs`. */
  pendingStop: { at: StopPoint; fadeMs: number; positionMs: number } | undefined;
  readonly #context: PlayContext;
  readonly #looks: Looks;
  /** The fade into or out of the whole playback. A fade between two of its steps belongs to the playback. */
  #crossfade: Crossfade | undefined;
  /** How far behind the last `advance` left the show. It is -1 once the user has been told that time is lost. */
  #lagMs = 0;

  constructor(context: PlayContext, looks: Looks) {
    this.#context = context;
    this.#looks = looks;
  }

  get picture(): Picture | undefined {
    return this.#crossfade ?? this.playback?.crossfade ?? this.playback?.scenePlayback;
  }

  /** The speed of what a `play` command started, while that plays. */
  get commandedSpeed(): number | undefined {
    return this.lastPlayed === this.playedByCommand ? this.playback?.clock.speed : undefined;
  }

  /** The step, counted from 1, at which a show waits for `next`. */
  get waitingStep(): number | undefined {
    const { playback } = this;
    if (playback?.look.kind !== "show" || playback.sequence.step.holdMs < Infinity) return undefined;
    return playback.sequence.index + 1;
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
    this.#lagMs = 0;
    this.#start(look, fadeMs, speed, nowMs);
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
    const from = fadeMs > 0 ? this.#outgoingPicture(nowMs) : undefined;
    this.#crossfade =
      from && new Crossfade(from, undefined, new Fade(new ShowClock(nowMs), 0, fadeMs), "layer");
    this.playback = this.pendingStop = undefined;
  }

  /** Ends the present step now. */
  next(nowMs: number): void {
    const { playback } = this;
    if (playback?.look.kind !== "show" || playback.finished) return;
    if (this.#stopsAfterStep(playback)) return this.stop("now", this.pendingStop?.fadeMs ?? 0, nowMs);
    const positionMs = playback.clock.at(nowMs);
    if (!playback.sequence.next(0)) return this.#finish(playback, nowMs);

    const from = this.#outgoingPicture(nowMs);
    this.#crossfade = undefined;
    if (playback.clock.paused && playback.sequence.step.fadeMs > 0)
      this.#stepWhilePaused(playback, from, nowMs);
    else playback.enterStep(positionMs, from);
    this.#placeStop(playback, positionMs);
  }

  setPaused(paused: boolean, nowMs: number): void {
    for (const clock of this.#clocks()) clock.change(nowMs, clock.speed, paused);
  }

  setSpeed(speed: number, nowMs: number): void {
    this.playback?.clock.change(nowMs, speed, this.playback.clock.paused);
  }

  /** Takes the steps that are due, each at its own exact time, so that a late call stretches nothing. */
  advance(nowMs: number): void {
    for (let taken = 0; this.playback; taken++) {
      const { playback } = this;
      const endMs = this.#endMs(playback);
      const whenMs = playback.clock.when(endMs);
      if (whenMs > nowMs) break;
      if (taken > 0 && this.#context.catchUp.isOver) {
        this.#noteLag(playback, nowMs - whenMs);
        break;
      }
      this.#dropEndedFades(whenMs);
      if (endMs < playback.endMs || this.#stopsAfterStep(playback))
        this.stop("now", this.pendingStop?.fadeMs ?? 0, whenMs);
      else this.#takeStep(playback, whenMs, this.pendingStop ? 0 : playback.clock.at(nowMs) - endMs);
    }
    this.#dropEndedFades(nowMs);
  }

  #start(look: Look, fadeMs: number, speed: number, nowMs: number): void {
    const playback = new ShowPlayback(look, new ShowClock(nowMs, speed), nowMs | 0);
    const first = playback.sequence.step;
    const ease = fadeMs > first.fadeMs ? "linear" : first.ease;
    const fade = new Fade(playback.clock, 0, Math.max(fadeMs, first.fadeMs), ease);
    this.#crossfade =
      fade.endMs > 0 ? new Crossfade(this.#outgoingPicture(nowMs), playback, fade, "layer") : undefined;
    this.playback = playback;
    this.everUsed = true;
    this.pendingStop = undefined;
  }

  /** The step's fade runs on a clock of its own, while the paused show waits at the start of the step's hold. */
  #stepWhilePaused(playback: ShowPlayback, from: Picture | undefined, nowMs: number): void {
    const positionMs = playback.clock.at(nowMs);
    const { fadeMs, ease } = playback.sequence.step;
    playback.enterStep(positionMs - fadeMs, undefined);
    playback.endMs = Math.max(playback.endMs, positionMs + 1);
    const fade = new Fade(new ShowClock(nowMs, playback.clock.speed), 0, fadeMs, ease);
    this.#crossfade = new Crossfade(from, playback, fade, "layer");
  }

  /** Steps that come faster than the board can take them would otherwise leave a backlog that never ends. */
  #noteLag(playback: ShowPlayback, lagMs: number): void {
    const told = this.#lagMs < 0;
    const losingGround = told || (this.#lagMs > LONGEST_LAG_MS && lagMs > this.#lagMs);
    this.#lagMs = losingGround ? -1 : lagMs;
    if (!losingGround) return;
    playback.clock.delay(lagMs);
    if (!told)
      this.#context.reportOverload(
        `the steps of ${playback.look.name} come too fast for this board, so it runs slower`,
      );
  }

  #takeStep(playback: ShowPlayback, whenMs: number, lateMs: number): void {
    const moved = playback.sequence.next(lateMs);
    if (!moved) return this.#finish(playback, whenMs);
    playback.enterStep(playback.endMs + moved.skippedMs, playback.scenePlayback);
    this.#placeStop(playback, playback.scenePlayback.startMs);
  }

  #finish(playback: ShowPlayback, whenMs: number): void {
    const then = playback.look.kind === "show" ? playback.look.then : "stay";
    if (then === "stop") this.stop("now", 0, whenMs);
    else if (then !== "stay") this.#start(this.#looks.get(then), 0, playback.clock.speed, whenMs);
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
    const { playback } = this;
    if (this.#crossfade && this.#crossfade.fade.dueMs <= nowMs) this.#crossfade = undefined;
    if (playback?.crossfade && playback.crossfade.fade.dueMs <= nowMs) playback.crossfade = undefined;
  }

  /** What a new fade starts from: the live scene, or a snapshot of a fade that it interrupts. */
  #outgoingPicture(nowMs: number): Picture | undefined {
    const { picture } = this;
    if (!picture || !this.fading) return picture;
    const snapshot = this.#trySnapshot(picture, nowMs);
    if (snapshot) return snapshot;
    this.#context.reportOverload(
      "a fade jumps to its end, as the board cannot afford to fade on from its middle",
    );
    return this.playback?.scenePlayback;
  }

  #trySnapshot(picture: Picture, nowMs: number): Snapshot | undefined {
    const { canvas, memory, paintLimit } = this.#context;
    if (!memory.hasRoomToPlay(Snapshot.bytesFor(canvas))) return undefined;
    try {
      return Snapshot.of(picture, canvas, nowMs, paintLimit);
    } catch (error) {
      if (error instanceof PaintTimeout) return undefined;
      throw error;
    }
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
