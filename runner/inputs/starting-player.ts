/**
 * Carries out the rules that act before a show's first frame. A fade down would light what the rule is there to
 * darken, so it is cut out. A fade up runs as usual.
 */
import type { Mix } from "../looks/easing.js";
import type { Value } from "../colors.js";
import type { FadeOptions, OverrideOptions, SetOptions } from "../controls/play-commands.js";
import { Player } from "../controls/player.js";
import type { ShowHolder } from "../controls/show-holder.js";
import { LONGEST_MS } from "../limits.js";
import type { EffectOptions } from "../looks/cue.js";
import type { PlayRequest, Selection } from "../play/play-request.js";
import type { StopPoint } from "../play/track.js";

type Direction = "up" | "down" | "both";

/** A change that raises nothing counts as down, since it may darken an effect that happens to be dark now. */
function directionOf(before: Uint16Array, after: Uint16Array): Direction {
  let rises = false;
  let falls = false;
  for (let i = 0; i < before.length && !(rises && falls); i++) {
    const change = after[i] - before[i];
    if (change > 0) rises = true;
    else if (change < 0) falls = true;
  }
  return !rises ? "down" : falls ? "both" : "up";
}

export class StartingPlayer extends Player {
  readonly #holder: ShowHolder;

  constructor(holder: ShowHolder) {
    super(holder);
    this.#holder = holder;
  }

  override master(level: number | readonly number[], options?: FadeOptions): void {
    const { master } = this.#holder.showState;
    super.master(level, options);
    if (master.isFadingDown) super.master(master.level);
  }

  override blackout(on?: boolean, options?: FadeOptions): void {
    super.blackout(on, options);
    if (this.#holder.showState.master.blackout) super.blackout(true);
  }

  override set(target: string, value: Value, options: SetOptions = {}): void {
    this.#override(target, options, (given) => super.set(target, value, given));
  }

  override effect(target: string, effect: string, options: EffectOptions & OverrideOptions = {}): void {
    this.#override(target, options, (given) => super.effect(target, effect, given));
  }

  override release(target?: string, options: FadeOptions = {}): void {
    if (this.#directionOf(options.fadeMs, () => super.release(target, options)) !== "up")
      super.release(target);
  }

  protected override stopCopies(selection: Selection, at: StopPoint, fadeMs: number, mix?: Mix): void {
    const tracks = this.#holder.showState.tracks.select(selection);
    if (
      this.#directionOf(at === "now" ? fadeMs : 0, () => super.stopCopies(selection, at, fadeMs, mix)) ===
      "up"
    )
      return;
    for (const track of tracks) track.stop("now", 0, this.#holder.beginChange());
  }

  protected override playRequest(request: PlayRequest): void {
    const { name, on = "all", layer, step = 1 } = request;
    const holder = this.#holder;
    const look = holder.showState.looks.get(name);
    const fadeMs = Math.max(request.fadeMs ?? 0, look.kind === "show" ? look.steps[step - 1].fadeMs : 0);
    const play = (): void => super.playRequest(request);
    const stop = (): void => super.stopCopies({ name, on, layer }, "now", 0);
    const direction = this.#directionOf(fadeMs, play);
    if (direction === "up") return;
    stop();
    if (direction === "both") {
      // What it replaced is gone now, so it may well rise from what lies below.
      if (this.#directionOf(fadeMs, play) === "up") return;
      stop();
    }
    holder.actEarlier(fadeMs, play);
  }

  #override<T extends OverrideOptions>(target: string, options: T, act: (options: T) => void): void {
    const direction = this.#directionOf(options.fadeMs, () => act(options));
    if (direction === "down") act({ ...options, fadeMs: 0 });
    if (direction !== "both") return;
    super.set(target, 0, { forMs: options.fadeMs });
    act(options);
  }

  /** Carries a command out, and tells which way its fade takes the light. With no fade there is nothing to cut. */
  #directionOf(fadeMs: number | undefined, act: () => void): Direction {
    const before = fadeMs ? this.#levelsAfterFades().slice() : undefined;
    act();
    return before ? directionOf(before, this.#levelsAfterFades()) : "up";
  }

  /** Painting takes no steps, so a frame from far ahead shows the present steps with every fade at its end. */
  #levelsAfterFades(): Uint16Array {
    const { showState, nowMs } = this.#holder;
    showState.update(nowMs);
    showState.paint(LONGEST_MS);
    return showState.canvas.levels;
  }
}
