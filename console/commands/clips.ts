/** The command that defines a clip, and the one by which `push` and `pull` move the stored copies. */
import {
  checkChoice,
  checksumInName,
  checkWhole,
  type ClipOptions,
  clipsOf,
  quote,
  type StoredClip,
  storedCopyName,
} from "../../runner/index.js";
import { bytesToHex, hexToBytes } from "../hex.js";
import type { Arguments } from "../language/arguments.js";
import { command, type Job } from "../language/command.js";
import type { CommandContext } from "../language/context.js";
import type { ReplyItem } from "../language/reply.js";
import { FLASH_PAGE_BYTES } from "../ports.js";
import { JsonList, jsonLine } from "../reports/json.js";
import { findClipUses } from "../store/clip-uses.js";
import { parseNumber, parseTime } from "../values.js";

/** How many words each action takes after its own. */
const ACTION_WORDS = Object.freeze({ begin: 2, data: 1, end: 0, read: 2, drop: 1 });
const ACTIONS = Object.freeze(Object.keys(ACTION_WORDS) as (keyof typeof ACTION_WORDS)[]);
const MOST_BYTES = 0x1000000;

export function clipOptions(args: Arguments): ClipOptions {
  if (args.words.length > 1)
    throw new RangeError(`${quote(args.words[1])} is one word too many; put a path with spaces in quotes`);
  return {
    file: args.text("file") ?? "",
    first: args.option("first", parseNumber),
    channels: args.option("channels", parseNumber),
    fromMs: args.option("from", parseTime),
    forMs: args.option("for", parseTime),
    curve: args.choice("curve", ["linear", "show"]),
  };
}

export const clipCommand = command({
  usage: ["clip NAME file=PATH [first=1] [channels=N] [from=0s] [for=TIME] [curve=linear|show]"],
  summary: "Names an xLights sequence, a GIF or a PNG, which then plays as a show does.",
  example: "clip intro file=intro.fseq channels=192",
  words: [1, Infinity],
  define: (args, controls) => controls.addClip(args.words[0], clipOptions(args)),
});

export interface StoredCopyReport {
  readonly file: string;
  readonly bytes: number;
  /** A spare copy can be dropped, and one that is built in takes none of the room. */
  readonly use: "playing" | "saved" | "spare" | "built in";
}

function* storedCopies({ runner, store, clips }: CommandContext): Iterable<StoredCopyReport | undefined> {
  const uses = yield* findClipUses(runner.showState, store);
  for (const { name, size } of clips().builtIn) yield { file: name, bytes: size, use: "built in" };
  for (const checksum of clips().checksums()) {
    const clip = checksum === undefined ? undefined : yield* clips().open(checksum);
    yield clip && { file: clip.name, bytes: clip.size, use: uses.get(clip.checksum) ?? "spare" };
  }
}

function* listCopies(context: CommandContext, asJson: boolean): Iterable<ReplyItem> {
  const clips = context.clips();
  const { capacityBytes } = clips;
  if (asJson) {
    const copies = new JsonList(storedCopies(context));
    // What is free is known only once the damaged copies have been found.
    return yield* jsonLine({
      copies,
      capacityBytes,
      get freeBytes(): number {
        return clips.freeBytes;
      },
    });
  }
  for (const copy of storedCopies(context)) yield copy && `${copy.file}: ${copy.bytes} bytes, ${copy.use}`;
  yield `${clips.freeBytes} of ${capacityBytes} bytes are free`;
}

function parseCopyName(word: string): number {
  const checksum = checksumInName(word);
  if (checksum === undefined)
    throw new RangeError(`${quote(word)} is not the name of a stored copy, such as 0a1b2c3d.clip`);
  return checksum;
}

/** On a PC, a clip that plays need not be in flash. */
function* findCopy({ runner, clips }: CommandContext, checksum: number): Generator<undefined, StoredClip> {
  for (const { stored } of clipsOf(runner.showState)) if (stored?.checksum === checksum) return stored;
  const clip = yield* clips().open(checksum);
  if (!clip) throw new RangeError(`${storedCopyName(checksum)} is not stored`);
  return clip;
}

function* readPage(context: CommandContext, checksum: number, position: number): Iterable<ReplyItem> {
  const clip = yield* findCopy(context, checksum);
  yield bytesToHex(clip.read(checkWhole("the position", position, 0, clip.size - 1), FLASH_PAGE_BYTES));
}

function* dropCopy(context: CommandContext, checksum: number, isForced: boolean): Iterable<ReplyItem> {
  const { name } = yield* findCopy(context, checksum);
  const use = (yield* findClipUses(context.runner.showState, context.store)).get(checksum);
  if (context.clips().builtIn.some((clip) => clip.checksum === checksum))
    throw new RangeError(`${name} is built into the image`);
  if (use === "playing") throw new RangeError(`${name} is in use; remove its clip first`);
  if (use && !isForced) throw new RangeError(`the saved show uses ${name}; force=on drops it even so`);
  yield* context.clips().drop(checksum);
}

function clipsJob(args: Arguments): Job {
  const { words } = args;
  const asJson = args.choice("format", ["text", "json"]) === "json";
  const isForced = args.choice("force", ["on", "off"]) === "on";
  if (words.length > 0) args.refuse(["format"], 'is for "clips" alone');
  if (words[0] !== "drop") args.refuse(["force"], 'is for "clips drop"');
  if (words.length === 0) return (context) => listCopies(context, asJson);

  const action = checkChoice("action", words[0], ACTIONS);
  if (words.length !== 1 + ACTION_WORDS[action])
    throw new RangeError(`write ${clipsCommand.usage[1 + ACTIONS.indexOf(action)]}`);
  if (action === "end") return ({ clips }) => clips().end();
  if (action === "data") {
    const page = hexToBytes(words[1]);
    return ({ clips }) => clips().write(page);
  }
  const checksum = parseCopyName(words[1]);
  if (action === "drop") return (context) => dropCopy(context, checksum, isForced);
  const number = parseNumber(words[2]);
  if (action === "read") return (context) => readPage(context, checksum, number);
  checkWhole("the size", number, 1, MOST_BYTES);
  return ({ clips }) => void clips().begin(checksum, number);
}

export const clipsCommand = command({
  usage: [
    "clips [format=text|json]",
    "clips begin FILE BYTES",
    "clips data HEX",
    "clips end",
    "clips read FILE POSITION",
    "clips drop FILE [force=on]",
  ],
  summary: "Lists the stored copies of clips, and the room for more. Its other forms are for push and pull.",
  example: "clips",
  words: [0, 3],
  completions: [ACTIONS],
  live: clipsJob,
});
