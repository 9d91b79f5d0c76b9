/** Reads a whole show file into a director, and finds every fault without a cascade of false ones. */
import {
  ChannelCountError,
  LimitError,
  MemoryError,
  messageOf,
  partOf,
  type ShowControls,
  UnknownWord,
} from "../../runner/index.js";
import { commandNamed, verbs } from "../commands/table.js";
import type { Command } from "./command.js";
import { gapsIn } from "./gaps.js";
import { Reader } from "./reader.js";
import { LONGEST_LINE, NAMING_VERBS, toWords } from "./words.js";

export interface ShowError {
  /** Counted from 1. */
  readonly line: number;
  readonly message: string;
}

/** Past this many, the file is not a show. */
const MOST_FAULTS = 100;
const ANY_BUS = "*";

export class FileReader {
  readonly faults: ShowError[] = [];
  /** The first line that needs a live board. From there on the file is a script. */
  firstLiveLine: number | undefined;
  readonly #reader: Reader;
  readonly #onLine: ((line: number) => void) | undefined;
  /** The limits that have been met. Each is reported once, however many lines go beyond it. */
  readonly #limitsMet = new Set<string>();
  /** Names whose definition failed. Their uses are not faults of their own. */
  readonly #spoiled = new Set<string>();
  /** Where each bus, chip and input was defined, by such words as "bus wires". */
  readonly #definitionLines = new Map<string, number>();
  readonly #doubtedBuses = new Set<string>();
  /** Whether a failed line has left `all`, or a chip, with other channels than were meant. */
  #miscounted = false;
  #memoryEnded = false;
  #line = 0;
  /** Undefined for a block that has no header, which is its one fault. */
  #blockLine: number | undefined;
  /** Lines in the open block that do not belong there. They are faults only if an `end` does come. */
  #strays: ShowError[] = [];

  /** `onLine` is called before each line. */
  constructor(controls: ShowControls, onLine?: (line: number) => void) {
    this.#reader = new Reader(controls);
    this.#onLine = onLine;
  }

  /** The lines of the block that is open, as they are kept. */
  get openLines(): readonly object[] | undefined {
    return this.#reader.block?.builder?.lines;
  }

  /** Reads the lines before line `until`. */
  read(lines: Iterable<string>, until = Infinity): this {
    for (const text of lines) {
      if (++this.#line >= until) break;
      if (this.faults.length >= MOST_FAULTS) return this.#giveUp();
      this.#readLine(text);
      // On a board, reading on would need memory to remember all that has failed.
      if (this.#memoryEnded) return this;
    }
    this.#closeUnended();
    for (const { chip, bus, message } of gapsIn(this.#reader.controls.showState))
      if (!this.#doubtedBuses.has(bus) && !this.#doubtedBuses.has(ANY_BUS))
        this.faults.push({ line: this.lineOf(`chip ${chip}`), message });
    this.faults.sort((a, b) => a.line - b.line);
    return this;
  }

  /** The line of a bus, chip or input, given as in "bus wires". */
  lineOf(definition: string): number {
    return this.#definitionLines.get(definition) ?? this.#line;
  }

  #giveUp(): this {
    this.faults.push({ line: this.#line, message: `too many faults; gave up after ${this.faults.length}` });
    return this;
  }

  #readLine(text: string): void {
    this.#onLine?.(this.#line);
    try {
      const words = toWords(text);
      if (words.length > 0) this.#run(commandNamed(words[0]), words.slice(1));
    } catch (error) {
      this.#fail(error, toWords(text.slice(0, LONGEST_LINE).toLowerCase().slice(0, LONGEST_LINE)));
    }
  }

  #run(command: Command, words: string[]): void {
    const reader = this.#reader;
    const { verb } = command;
    if (verb === "scene" || verb === "show") {
      this.#closeUnended();
      this.#blockLine = this.#line;
    }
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
    if (verb === "bus" || verb === "chip" || verb === "input")
      this.#definitionLines.set(`${verb} ${words[0]?.toLowerCase()}`, this.#line);
    const transacts = verb === "begin" || verb === "commit" || verb === "abort";
    if (verb === "begin") this.#reader.controls.clear();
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
    const line = this.#blockLine;
    if (line !== undefined) this.faults.push({ line, message: `${block.kind} ${block.name} has no end` });
    this.#spoiled.add(block.name);
    this.#reader.block = undefined;
    this.#strays = [];
  }

  #fail(error: unknown, words: string[]): void {
    const [word = "", name = ""] = words;
    const known = verbs.includes(word);
    if (!this.#repeatsLimit(error) && (!known || !this.#followsFromEarlier(error, words)))
      this.faults.push({ line: this.#line, message: messageOf(error) });
    this.#reader.fail();
    if (error instanceof MemoryError) this.#memoryEnded = true;
    // A misspelt verb is taken for the nearest one, so that the lines after it still make sense.
    const verb = known ? word : error instanceof UnknownWord ? error.meant : undefined;
    if (verb === undefined || NAMING_VERBS.includes(verb)) this.#spoiled.add(name);
    if (verb !== undefined) this.#carryOn(verb, name, words);
  }

  #repeatsLimit(error: unknown): boolean {
    if (!(error instanceof LimitError) || !error.isForWholeShow) return false;
    const repeats = this.#limitsMet.has(error.message);
    this.#limitsMet.add(error.message);
    return repeats;
  }

  /** Whether the error may only be the effect of an earlier one. */
  #followsFromEarlier(error: unknown, [verb, first = "", second = ""]: string[]): boolean {
    if (error instanceof UnknownWord) return this.#spoiled.has(error.word);
    const parts = (verb === "light" ? second : first).split(",");
    return (
      error instanceof ChannelCountError && this.#miscounted && parts.some((part) => !part.includes("."))
    );
  }

  /** Does as much of a failed line as the lines after it rely on. */
  #carryOn(verb: string, name: string, words: string[]): void {
    const reader = this.#reader;
    const { controls } = reader;
    if (verb === "chip" || verb === "unused" || verb === "input") this.#miscounted = true;
    if (verb === "chip") this.#doubtChain(words);
    if (verb === "play" && controls.showState.looks.named.has(name)) controls.play(name);
    if (reader.block) {
      if (verb === "end") this.#end(commandNamed(verb), []);
    } else if (verb === "scene" || verb === "show" || verb === "step") {
      reader.block = {
        kind: verb === "scene" ? verb : "show",
        name: verb === "step" ? "" : name,
        failed: true,
      };
      this.#blockLine = verb === "step" ? undefined : this.#line;
    }
  }

  /** A chip that failed may be the one that would fill a gap. */
  #doubtChain(words: string[]): void {
    const bus = words.find((word) => word.startsWith("bus="))?.slice("bus=".length) ?? "";
    const onI2C =
      !words.some((word) => partOf(word)?.bus === "spi") && words.some((word) => word.startsWith("address="));
    if (!onI2C)
      this.#doubtedBuses.add(this.#reader.controls.showState.rig.wiring.buses.has(bus) ? bus : ANY_BUS);
  }
}
