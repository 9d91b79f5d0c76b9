/** Runs lines one after another, and gives each exactly one closing reply. */
import { messageOf } from "../runner/index.js";
import { commandNamed } from "./commands/table.js";
import { Arguments } from "./language/arguments.js";
import type { Command } from "./language/command.js";
import type { CommandContext } from "./language/context.js";
import { chainGapsIn } from "./language/chain-gaps.js";
import { CommandReader } from "./language/command-reader.js";
import { emptyLedLine, readLedLine } from "./language/led-line.js";
import type { ReplyItem, ReplyWriter } from "./language/reply.js";
import { toWords } from "./language/words.js";

/** A long reply holds the processor for about this long at a time, and then lets frames run. */
const SLICE_MS = 3;
/** Where time stands still, as on virtual chips, a slice ends after this many items. */
const MOST_ITEMS_IN_A_SLICE = 16;

export class Session {
  readonly #context: CommandContext;
  readonly #replies: ReplyWriter;
  readonly #now: () => number;
  readonly #live: CommandReader;
  /** Between `begin` and `commit`: the show that is being built, and its first error. */
  #draft: { reader: CommandReader; error?: string } | undefined;
  readonly #ledLine = emptyLedLine();
  #reply: Iterator<ReplyItem> | undefined;
  #waitUntilMs: number | undefined;

  constructor(context: CommandContext, replies: ReplyWriter, now: () => number) {
    this.#context = context;
    this.#replies = replies;
    this.#now = now;
    this.#live = new CommandReader(context.runner);
  }

  get ready(): boolean {
    return this.#reply === undefined && this.#waitUntilMs === undefined;
  }

  get prompt(): string {
    const { block } = this.reader;
    return block ? `${block.kind}> ` : this.#draft ? "begin> " : "> ";
  }

  /** Whose names the next line will use. */
  get reader(): CommandReader {
    return this.#draft?.reader ?? this.#live;
  }

  /** Runs the LED lines at the start of the text, `most` of them at most. Returns how many characters they took. */
  executeLedLines(text: string, most: number): number {
    if (this.#draft || this.#live.block) return 0;
    const { runner } = this.#context;
    const ledLine = this.#ledLine;
    const replies = this.#replies;
    let from = 0;
    for (let to; most > 0 && (to = readLedLine(text, from, ledLine)) > from; from = to, most--)
      try {
        if (!runner.tryLedCommand(ledLine)) break;
        replies.close();
      } catch (error) {
        this.reject(messageOf(error));
      }
    return from;
  }

  execute(line: string): void {
    if (this.executeLedLines(`${line}\n`, 1) > 0) return;
    try {
      const words = toWords(line);
      if (words.length > 0) this.#run(commandNamed(words[0]), words.slice(1));
    } catch (error) {
      return this.reject(messageOf(error));
    }
    if (this.ready) this.#replies.close();
  }

  /** Fails the present line, and with it the block and the transaction that it stands in. */
  reject(reason: string): void {
    this.reader.fail();
    if (this.#draft) this.#draft.error ??= reason;
    this.#replies.close(reason);
  }

  cancel(): void {
    this.#draft = this.#live.block = undefined;
    if (this.ready) return;
    this.abandonReply();
    this.#replies.close("cancelled");
  }

  /** Ends a long reply or a wait, with no closing reply. */
  abandonReply(): void {
    // This lets a job clean up after itself, as a save does its draft.
    this.#reply?.return?.();
    this.#reply = this.#waitUntilMs = undefined;
  }

  /** Goes on with a long reply or a wait. Returns the ms until it next needs a call. */
  service(): number {
    if (this.#reply) return this.#continueReply(this.#reply);
    if (this.#waitUntilMs === undefined) return Infinity;
    const leftMs = this.#waitUntilMs - this.#now();
    if (leftMs > 0) return leftMs;
    this.#waitUntilMs = undefined;
    this.#replies.close();
    return 0;
  }

  #run(command: Command, words: string[]): void {
    const { verb } = command;
    if (verb === "begin" || verb === "commit" || verb === "abort") {
      new Arguments(command, words);
      return verb === "begin" ? this.#begin() : verb === "commit" ? this.#commit() : this.#abort();
    }
    const reader = this.reader;
    const queriesDuringDraft = this.#draft !== undefined && "live" in command;
    if (queriesDuringDraft && !command.readOnly)
      throw new RangeError(`${verb} must wait until after commit or abort`);
    // Questions are about the show that plays, not the one that is being built.
    const outcome = (queriesDuringDraft ? this.#live : reader).read(command, words)?.(this.#context);
    if (outcome && "waitMs" in outcome) this.#waitUntilMs = this.#now() + outcome.waitMs;
    else if (outcome) this.#reply = outcome[Symbol.iterator]();
    // After a change of the rig, the next line waits until every scene has followed.
    else if ("define" in command) this.#reply = reader.controls.pendingWork();
  }

  /** It also drops whatever was left unfinished, as by a sender that was cut off. */
  #begin(): void {
    this.#draft = this.#live.block = undefined;
    this.#draft = { reader: new CommandReader(this.#context.runner.draft()) };
  }

  #commit(): void {
    const draft = this.#draft;
    if (!draft) throw new RangeError("there is nothing to commit; start with begin");
    this.#draft = undefined;
    const { block, controls } = draft.reader;
    const error =
      draft.error ??
      (block ? `${block.kind} ${block.name} has no end` : chainGapsIn(controls.showState)[0]?.message);
    if (error !== undefined)
      throw new RangeError(`nothing has changed, because of an error since begin: ${error}`);
    this.#context.runner.adopt(controls);
  }

  #abort(): void {
    if (!this.#draft && !this.#live.block) throw new RangeError("there is nothing to abort");
    this.#draft = this.#live.block = undefined;
  }

  #continueReply(reply: Iterator<ReplyItem>): number {
    const endMs = this.#now() + SLICE_MS;
    try {
      for (let count = 0; count < MOST_ITEMS_IN_A_SLICE; count++) {
        // The terminal asks for a call when it has room again.
        if (this.#replies.congested) return Infinity;
        const { done, value } = reply.next();
        if (done) return this.#endReply();
        if (typeof value === "string") this.#replies.print(value);
        else if (value) this.#replies.printPart(value.part);
        if (this.#now() >= endMs) break;
      }
      return 0;
    } catch (error) {
      return this.#endReply(messageOf(error));
    }
  }

  #endReply(error?: string): number {
    this.#reply = undefined;
    this.#replies.close(error);
    return 0;
  }
}
