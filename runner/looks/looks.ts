/** Scenes and shows by name. A look is either of them: anything that `play` can name. */
import {
  checkChoice,
  checkName,
  checkTime,
  checkWhole,
  findByName,
  SEE_LIST,
  UnknownWord,
} from "../checks.js";
import { checkLimit } from "../limits.js";
import { nameTakenError } from "../rig/wiring.js";
import type { Cue } from "./cue.js";
import { easingName, easings } from "./easing.js";

export interface Scene {
  readonly kind: "scene";
  readonly name: string;
  cues: readonly Cue[];
  /** The version of the rig for which its targets were resolved. */
  rigVersion: number;
}

export interface StepSpec {
  readonly scene: string;
  readonly fadeMs?: number;
  /** Infinity holds until `next`. */
  readonly holdMs?: number;
  readonly ease?: string;
}

export interface Step {
  readonly scene: Scene;
  readonly fadeMs: number;
  readonly holdMs: number;
  readonly ease: string;
}

export interface ShowOptions {
  /** How often it plays: once by default, or Infinity. */
  readonly repeat?: number;
  readonly order?: "forward" | "bounce" | "shuffle";
  /** "stay", the default, "stop", or the show or scene to play next. */
  readonly then?: string;
}

export interface Show extends Required<ShowOptions> {
  readonly kind: "show";
  readonly name: string;
  readonly steps: readonly Step[];
}

export type Look = Scene | Show;

export const stepLengthMs = (step: Step): number => step.fadeMs + step.holdMs;
const hasLength = (show: Show): boolean => show.steps.some((step) => stepLengthMs(step) > 0);

export class Looks {
  readonly named = new Map<string, Look>();
  readonly #counts = { scene: 0, show: 0 };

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
  }

  compileStep({ scene: name, fadeMs = 0, holdMs = 0, ease = "linear" }: StepSpec): Step {
    const scene = this.named.get(String(name).toLowerCase());
    if (scene?.kind === "show") throw new RangeError(`${scene.name} is a show, and a step takes a scene`);
    if (!scene) throw new UnknownWord("scene", String(name), this.#sceneNames(), SEE_LIST);
    return {
      scene,
      fadeMs: checkTime("fade", fadeMs),
      holdMs: holdMs === Infinity ? holdMs : checkTime("hold", holdMs),
      ease: ease === "linear" ? ease : checkChoice("easing", easingName(ease), Object.keys(easings)),
    };
  }

  checkShowOptions({ repeat = 1, order = "forward", then = "stay" }: ShowOptions): Required<ShowOptions> {
    const nextName = String(then).toLowerCase();
    if (nextName !== "stay" && nextName !== "stop" && !this.named.has(nextName))
      throw new UnknownWord(
        "then= value",
        nextName,
        this.#thenValues(),
        "it takes stay, stop, or a scene or show",
      );
    return {
      repeat: repeat === Infinity ? repeat : checkWhole("repeat", repeat, 1, 1e9),
      order: checkChoice("order", order, ["forward", "bounce", "shuffle"]),
      then: nextName,
    };
  }

  defineShow(given: string, steps: readonly Step[], options: ShowOptions): Show {
    const name = this.checkName("show", given);
    checkLimit("steps in a show", steps.length);
    if (steps.length === 0) throw new RangeError(`show ${name} needs at least one step`);
    const show: Show = { kind: "show", name, steps, ...this.checkShowOptions(options) };
    if (!hasLength(show) && (show.repeat > 1 || this.#loopsAtOnce(show)))
      throw new RangeError(`show ${name} has no length, so it cannot repeat; give a step fade= or hold=`);
    this.#put(show);
    return show;
  }

  remove(look: Look): void {
    this.named.delete(look.name);
    this.#counts[look.kind]--;
  }

  *#sceneNames(): Iterable<string> {
    for (const { name } of this.each("scene")) yield name;
  }

  *#thenValues(): Iterable<string> {
    yield* ["stay", "stop"];
    yield* this.named.keys();
  }

  #put(look: Look): void {
    if (!this.named.has(look.name)) this.#counts[look.kind]++;
    this.named.set(look.name, look);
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
