/** Reads a whole show file, and finds every error in it. An error that only follows from an earlier one is left out. */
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
import { chainGapsIn } from "./chain-gaps.js";
import { CommandReader } from "./command-reader.js";
import { NAMING_VERBS, toWords, wordsOfFailedLine } from "./words.js";

export interface ShowError {
  /** Counted from 1. */
  readonly line: number;
  readonly message: string;
}

/** Past this many, the file is not a show. */
const MOST_ERRORS = 100;
/** Stands for the bus of a failed chip whose line names none that exists. */
const ANY_BUS = "*";

export class FileReader {
  readonly faults: ShowError[] = [];
  /** The first line that needs a live board. From there on the file is a script. */
  firstLiveLine: number | undefined;
  readonly #reader: CommandReader;
  readonly #onLine: ((line: number) => void) | undefined;
  /** The limits that have been met. Each is reported once, however many lines go beyond it. */
  readonly #limitsMet = new Set<string>();
  /** Names whose definition failed. Their uses are not errors of their own. */
  readonly #failedNames = new Set<string>();
  /** Where each bus, chip and input was defined, by such words as "bus wires". */
  readonly #definitionLines = new Map<string, number>();
  /** A gap in the chain of one of these is no error of its own. */
  readonly #busesWithFailedChips = new Set<string>();
  /** Whether a failed line has left `all`, or a chip, with other channels than were meant. */
  #channelsMayDiffer = false;
  #memoryEnded = false;
  #line = 0;
  /** Undefined for a block that has no header, which is its one error. */
  #blockLine: number | undefined;
  /** Lines in the open block that do not belong there. They are errors only if an `end` does come. */
  #misplacedLines: ShowError[] = [];

  /** `onLine` is called before each line. */
  constructor(controls: ShowControls, onLine?: (line: number) => void) {
    this.#reader = new CommandReader(controls);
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
      if (this.faults.length >= MOST_ERRORS) return this.#giveUp();
      this.#readLine(text);
      // On a board, reading on would need memory to remember all that has failed.
      if (this.#memoryEnded) return this;
    }
    this.#closeUnendedBlock();
    for (const { chip, bus, message } of chainGapsIn(this.#reader.controls.showState))
      if (!this.#busesWithFailedChips.has(bus) && !this.#busesWithFailedChips.has(ANY_BUS))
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
      this.#fail(error, wordsOfFailedLine(text));
    }
  }

  #run(command: Command, words: string[]): void {
    const reader = this.#reader;
    const { verb } = command;
    if (verb === "scene" || verb === "show") {
      this.#closeUnendedBlock();
      this.#blockLine = this.#line;
    }
    const { block } = reader;
    if (!block) return this.#runOutside(command, words);
    if (verb === "end") return this.#end(command, words);
    if (reader.belongs(command)) return void reader.read(command, words);

    this.#misplacedLines.push({
      line: this.#line,
      message: `${verb} cannot stand inside ${block.kind} ${block.name}`,
    });
    this.#failedNames.add(block.name);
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
    const isTransaction = verb === "begin" || verb === "commit" || verb === "abort";
    if (verb === "begin") this.#reader.controls.clear();
    if (isTransaction || this.#reader.read(command, words)) this.firstLiveLine ??= this.#line;
  }

  #end(command: Command, words: string[]): void {
    const { block } = this.#reader;
    this.faults.push(...this.#misplacedLines);
    this.#misplacedLines = [];
    if (block) this.#failedNames.add(block.name);
    if (block?.failed) return void (this.#reader.block = undefined);
    this.#reader.read(command, words);
    if (block) this.#failedNames.delete(block.name);
  }

  #closeUnendedBlock(): void {
    const { block } = this.#reader;
    if (!block) return;
    const line = this.#blockLine;
    if (line !== undefined) this.faults.push({ line, message: `${block.kind} ${block.name} has no end` });
    this.#failedNames.add(block.name);
    this.#reader.block = undefined;
    this.#misplacedLines = [];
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
    if (verb === undefined || NAMING_VERBS.includes(verb)) this.#failedNames.add(name);
    if (verb !== undefined) this.#recoverFrom(verb, name, words);
  }

  #repeatsLimit(error: unknown): boolean {
    if (!(error instanceof LimitError) || !error.isForWholeShow) return false;
    const repeats = this.#limitsMet.has(error.message);
    this.#limitsMet.add(error.message);
    return repeats;
  }

  /** Whether the error may only be the effect of an earlier one. */
  #followsFromEarlier(error: unknown, [verb, first = "", second = ""]: string[]): boolean {
    if (error instanceof UnknownWord) return this.#failedNames.has(error.word);
    const parts = (verb === "light" ? second : first).split(",");
    return (
      error instanceof ChannelCountError &&
      this.#channelsMayDiffer &&
      parts.some((part) => !part.includes("."))
    );
  }

  /** Does as much of a failed line as the lines after it rely on. */
  #recoverFrom(verb: string, name: string, words: string[]): void {
    const reader = this.#reader;
    const { controls } = reader;
    if (verb === "chip" || verb === "unused" || verb === "input") this.#channelsMayDiffer = true;
    if (verb === "chip") this.#noteFailedChip(words);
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
  #noteFailedChip(words: string[]): void {
    const bus = words.find((word) => word.startsWith("bus="))?.slice("bus=".length) ?? "";
    const onI2C =
      !words.some((word) => partOf(word)?.bus === "spi") && words.some((word) => word.startsWith("address="));
    if (!onI2C)
      this.#busesWithFailedChips.add(
        this.#reader.controls.showState.rig.wiring.buses.has(bus) ? bus : ANY_BUS,
      );
  }
}
