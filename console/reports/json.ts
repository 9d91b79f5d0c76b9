/** Writes JSON in parts, so that a reply of any length is never in memory whole. */
import type { ReplyItem } from "../language/reply.js";

/** Short entries are gathered up to this many characters, since each write to the port has a cost of its own. */
const PART_CHARACTERS = 192;

/** An array that is written an entry at a time. An undefined entry is only a pause. */
export class JsonList<T> {
  readonly entries: Iterable<T | undefined>;
  readonly toJson: (entry: T) => unknown;

  constructor(entries: Iterable<T | undefined>, toJson: (entry: T) => unknown = (entry) => entry) {
    this.entries = entries;
    this.toJson = toJson;
  }
}

function* writeList<T>({ entries, toJson }: JsonList<T>, before: string): Generator<ReplyItem, string> {
  let text = `${before}[`;
  let separator = "";
  for (const entry of entries) {
    if (entry !== undefined) {
      text += separator + JSON.stringify(toJson(entry));
      separator = ",";
    }
    const full = text.length >= PART_CHARACTERS;
    yield full ? { part: text } : undefined;
    if (full) text = "";
  }
  return `${text}]`;
}

/** One line that holds an object. Its fields are small values or `JsonList`s, and undefined ones are left out. */
export function* jsonLine(fields: Readonly<Record<string, unknown>>): Iterable<ReplyItem> {
  let text = "{";
  let separator = "";
  for (const key in fields) {
    const value = fields[key];
    if (value === undefined) continue;
    text += `${separator}"${key}":`;
    separator = ",";
    text = value instanceof JsonList ? yield* writeList(value, text) : text + JSON.stringify(value);
  }
  yield `${text}}`;
}
