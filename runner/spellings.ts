/** Names are kept and matched in lower case. This remembers how their definitions spelt them, for showing to people. */
import { nameIn } from "./rig/target.js";

/** Each of these has names of its own. A target is a chip, a light or a group, and a look is a scene or a show. */
export type NameSpace = "bus" | "target" | "input" | "look" | "palette";

export interface SpellingLookup {
  of(space: NameSpace, name: string): string;
  /** A target such as `h.0-3,o`, with each of its names as it was defined. */
  ofTarget(target: string): string;
}

export class Spellings implements SpellingLookup {
  /** Only the names that have capitals, by such keys as "target h". */
  readonly #spelt = new Map<string, string>();

  remember(space: NameSpace, typed: string): void {
    const name = typed.toLowerCase();
    if (name === typed) this.forget(space, name);
    else this.#spelt.set(`${space} ${name}`, typed);
  }

  forget(space: NameSpace, name: string): void {
    if (this.#spelt.size > 0) this.#spelt.delete(`${space} ${name}`);
  }

  of(space: NameSpace, name: string): string {
    return this.#spelt.size > 0 ? (this.#spelt.get(`${space} ${name}`) ?? name) : name;
  }

  ofTarget(target: string): string {
    if (this.#spelt.size === 0) return target;
    let text = "";
    // `listParts` would be one more generator on the C stack, at the deepest point of a save.
    for (let from = 0, to = 0; to >= 0; from = to + 1) {
      to = target.indexOf(",", from);
      const part = to < 0 ? target.slice(from) : target.slice(from, to);
      const name = nameIn(part);
      text += `${text ? "," : ""}${this.of("target", name)}${part.slice(name.length)}`;
    }
    return text;
  }
}
