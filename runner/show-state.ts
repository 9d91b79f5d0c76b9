/** All that a show file defines and starts. It touches no hardware, so one can be built aside and swapped in. */
import type { Pinout } from "./board.js";
import type { ClipSpec } from "./clips/clip-spec.js";
import type { ClipBuffers, ClipFinder } from "./clips/file-clip.js";
import type { StoredClip } from "./clips/stored-clip.js";
import type { Report, RunnerEvent } from "./events.js";
import type { Follow, Rule } from "./inputs/rule.js";
import type { Kernel } from "./kernel/kernel.js";
import type { Cue } from "./looks/cue.js";
import { Looks } from "./looks/looks.js";
import { type MemoryBudget, MemoryError, ShowMemory, unlimitedMemory } from "./memory.js";
import type { Curve } from "./output/curve.js";
import { LEAST_BACKDROP_PICTURES } from "./play/backdrop.js";
import { Canvas } from "./play/canvas.js";
import { Composition } from "./play/composition.js";
import { Flashes, type FlashTimes } from "./play/flashes.js";
import type { Identify } from "./play/identify.js";
import { Master } from "./play/master.js";
import { Overrides } from "./play/overrides.js";
import type { CoverageVisitor, Picture } from "./play/pictures.js";
import type { PlayContext, RandomSource } from "./play/play-context.js";
import type { PlayRequest } from "./play/play-request.js";
import { TargetRefresher } from "./play/target-refresher.js";
import { Stream } from "./play/stream.js";
import { Tracks } from "./play/tracks.js";
import { WaitingTracks } from "./play/waiting-tracks.js";
import type { ReadonlyShow } from "./readonly-show.js";
import { Rig } from "./rig/rig.js";
import { CATCH_UP_MS, type Interruption, TimeSlice } from "./schedule/time-slice.js";
import { Spellings } from "./spellings.js";
import type { Timetable } from "./time/timetable.js";

export const DEFAULT_FPS = 100;
/** The longest that a frame may take to paint. The watchdog allows 8 s for all that one turn of the loop does. */
const PAINT_LIMIT_MS = 2000;

/** What every show on one board shares. */
export interface ShowEnvironment {
  readonly random?: RandomSource;
  readonly pinout: Pinout;
  readonly kernel: Kernel;
  readonly memory: MemoryBudget;
  /** The board's time, by which long work is bounded. */
  readonly clock: () => number;
  readonly report?: Report;
  readonly clips?: () => ClipFinder;
}

/** All times here are the show's own, which start at 0. */
export class ShowState implements ReadonlyShow {
  readonly rig: Rig;
  readonly looks: Looks;
  readonly canvas: Canvas;
  readonly tracks: Tracks;
  readonly overrides: Overrides;
  /** It is made by the first `flash`. */
  declare flashes: Flashes | undefined;
  readonly stream = new Stream();
  readonly master = new Master();
  readonly spellings = new Spellings();
  readonly memory: ShowMemory;
  readonly targetRefresher: TargetRefresher;
  editCount = 0;
  rules: Rule[] = [];
  declare follows?: readonly Follow[];
  declare identify?: Identify;
  declare timetable?: Timetable;
  /** Present while `remember` is on. Each `update` sets its flag. */
  declare remember?: { mayHaveChanged: boolean };
  fps = DEFAULT_FPS;
  speed = 1;
  limitMicroamps = Infinity;
  declare limitBefore: "master" | undefined;
  /** The runner's time at which the show's own time is 0. */
  epochMs = 0;
  /** Whether the light changes with time, as of the last `update`. */
  moving = false;
  /** When a step, fade or timer next ends. It is -Infinity from a change until the next `update`. */
  nextChangeMs = -Infinity;
  /** Whether a definition has changed since the tracks last followed. */
  tracksAreStale = false;
  declare clipBuffers?: ClipBuffers;
  readonly #environment: ShowEnvironment;
  readonly #context: PlayContext;
  readonly #composition: Composition;
  /** The version of the rig for which the targets were resolved. */
  #resolvedVersion = -1;

  constructor(
    environment: ShowEnvironment,
    rig = new Rig(environment.pinout, environment.kernel, environment.memory),
    looks = new Looks(),
  ) {
    this.#environment = environment;
    this.rig = rig;
    this.looks = looks;
    this.canvas = new Canvas(environment.kernel, this.master);
    this.memory = new ShowMemory(environment.memory, rig);
    const context: PlayContext = {
      rig,
      looks,
      canvas: this.canvas,
      random: environment.random,
      memory: this.memory,
      catchUp: new TimeSlice(environment.clock, CATCH_UP_MS),
      paintLimit: new TimeSlice(environment.clock, PAINT_LIMIT_MS),
      reportOverload: (reason) => environment.report?.({ kind: "overload", reason }),
    };
    this.#context = context;
    this.#composition = new Composition(context);
    this.tracks = new Tracks(context);
    this.overrides = new Overrides(context);
    this.targetRefresher = new TargetRefresher(rig, looks, context);
  }

  get curve(): Curve {
    return this.canvas.curve;
  }

  get fading(): boolean {
    return this.tracks.list.some((track) => track.fading) || this.overrides.fading || this.stream.moving;
  }

  findClip(spec: ClipSpec): StoredClip | undefined {
    return this.#environment.clips?.().find(spec);
  }

  report(event: RunnerEvent): void {
    this.#environment.report?.(event);
  }

  /** An empty show for the same board. */
  emptyLike(): ShowState {
    return new ShowState(this.#environment);
  }

  /** A show that shares this one's rig and looks and plays nothing. It lives briefly, within the reserve of memory. */
  scratchCopy(): ShowState {
    const environment = { ...this.#environment, memory: unlimitedMemory, report: undefined };
    return new ShowState(environment, this.rig, this.looks);
  }

  /** Brings shows, fades and timers up to the present, so that a command acts on what plays now. */
  prepareChange(nowMs: number): void {
    this.#startWork();
    if (nowMs >= this.nextChangeMs) {
      this.tracks.advance(nowMs);
      this.#advanceAboveLayers(nowMs);
    }
    this.nextChangeMs = -Infinity;
  }

  /**
   * Brings everything up to the present, and works out what frames will paint until the next change. It returns false
   * if it was interrupted among the tracks' steps. Frames can then be painted, but it is still due.
   */
  update(nowMs: number, interruption?: Interruption): boolean {
    this.#startWork();
    if (!this.#advanceTracks(nowMs, interruption)) return false;
    const { master, tracks, stream, overrides, targetRefresher } = this;
    this.#advanceAboveLayers(nowMs);
    if (this.remember) this.remember.mayHaveChanged = true;
    const masterDueMs = master.dueMs;
    this.nextChangeMs = targetRefresher.hasWork ? nowMs : masterDueMs;
    const tracksMove = this.composeTracks();
    if (stream.active) this.#addPicture(stream, stream.dueMs);
    if (overrides.active) this.#addPicture(overrides, overrides.dueMs);
    const flashing = this.flashes !== undefined && this.updateFlashes(this.flashes, nowMs);
    this.moving =
      !master.isDark &&
      (tracksMove || flashing || masterDueMs < Infinity || stream.moving || overrides.moving);
    if (this.identify) this.paintOnly(this.identify, nowMs);
    // Software may have to imitate a chip's engine at any time, so with engines in use no track counts as still.
    else if (tracks.list.length >= LEAST_BACKDROP_PICTURES && !this.rig.enginesAsked)
      this.#composition.planBackdrop(tracks.list);
    if (tracks.done) this.#reportDone(tracks.done);
    return true;
  }

  /** Lets frames be painted although steps are due. Returns false if they cannot be without an `update`. */
  putOffUpdate(): boolean {
    if (this.tracksAreStale || !this.canSkipUpdate()) return false;
    this.#composition.replaceTracks(new WaitingTracks(this.tracks.list));
    return true;
  }

  /**
   * Paints the layers, the stream and the overrides into the canvas's levels. If that takes
   * too long, it stops what it was painting, leaves the levels dark, and returns false to ask for an `update`.
   */
  paint(nowMs: number): boolean {
    const tooSlow = this.#composition.paint(nowMs);
    if (tooSlow) this.#stopTooSlow(tooSlow, nowMs);
    return !tooSlow;
  }

  visitCoverage(visitor: CoverageVisitor): void {
    this.#composition.visitCoverage(visitor);
  }

  /** Lays a plain level among earlier ones, unless that would need an `update`. Returns whether it did. */
  setWithoutUpdate(cue: Cue): boolean {
    const { rig } = this;
    return rig.version === this.#resolvedVersion && !rig.enginesAsked && this.overrides.addToMerged(cue);
  }

  /** Starts a flash where none is under way, unless that would need an `update`. Returns whether it did. */
  flashWithoutUpdate(cue: Cue, times: FlashTimes, nowMs: number): boolean {
    if (this.flashes?.endMs || !this.canSkipUpdate()) return false;
    const flashes = this.flashTable();
    flashes.add(cue, times, this.canvas, nowMs);
    flashes.shownVersion = this.#resolvedVersion;
    this.#addPicture(flashes, flashes.endMs);
    if (!this.master.isDark) this.moving = true;
    return true;
  }

  /** Carries out a rule's `start` so that a frame can show it ahead of the `update`. Returns whether it could. */
  startBeforeUpdate(request: PlayRequest, speed: number, nowMs: number): boolean {
    const { tracks } = this;
    if (this.tracksAreStale || !this.canSkipUpdate() || !tracks.canStartBeforeSteps(request, nowMs))
      return false;
    this.#startWork();
    tracks.play(request, speed, "rule", nowMs);
    this.#composition.replaceTracks(new WaitingTracks(tracks.list));
    if (nowMs < this.nextChangeMs) this.nextChangeMs = nowMs;
    return true;
  }

  /** The memory that `flashTable` would take now. */
  get flashTableBytes(): number {
    const { channelCount } = this.rig;
    return channelCount > (this.flashes?.channelCount ?? 0) ? Flashes.bytesFor(channelCount) : 0;
  }

  /** The flashes, with a row for each channel of the rig. */
  flashTable(): Flashes {
    const bytes = this.flashTableBytes;
    if (this.flashes && bytes === 0) return this.flashes;
    this.memory.checkRoomToPlay(bytes);
    return (this.flashes = new Flashes(this.rig.channelCount, this.flashes));
  }

  /** Ends any stream, and gives the next one the channels that its target means now. */
  resolveStreamTarget(): void {
    const { stream } = this;
    const { target } = stream.settings;
    stream.end();
    stream.slots = new Uint16Array(0);
    try {
      if (target !== "off") stream.slots = this.rig.resolve(target).slots;
    } catch (error) {
      if (!(error instanceof MemoryError)) throw error;
      this.#ignoreStreams();
    }
  }

  /** Whether a stream's frame can be shown. The reserve of memory includes its snapshot. */
  takesStreams(): boolean {
    const { stream } = this;
    if (stream.slots.length > 0 && !stream.active && !this.memory.hasRoomToPlay(0)) this.#ignoreStreams();
    return stream.slots.length > 0;
  }

  /** Starts `identify`, or with undefined ends it. */
  setIdentify(identify: Identify | undefined): void {
    this.identify = identify;
    this.master.isBypassed = identify !== undefined;
  }

  /** The chips' engines are dealt out only after an `update`, and `identify` hides all else. */
  private canSkipUpdate(): boolean {
    const { rig } = this;
    return rig.version === this.#resolvedVersion && !rig.enginesAsked && !this.identify;
  }

  private paintOnly(identify: Identify, nowMs: number): void {
    if (!identify.advance(nowMs, this.#environment.report)) return this.setIdentify(undefined);
    this.#composition.restart([]);
    this.#addPicture(identify, identify.dueMs);
    this.moving = false;
  }

  #ignoreStreams(): void {
    this.stream.slots = new Uint16Array(0);
    this.#context.reportOverload(
      'there is not enough memory for a stream; streams are ignored until the next "stream"',
    );
  }

  #startWork(): void {
    this.#context.catchUp.restart();
    this.#context.paintLimit.restart();
    if (this.rig.version !== this.#resolvedVersion) this.#followRig();
    const { targetRefresher } = this;
    while (targetRefresher.hasWork && !this.#context.catchUp.isOver) {
      targetRefresher.step();
      this.tracksAreStale = true;
    }
  }

  #stopTooSlow(picture: Picture, nowMs: number): void {
    // The frame after the update will find which of the tracks it was.
    if (picture instanceof WaitingTracks) return;
    const track = this.tracks.list.find((other) => other.picture === picture);
    if (track) track.stop("now", 0, nowMs);
    else this.overrides.release();
    const what = track
      ? `${track.request.started ? track.request.name : `layer ${track.request.layer}`} is stopped`
      : "the overrides are released";
    this.#context.reportOverload(`${what}, as a frame took over ${PAINT_LIMIT_MS / 1000}s to paint`);
  }

  /** Returns false if it was interrupted. */
  #advanceTracks(nowMs: number, interruption?: Interruption): boolean {
    const { tracks } = this;
    if (this.tracksAreStale) {
      this.tracksAreStale = false;
      for (const track of tracks.list) track.refresh(nowMs);
    } else if (interruption && this.canSkipUpdate()) {
      const isDone = tracks.advance(nowMs, interruption) && !interruption.isWanted();
      if (!isDone) this.putOffUpdate();
      return isDone;
    }
    return tracks.advance(nowMs);
  }

  /** Starts the composition with the tracks' pictures, and returns whether any of them moves. */
  private composeTracks(): boolean {
    const { list } = this.tracks;
    // XS copies an array to make it longer, so this one has its length from the start.
    const pictures: unknown[] = list.slice();
    let anyMoves = false;
    let firstDueMs = this.nextChangeMs;
    for (let i = 0, { length } = list; i < length; i++) {
      const { picture, moving, dueMs } = list[i];
      pictures[i] = picture;
      if (moving) anyMoves = true;
      if (dueMs < firstDueMs) firstDueMs = dueMs;
    }
    this.#composition.restart(pictures as Picture[]);
    this.nextChangeMs = firstDueMs;
    return anyMoves;
  }

  /** Adds their picture, and returns whether any flash is under way. */
  private updateFlashes(flashes: Flashes, nowMs: number): boolean {
    if (flashes.endMs <= nowMs) {
      flashes.clear(this.canvas);
      return false;
    }
    // A new flash takes an update if the chips' engines must be dealt anew for it, or the table must grow.
    flashes.shownVersion = this.rig.enginesAsked || this.flashTableBytes > 0 ? -1 : this.rig.version;
    this.#addPicture(flashes, flashes.endMs);
    return true;
  }

  /** This comes last in an update, since an app that hears of it may give a command at once. */
  #reportDone(requests: readonly PlayRequest[]): void {
    this.tracks.done = undefined;
    for (const { name, on } of requests)
      this.#environment.report?.(
        on === undefined ? { kind: "done", look: name } : { kind: "done", look: name, on },
      );
  }

  #addPicture(picture: Picture, changesAtMs: number): void {
    this.#composition.add(picture);
    if (changesAtMs < this.nextChangeMs) this.nextChangeMs = changesAtMs;
  }

  #advanceAboveLayers(nowMs: number): void {
    if (this.overrides.active) this.overrides.advance(nowMs);
    if (this.stream.active) this.stream.advance(nowMs);
    this.master.advance(nowMs);
  }

  /** The scenes follow in slices, as there can be many. */
  #followRig(): void {
    this.#resolvedVersion = this.rig.version;
    this.tracksAreStale = true;
    this.canvas.fitRig(this.rig);
    this.resolveStreamTarget();
  }
}
