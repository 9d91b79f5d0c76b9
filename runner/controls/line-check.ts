/**
 * Checks commands that are joined by `;`, before any of them acts. Each is run up to the point where it would change
 * the show, and stopped there. What depends on the commands before it, such as whether a look plays, is forecast here.
 */
import { checkEngineRoom } from "../engines/patterns.js";
import type { RuleAction } from "../inputs/rule.js";
import { checkLimit } from "../limits.js";
import type { Cue } from "../looks/cue.js";
import {
  isInPlace,
  notPlayingError,
  type PlayRequest,
  replaces,
  type Selection,
} from "../play/play-request.js";
import { TRACK_BYTES } from "../play/tracks.js";
import type { ShowState } from "../show-state.js";
import type { PlayCommands } from "./play-commands.js";

/** A copy of a look that will be playing. `then` may have moved it on from its request's look to the one named. */
interface Copy {
  readonly request: PlayRequest;
  readonly name: string;
}

function isSelected({ request, name }: Copy, selection: Selection): boolean {
  const { name: wanted = name } = selection;
  return (wanted === name || wanted === request.name) && isInPlace(request, selection);
}

/** It is also what is thrown to stop a command that has passed its checks. */
export class LineCheck {
  readonly #showState: ShowState;
  readonly #nowMs: number;
  /** It is worked out when a command first needs it. */
  #copies: readonly Copy[] | undefined;
  #overrideCount = 0;
  /** The cues that will ask for a chip's engine. It is worked out when a command first needs it. */
  #engineCues: Cue[] | undefined;
  #bytes = 0;

  constructor(showState: ShowState, nowMs: number) {
    this.#showState = showState;
    this.#nowMs = nowMs;
  }

  /** Throws what the first of the actions that fails would throw. */
  run(actions: readonly RuleAction[], commands: PlayCommands): void {
    for (let i = 0; i < actions.length; i++)
      try {
        actions[i](commands);
      } catch (thrown) {
        if (thrown !== this) throw thrown;
      }
  }

  expectFlash(): void {
    const bytes = this.#showState.flashTableBytes;
    if (bytes > 0) this.#showState.memory.checkRoomToPlay(this.#bytes + bytes);
  }

  expectPlay(request: PlayRequest): void {
    const kept = this.copies().filter((copy) => !replaces(request, copy.request));
    if (request.started) checkLimit("started looks", kept.filter((copy) => copy.request.started).length + 1);
    this.#copies = [...kept, { request, name: request.name }];
    if (request.started) this.expectBytes(TRACK_BYTES);
    this.expectEnginesFreed();
  }

  expectStop(selection: Selection): void {
    this.#copies = this.copies().filter((copy) => !isSelected(copy, selection));
    this.expectEnginesFreed();
  }

  expectPlaying(selection: Selection): void {
    if (!this.copies().some((copy) => isSelected(copy, selection))) throw notPlayingError(selection);
  }

  /** `isLive` tells one that fades, moves or ends. `engineCues` are those on show now. */
  expectOverride(cue: Cue, isLive: boolean, engineCues: Cue[]): void {
    const { rig, overrides } = this.#showState;
    if (cue.engine) {
      checkEngineRoom(cue, (this.#engineCues ??= engineCues), rig);
      this.#engineCues.push(cue);
    }
    if (isLive) overrides.checkRoomAfter(this.#overrideCount++, cue);
    this.expectBytes(isLive ? 2 * cue.slots.byteLength : 0);
  }

  /** The engines in use now may be free by then. Should one be lacking after all, software stands in. */
  expectEnginesFreed(): void {
    this.#engineCues = [];
  }

  private expectBytes(bytes: number): void {
    this.#showState.memory.checkRoomToPlay((this.#bytes += bytes));
  }

  private copies(): readonly Copy[] {
    if (this.#copies) return this.#copies;
    const showState = this.#showState;
    showState.prepareChange(this.#nowMs);
    const copies: Copy[] = [];
    for (const { request, playback } of showState.tracks.list)
      if (playback) copies.push({ request, name: playback.look.name });
    return (this.#copies = copies);
  }
}
