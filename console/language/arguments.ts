import { checkChoice, quote } from "../../runner/index.js";
import type { Syntax } from "./grammar.js";

/** What to write in place of a line with too many words. */
function adviceForExtraWord({ options, usage, words: [, most] }: Syntax, words: readonly string[]): string {
  const [extra, next] = words.slice(most);
  if (options.includes(extra)) return `an option takes "=", as in ${quote(`${extra}=${next ?? "..."}`)}`;
  const last = usage[0].split(" ")[most] ?? "";
  const listed = last.includes("TARGET") || last === "CHANNELS";
  return `${listed ? "join targets with commas, and " : ""}write ${usage.join(", or ")}`;
}

/** The words after a verb, checked against its grammar. */
export class Arguments {
  /** Those that are not options. */
  readonly words: string[] = [];
  /** All of them, options too. */
  readonly all: readonly string[];
  readonly #options = new Map<string, string>();

  constructor(command: Syntax, all: readonly string[]) {
    this.all = all;
    // A rule's options belong to its command.
    const nested = command.holdsCommand;
    for (let i = 0, count = all.length; i < count; i++) {
      const word = all[i];
      const at = nested ? -1 : word.indexOf("=");
      if (at < 0) this.words.push(word);
      else this.#addOption(command, word.slice(0, at), word.slice(at + 1));
    }
    const { 0: least, 1: most } = command.words;
    if (this.words.length < least)
      throw new RangeError(`something is missing; write ${command.usage.join(", or ")}`);
    if (this.words.length > most)
      throw new RangeError(
        `${quote(this.words[most])} is one word too many; ${adviceForExtraWord(command, this.words)}`,
      );
  }

  /** The words as one, for a number that may stand apart from its unit. */
  get joined(): string {
    return this.words.join(" ");
  }

  text(key: string): string | undefined {
    return this.#options.get(key);
  }

  option<T>(key: string, parse: (word: string) => T): T | undefined {
    const word = this.#options.get(key);
    if (word === undefined) return undefined;
    try {
      return parse(word);
    } catch (error) {
      if (error instanceof RangeError) error.message = `${key}= ${error.message}`;
      throw error;
    }
  }

  choice<T extends string>(key: string, choices: readonly T[]): T | undefined {
    const word = this.#options.get(key);
    return word === undefined ? undefined : checkChoice(`${key}= value`, word, choices);
  }

  /** Refuses options that the verb takes elsewhere, but not here. */
  refuse(keys: readonly string[], why: string): void {
    const key = keys.find((known) => this.#options.has(known));
    if (key) throw new RangeError(`${key}= ${why}`);
  }

  #addOption({ verb, options }: Syntax, given: string, value: string): void {
    const key = given === "colour" ? "color" : given;
    if (options.length === 0) throw new RangeError(`${verb} takes no options, so not ${quote(`${key}=`)}`);
    checkChoice("option", key, options);
    if (value === "") throw new RangeError(`${key}= needs a value`);
    if (this.#options.has(key)) throw new RangeError(`${key}= is given twice`);
    this.#options.set(key, value);
  }
}
