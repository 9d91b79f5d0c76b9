/** All that plays on the layers, and what commands have asked to play there. */
import type { Mix } from "../looks/easing.js";
import { checkLimit, LAYER_COUNT, limits } from "../limits.js";
import { hasLength, lengthOf } from "../looks/lengths.js";
import type { Look } from "../looks/look.js";
import { withoutUndefined } from "../rig/wiring.js";
import type { Interruption } from "../schedule/time-slice.js";
import { interruptFade } from "./fade-start.js";
import { type Picture, Stack } from "./pictures.js";
import type { PlayContext } from "./play-context.js";
import {
  isInPlace,
  isSameCopy,
  type PlayRequest,
  replaces,
  type Selection,
  sharePlace,
} from "./play-request.js";
import { type StopPoint, Track } from "./track.js";

/** What a track takes on a board, with its playback and its fade. */
export const TRACK_BYTES = 1536;
/** Beyond this many, a track that is only fading out gives up its place. */
const MOST_TRACKS = LAYER_COUNT + limits["started looks"];

/** Who gave a command. Rules leave no trace in a dump, and what a file starts stays in it even once it has ended. */
export type Origin = "file" | "command" | "rule";

/** A `play` or `start` that belongs in a dump. */
interface Commanded {
  readonly request: PlayRequest;
  readonly origin: Origin;
}

/** A copy of the list with `entry` on top of its layer. */
function withOnTop<T extends { readonly request: PlayRequest }>(list: readonly T[], entry: T): T[] {
  let at = list.length;
  while (at > 0 && list[at - 1].request.layer > entry.request.layer) at--;
  return at === list.length ? [...list, entry] : [...list.slice(0, at), entry, ...list.slice(at)];
}

/** The request without a `step` or `repeat` that its show, in a new form, would refuse. */
function stillValid(request: PlayRequest, look: Look): PlayRequest {
  if (look.kind !== "show") return request;
  const { step = 1, repeat } = request;
  return {
    ...request,
    step: step > look.steps.length ? 1 : step,
    repeat: hasLength(look) ? repeat : undefined,
  };
}

export class Tracks {
  /** From the bottom up. It is replaced, never changed. */
  list: readonly Track[] = [];
  /** The requests of the tracks that have ended by themselves, until they have been reported. */
  declare done: PlayRequest[] | undefined;
  readonly #context: PlayContext;
  #commanded: readonly Commanded[] = [];

  constructor(context: PlayContext) {
    this.#context = context;
  }

  /** Carries out `play` or `start`. If it throws, nothing has changed. */
  play(request: PlayRequest, speed: number, origin: Origin, nowMs: number): void {
    const going = this.findToCarryOn(request);
    const track = going ? this.carryOn(going, request, nowMs) : this.begin(request, speed, nowMs);
    if (origin === "rule") return;
    let kept = this.#commanded.filter((old) => !replaces(request, old.request));
    if (kept.length >= MOST_TRACKS) kept = kept.filter((old) => this.trackOf(old.request));
    this.#commanded = withOnTop(kept, { request: track.request, origin });
  }

  /** Whether `play` would do the same for that request if the steps that are due had been taken. */
  canStartBeforeSteps({ layer, started }: PlayRequest, nowMs: number): boolean {
    const { list } = this;
    for (let i = list.length - 1; i >= 0 && list[i].request.layer >= layer; i--)
      if (list[i].dueMs <= nowMs) return false;
    return started === true && list.length < limits["started looks"];
  }

  stop(selection: Selection, at: StopPoint, fadeMs: number, origin: Origin, nowMs: number, mix?: Mix): void {
    const chosen = this.select(selection);
    if (origin !== "rule")
      this.forget(
        (request) =>
          ((selection.name ?? request.name) === request.name && isInPlace(request, selection)) ||
          chosen.some((track) => isSameCopy(track.request, request)),
      );
    for (const track of chosen) track.stop(at, fadeMs, nowMs, mix);
  }

  select(selection: Selection): Track[] {
    return this.list.filter((track) => track.isSelected(selection));
  }

  /** Takes those requests out of the dump. */
  forget(isForgotten: (request: PlayRequest) => boolean): void {
    this.#commanded = this.#commanded.filter(({ request }) => !isForgotten(request));
  }

  /** Takes the steps that are due, and drops the tracks that have ended. Returns false if it was interrupted. */
  advance(nowMs: number, interruption?: Interruption): boolean {
    let anyEnded = false;
    let isInterrupted = false;
    for (let i = 0, { list } = this, { length } = list; i < length && !isInterrupted; i++) {
      const track = list[i];
      if (track.dueMs <= nowMs) {
        isInterrupted = interruption !== undefined && interruption.isWanted();
        if (!isInterrupted) track.advance(nowMs);
      }
      if (track.picture && !track.isDone) continue;
      if (track.isDone) this.noteDone(track);
      anyEnded = true;
    }
    if (anyEnded) this.list = this.list.filter(({ picture }) => picture);
    return !isInterrupted;
  }

  /** What commands have asked for, from the bottom up, each with the speed that it has now. */
  *commanded(usualSpeed: number): Iterable<PlayRequest> {
    for (const { request } of this.#commanded) {
      const speed = this.trackOf(request)?.playback?.clock.speed ?? request.speed;
      yield {
        ...stillValid(request, this.#context.looks.get(request.name)),
        speed: speed === usualSpeed ? undefined : speed,
      };
    }
  }

  isCommanded(track: Pick<Track, "request">): boolean {
    return this.#commanded.some(({ request }) => isSameCopy(request, track.request));
  }

  /**
   * Requests that bring back what plays now, from the bottom up, each with its speed and at the step where it waits.
   * What will end by itself is left out.
   */
  *lasting(): Iterable<PlayRequest> {
    for (const { playback, request, pendingStop, waitingStep } of this.list) {
      if (!playback || pendingStop || request.forMs !== undefined) continue;
      const { look, clock } = playback;
      const { layer, started, on, level } = request;
      const repeat = look.name === request.name ? request.repeat : undefined;
      if (!playback.finished && this.willLeave(look, repeat, started)) continue;
      const step = waitingStep === 1 ? undefined : waitingStep;
      yield withoutUndefined({
        name: look.name,
        layer,
        started,
        on,
        level,
        repeat,
        speed: clock.speed,
        step,
      });
    }
  }

  private trackOf(request: PlayRequest): Track | undefined {
    return this.list.find((track) => track.playback && isSameCopy(track.request, request));
  }

  /** A look carries on under `restart=off`, and when it is played again while it waits to be stopped. */
  private findToCarryOn(request: PlayRequest): Track | undefined {
    const { name, restart } = request;
    return this.list.find(
      (track) =>
        (restart === false ? track.plays(name) : track.pendingStop && track.playback?.look.name === name) &&
        sharePlace(track.request, request),
    );
  }

  private carryOn(track: Track, request: PlayRequest, nowMs: number): Track {
    const { name, started, forMs, fadeMs, mix } = request;
    const old = track.request;
    const ofThatLook = name === old.name ? undefined : { repeat: undefined, step: undefined };
    track.carryOn(
      withoutUndefined({ ...old, ...ofThatLook, name, started: old.started && started, forMs, fadeMs, mix }),
      nowMs,
    );
    if (!started)
      for (const other of this.select({ layer: old.layer }))
        if (other !== track) other.stop("now", fadeMs ?? 0, nowMs, mix);
    return track;
  }

  private begin(request: PlayRequest, speed: number, nowMs: number): Track {
    const replaced = this.list.filter((old) => replaces(request, old.request));
    let kept = replaced.length === 0 ? this.list : this.list.filter((old) => !replaced.includes(old));
    if (request.started) {
      if (kept.length >= limits["started looks"])
        checkLimit("started looks", kept.filter((old) => old.playback && old.request.started).length + 1);
      this.#context.memory.checkRoomToPlay(replaced.length > 0 ? 0 : TRACK_BYTES);
    }
    const track = new Track(this.#context, request, speed, nowMs, () =>
      this.outgoingPicture(replaced, nowMs),
    );
    for (const old of replaced) if (old.isDone) this.noteDone(old);
    if (kept.length >= MOST_TRACKS) {
      const leaving = kept.find(({ playback }) => !playback);
      kept = kept.filter((old) => old !== leaving);
    }
    this.list = withOnTop(kept, track);
    return track;
  }

  /** What a fade starts from that takes the place of those tracks. */
  private outgoingPicture(tracks: readonly Track[], nowMs: number): Picture | undefined {
    if (tracks.length < 2) return tracks[0]?.outgoingPicture(nowMs);
    const stackOf = (pictureOf: (track: Track) => Picture | undefined): Stack =>
      new Stack(tracks.map(pictureOf).filter((picture) => picture !== undefined));
    const fading = tracks.some((track) => track.fading);
    const snapshot = fading
      ? interruptFade(
          stackOf(({ picture }) => picture),
          this.#context,
          nowMs,
        )
      : undefined;
    return snapshot ?? stackOf(({ playback }) => playback?.leaf);
  }

  private noteDone(track: Track): void {
    track.isDone = false;
    (this.done ??= []).push(track.request);
    this.#commanded = this.#commanded.filter(
      ({ request, origin }) => request !== track.request || origin === "file",
    );
  }

  /** Whether the look, and those that `then` leads to, will come to an end that leaves nothing playing. */
  private willLeave(first: Look, repeat: number | undefined, started: boolean | undefined): boolean {
    const { named } = this.#context.looks;
    let look: Look | undefined =
      repeat !== undefined && first.kind === "show" ? { ...first, repeat, knownLengthMs: undefined } : first;
    if (repeat === Infinity) return false;
    // A chain that is longer than the list of looks runs in a ring.
    for (let links = 0; look && look.kind !== "scene" && links <= named.size; links++) {
      if (lengthOf(look) === Infinity) return false;
      const then: string = look.kind === "show" ? look.then : "stay";
      if (then === "stop" || then === "stay") return then === "stop" || started === true;
      look = named.get(then);
    }
    return false;
  }
}
