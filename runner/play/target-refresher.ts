/** Gives groups and scenes the channels that their targets mean after a change of the rig, a line at a time. */
import type { Scene } from "../looks/look.js";
import type { Looks } from "../looks/looks.js";
import { aimCue } from "../looks/aim.js";
import type { Cue } from "../looks/cue.js";
import { MemoryError } from "../memory.js";
import type { RigLookup } from "../rig/definitions.js";
import type { PlayContext } from "./play-context.js";

/** A line that has not had its turn is safe to paint: it lacks new channels, and the output skips removed ones. */
export class TargetRefresher {
  readonly #rig: RigLookup;
  readonly #looks: Looks;
  readonly #context: PlayContext;
  /** The version of the rig for which `#work` was started. */
  #version: number;
  #work: Iterator<undefined> | undefined;

  constructor(rig: RigLookup, looks: Looks, context: PlayContext) {
    this.#rig = rig;
    this.#looks = looks;
    this.#context = context;
    this.#version = rig.version;
  }

  get hasWork(): boolean {
    if (this.#version !== this.#rig.version) {
      this.#version = this.#rig.version;
      this.#work = this.#looks.named.size + this.#rig.groupCount > 0 ? this.refreshAll() : undefined;
    }
    return this.#work !== undefined;
  }

  /** Refreshes one line. Call it only if there `hasWork`. */
  step(): void {
    if (this.#work?.next().done) this.#work = undefined;
  }

  *slices(): Generator<undefined> {
    while (this.hasWork) yield void this.step();
  }

  private *refreshAll(): Generator<undefined> {
    for (const { kind, name } of this.#rig.named.values())
      if (kind === "group") yield this.refreshGroup(name);
    for (const look of this.#looks.named.values()) {
      if (look.kind === "scene" && look.rigVersion !== this.#version) yield* this.refreshScene(look);
      else yield;
    }
  }

  /** A group that does not fit now is resolved when it is next used, and may be refused then. */
  private refreshGroup(name: string): undefined {
    try {
      this.#rig.resolve(name);
    } catch (error) {
      if (!(error instanceof MemoryError)) throw error;
    }
  }

  private *refreshScene(scene: Scene): Generator<undefined> {
    let complete = true;
    for (const cue of scene.cues) {
      if (!this.refreshCue(cue)) complete = false;
      yield;
    }
    scene.rigVersion = this.#version;
    if (!complete)
      this.#context.reportOverload(
        `there is not enough memory for scene ${scene.name} to follow the new rig`,
      );
  }

  /** Returns false if the cue has to keep its old channels. */
  private refreshCue(cue: Cue): boolean {
    try {
      const target = this.#rig.resolve(cue.target, "all");
      if (target.slots.length > cue.slots.length) this.#context.memory.checkRoomToPlay(0);
      aimCue(cue, target, this.#context);
      return true;
    } catch (error) {
      if (error instanceof MemoryError) return false;
      throw error;
    }
  }
}
