/** Scenes, shows and clips by name. */
import {
  checkChoice,
  checkName,
  checkNumber,
  checkTime,
  checkWhole,
  findByName,
  UnknownWord,
} from "../checks.js";
import { checkLimit } from "../limits.js";
import { nameTakenError } from "../rig/wiring.js";
import { type Cue, endOfCounts } from "./cue.js";
import { checkMix, easingName, easings } from "./easing.js";
import { hasLength } from "./lengths.js";
import type { CheckedShowOptions, Clip, Look, Scene, Show, ShowOptions, Step, StepSpec } from "./look.js";
import { checkNesting, innerShowsOf, showsAround } from "./nesting.js";
import { Palettes } from "./palettes.js";

export const checkSpeed = (speed: number): number => checkNumber("speed", speed, 0.01, 100);

export const checkRepeat = (repeat: number): number =>
  repeat === Infinity ? repeat : checkWhole("repeat", repeat, 1, 1e9);

export class Looks {
  readonly named = new Map<string, Look>();
  readonly palettes = new Palettes();
  readonly #counts = { scene: 0, show: 0, clip: 0 };

  get(name: string): Look {
    return findByName("scene or show", name, this.named);
  }

  all<K extends Look["kind"]>(kind: K): Extract<Look, { kind: K }>[] {
    return [...this.each(kind)];
  }

  /** The same without an array, which a full board may have no room for. */
  *each<K extends Look["kind"]>(kind: K): Iterable<Extract<Look, { kind: K }>> {
    for (const look of this.named.values()) if (look.kind === kind) yield look as Extract<Look, { kind: K }>;
  }

  /** The name as it is kept, if a look of that kind may have it. */
  checkName(kind: Look["kind"], given: string): string {
    const name = checkName(kind, given, ["stay", "stop"]);
    const old = this.named.get(name);
    if (old && old.kind !== kind) throw nameTakenError(old.kind, name);
    if (!old) checkLimit(`${kind}s`, this.#counts[kind] + 1);
    return name;
  }

  /** A scene is changed in place, so that shows and layers follow at once. */
  defineScene(given: string, cues: readonly Cue[], rigVersion: number): void {
    const name = this.checkName("scene", given);
    checkLimit("lines in a scene", cues.length);
    const old = this.named.get(name);
    if (old?.kind === "scene") Object.assign(old, { cues, rigVersion });
    else this.#put({ kind: "scene", name, cues, rigVersion });
    const scene = this.named.get(name) as Scene;
    const restsAfterMs = endOfCounts(cues);
    if (restsAfterMs !== scene.restsAfterMs) scene.restsAfterMs = restsAfterMs;
  }

  /** `on` is the spec's target, which has been checked. */
  compileStep(spec: StepSpec, on: string | undefined): Step {
    const { fadeMs = 0, holdMs = 0, ease = "linear", speed = 1, level = 1 } = spec;
    const look = this.get(spec.scene);
    if (look.kind === "show" && !hasLength(look))
      throw new RangeError(`show ${look.name} has no length, so it cannot be a step; give it a hold=`);
    const step: { -readonly [Key in keyof Step]: Step[Key] } = {
      look,
      fadeMs: checkTime("fade", fadeMs),
      holdMs: holdMs === Infinity ? holdMs : checkTime("hold", holdMs),
      ease: ease === "linear" ? ease : checkChoice("easing", easingName(ease), Object.keys(easings)),
    };
    if (checkMix(spec.mix)) step.mix = "light";
    if (on !== undefined) step.on = on;
    if (speed !== 1) step.speed = checkSpeed(speed);
    if (level !== 1) step.level = checkNumber("level", level, 0, 1);
    return step;
  }

  /** The shows that play the look of that name, as `showsAround` gives them. */
  around(name: string): Show[][] {
    const look = this.named.get(name);
    return look ? showsAround(look, this.named) : [];
  }

  checkShowOptions({ repeat = 1, order = "forward", then = "stay", seed }: ShowOptions): CheckedShowOptions {
    if (seed !== undefined && order !== "shuffle")
      throw new RangeError("seed= chooses the order of a shuffle; add order=shuffle");
    const nextName = String(then).toLowerCase();
    if (nextName !== "stay" && nextName !== "stop" && !this.named.has(nextName))
      throw new UnknownWord(
        "then= value",
        nextName,
        this.#thenValues(),
        "it takes stay, stop, or a scene or show",
      );
    return {
      repeat: checkRepeat(repeat),
      order: checkChoice("order", order, ["forward", "bounce", "shuffle"]),
      then: nextName,
      ...(seed === undefined ? undefined : { seed: checkWhole("seed", seed, 0, 0xffff) }),
    };
  }

  defineShow(given: string, steps: readonly Step[], options: ShowOptions): Show {
    const name = this.checkName("show", given);
    checkLimit("steps in a show", steps.length);
    if (steps.length === 0) throw new RangeError(`show ${name} needs at least one step`);
    const show: Show = { kind: "show", name, steps, ...this.checkShowOptions(options) };
    const around = this.around(name);
    const innerShows = innerShowsOf(steps);
    for (const inner of innerShows ?? []) checkNesting(name, around, inner);
    if (!hasLength(show) && (show.repeat > 1 || this.#loopsAtOnce(show)))
      throw new RangeError(`show ${name} has no length, so it cannot repeat; give a step fade= or hold=`);
    if (around.length > 0 && !hasLength(show))
      throw new RangeError(`show ${name} is a step of ${around[0][0].name}, so it must have a length`);
    if (innerShows) show.innerShows = innerShows;
    return this.#putInPlace(show, around);
  }

  defineClip(clip: Clip): Clip {
    return this.#putInPlace(clip, this.around(this.checkName("clip", clip.name)));
  }

  remove(look: Look): void {
    this.named.delete(look.name);
    this.#counts[look.kind]--;
  }

  *#thenValues(): Iterable<string> {
    yield* ["stay", "stop"];
    yield* this.named.keys();
  }

  #put(look: Look): void {
    if (!this.named.has(look.name)) this.#counts[look.kind]++;
    this.named.set(look.name, look);
  }

  /** A look that is defined again keeps its object, so that the steps which play it follow. */
  #putInPlace<T extends Show | Clip>(look: T, around: readonly Show[][]): T {
    const old = this.named.get(look.name) as T | undefined;
    if (!old) {
      this.#put(look);
      return look;
    }
    for (const outer of around.flat()) outer.knownLengthMs = outer.knownDepth = undefined;
    for (const key of Object.keys(old)) if (!(key in look)) Reflect.deleteProperty(old, key);
    return Object.assign(old, look);
  }

  /** Whether `then` leads back to the show through others that have no length either. */
  #loopsAtOnce(show: Show): boolean {
    for (let name = show.then; name !== show.name;) {
      const next = this.named.get(name);
      if (next?.kind !== "show" || hasLength(next)) return false;
      name = next.then;
    }
    return true;
  }
}
