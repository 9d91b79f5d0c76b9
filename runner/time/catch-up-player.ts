/** Carries out a rule's commands as they would stand now, had they run some time ago. */
import type { Mix } from "../looks/easing.js";
import type { Value } from "../colors.js";
import type { FadeOptions, OverrideOptions, SetOptions } from "../controls/play-commands.js";
import { Player } from "../controls/player.js";
import type { ShowHolder } from "../controls/show-holder.js";
import type { EffectOptions } from "../looks/cue.js";
import type { Looks } from "../looks/looks.js";
import type { PlayRequest, Selection } from "../play/play-request.js";
import type { StopPoint } from "../play/track.js";

/** Whether `then=` leads from the look in a ring. Such shows have no cycle that could be skipped in one go. */
function leadsInRing(name: string, { named }: Looks): boolean {
  let look = named.get(name);
  for (let links = 0; look?.kind === "show"; links++) {
    if (links > named.size) return true;
    look = named.get(look.then);
  }
  return false;
}

/** It leaves out what passes, and what depends on the state before it. */
export class CatchUpPlayer extends Player {
  readonly #holder: ShowHolder;
  readonly #ageMs: number;

  constructor(holder: ShowHolder, ageMs: number) {
    super(holder);
    this.#holder = holder;
    this.#ageMs = Math.max(0, Math.round(ageMs));
  }

  override next(): void {
    // It is relative.
  }

  override nudgeMaster(): void {
    // It is relative.
  }

  override flash(): void {
    // It has passed.
  }

  override master(level: number | readonly number[], options?: FadeOptions): void {
    if (typeof level === "number") this.#holder.actEarlier(this.#ageMs, () => super.master(level, options));
  }

  override blackout(on?: boolean, options: FadeOptions = {}): void {
    if (on !== undefined) super.blackout(on, this.#withRestOfFade(options));
  }

  override set(target: string, value: Value, options: SetOptions = {}): void {
    if ((options.forMs ?? Infinity) === Infinity) super.set(target, value, this.#withRestOfFade(options));
  }

  override effect(target: string, effect: string, options: EffectOptions & OverrideOptions = {}): void {
    const lasts = (options.forMs ?? options.count ?? Infinity) === Infinity;
    if (lasts) super.effect(target, effect, this.#withRestOfFade(options));
  }

  override release(target?: string, options: FadeOptions = {}): void {
    super.release(target, this.#withRestOfFade(options));
  }

  protected override stopCopies(selection: Selection, _at: StopPoint, fadeMs: number, mix?: Mix): void {
    super.stopCopies(selection, "now", Math.max(0, fadeMs - this.#ageMs), mix);
  }

  protected override playRequest(request: PlayRequest): void {
    const { name, on = "all", layer, started, forMs, fadeMs = 0 } = request;
    if (forMs !== undefined) return;
    const holder = this.#holder;
    const { looks, tracks } = holder.showState;
    holder.actEarlier(leadsInRing(name, looks) ? Math.min(this.#ageMs, fadeMs) : this.#ageMs, () => {
      // A fade that began since then cannot be painted as it was then.
      const thenMs = holder.beginChange();
      for (const track of tracks.select(started ? { name, on, layer } : { layer }))
        if (track.fading) track.stop("now", 0, thenMs);
      super.playRequest(request);
    });
  }

  #withRestOfFade<T extends FadeOptions>(options: T): T {
    return { ...options, fadeMs: Math.max(0, (options.fadeMs ?? 0) - this.#ageMs) };
  }
}
