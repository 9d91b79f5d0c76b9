/** Reads a whole show file into a director, and finds every fault without a cascade of false ones. */
import { messageOf, nearest, UnknownWord } from "../../runner/checks.js";
import type { Director } from "../../runner/director.js";
import type { Stage } from "../../runner/stage.js";
import { commandNamed, verbs } from "../commands/table.js";
import type { Command } from "./command.js";
import { Reader } from "./reader.js";
import { toWords } from "./words.js";

export interface Fault {
  /** Counted from 1. */
  readonly line: number;
  readonly message: string;
}

/** Past this many, the file is not a show. */
const MOST_FAULTS = 100;
const DEFINING = Object.freeze(["bus", "chip", "light", "group", "input", "scene", "show"]);

/** What can only be judged once every line is in. */
export function gapsIn({ rig }: Stage): { chip: string; message: string }[] {
  return rig.wiring.afterGaps().map(({ name, bus, position = 0 }) => ({
    chip: name,
    message: `the chain on bus ${bus} has a gap: chip ${name} is at position ${position}, and none is at ${position - 1}`,
  }));
}

export class FileReader {
  readonly faults: Fault[] = [];
  /** The first line that needs a live board. From there on the file is a script. */
  firstLiveLine: number | undefined;
  readonly #reader: Reader;
  readonly #guard: ((command: Command, director: Director) => void) | undefined;
  /** Names whose definition failed. Their uses are not faults of their own. */
  readonly #spoiled = new Set<string>();
  readonly #chipLines = new Map<string, number>();
  #line = 0;
  #blockLine = 0;
  /** Lines in the open block that do not belong there. They are faults only if an `end` does come. */
  #strays: Fault[] = [];

  /** `guard` may throw to refuse a line, as when memory is short. */
  constructor(director: Director, guard?: (command: Command, director: Director) => void) {
    this.#reader = new Reader(director);
    this.#guard = guard;
  }

  /** Reads the lines before line `until`. */
  read(lines: Iterable<string>, until = Infinity): this {
    for (const text of lines) {
      if (++this.#line >= until) break;
      if (this.faults.length < MOST_FAULTS) this.#readLine(text);
      else return this.#giveUp();
    }
    this.#closeUnended();
    if (!this.#spoiled.has("all"))
      for (const { chip, message } of gapsIn(this.#reader.director.stage))
        this.faults.push({ line: this.#chipLines.get(chip) ?? this.#line, message });
    this.faults.sort((a, b) => a.line - b.line);
    return this;
  }

  #giveUp(): this {
    this.faults.push({ line: this.#line, message: `too many faults; gave up after ${MOST_FAULTS}` });
    return this;
  }

  #readLine(text: string): void {
    let words: string[] = [];
    try {
      words = toWords(text);
      if (words.length > 0) this.#run(commandNamed(words[0]), words.slice(1));
    } catch (error) {
      this.#fail(error, words);
    }
  }

  #run(command: Command, words: string[]): void {
    const reader = this.#reader;
    const { verb } = command;
    if (verb === "scene" || verb === "show") {
      this.#closeUnended();
      this.#blockLine = this.#line;
    }
    this.#guard?.(command, reader.director);
    const { block } = reader;
    if (!block) return this.#runOutside(command, words);
    if (verb === "end") return this.#end(command, words);
    if (reader.belongs(command)) return void reader.read(command, words);

    this.#strays.push({
      line: this.#line,
      message: `${verb} cannot stand inside ${block.kind} ${block.name}`,
    });
    this.#spoiled.add(block.name);
    block.failed = true;
    // If the block only lacks its end, later lines rely on this one.
    reader.block = undefined;
    try {
      if (verb !== "step") this.#runOutside(command, words);
    } finally {
      reader.block = block;
    }
  }

  #runOutside(command: Command, words: string[]): void {
    const { verb } = command;
    if (verb === "chip") this.#chipLines.set(words[0], this.#line);
    const transacts = verb === "begin" || verb === "commit" || verb === "abort";
    if (verb === "begin") this.#reader.director.clear();
    if (transacts || this.#reader.read(command, words)) this.firstLiveLine ??= this.#line;
  }

  #end(command: Command, words: string[]): void {
    const { block } = this.#reader;
    this.faults.push(...this.#strays);
    this.#strays = [];
    if (block) this.#spoiled.add(block.name);
    if (block?.failed) return void (this.#reader.block = undefined);
    this.#reader.read(command, words);
    if (block) this.#spoiled.delete(block.name);
  }

  #closeUnended(): void {
    const { block } = this.#reader;
    if (!block) return;
    this.faults.push({ line: this.#blockLine, message: `${block.kind} ${block.name} has no end` });
    this.#spoiled.add(block.name);
    this.#reader.block = undefined;
    this.#strays = [];
  }

  #fail(error: unknown, [word = "", name = ""]: string[]): void {
    const reader = this.#reader;
    const known = verbs.includes(word);
    const follows = known && error instanceof UnknownWord && this.#spoiled.has(error.word);
    if (!follows) this.faults.push({ line: this.#line, message: messageOf(error) });
    reader.fail();

    // A misspelt verb is taken for the nearest one, so that the lines after it still make sense.
    const verb = known ? word : nearest(word, verbs);
    if (verb === undefined || (!known && Math.abs(verb.length - word.length) > 1)) return;
    if (DEFINING.includes(verb)) this.#spoiled.add(name);
    if (verb === "chip") this.#spoiled.add("all");
    if (verb === "end" && reader.block) this.#end(commandNamed(verb), []);
    if ((verb === "scene" || verb === "show") && !reader.block && name !== "") {
      reader.block = { kind: verb, name, failed: true };
      this.#blockLine = this.#line;
    }
  }
}
