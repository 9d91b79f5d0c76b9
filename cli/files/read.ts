/** Reads text from a file, a device or standard input, and never more than a show can need. */
import { createReadStream, readFileSync, statSync } from "node:fs";
import { FileError, hasCode, reasonOf } from "../messages.js";
import { decodeLines } from "./decode.js";

const MAX_MEGABYTES = 8;
export const MAX_BYTES = MAX_MEGABYTES * 2 ** 20;
export const TOO_LARGE = `too large: the limit is ${MAX_MEGABYTES} MB`;

/** The path that stands for standard input. */
export const STANDARD_INPUT = "-";

export interface TextFile {
  /** What messages call it. */
  readonly name: string;
  readonly lines: readonly string[];
}

/** Throws a FileError when the file cannot be read, is too large or is not text. */
export async function readText(path: string): Promise<TextFile> {
  const name = path === STANDARD_INPUT ? "stdin" : path;
  const bytes = await readBytes(path).catch((error: unknown) => {
    const reason = hasCode(error, "EISDIR") ? "this is a folder, not a show file" : reasonOf(error);
    throw new FileError([`${name}: ${reason}`]);
  });
  return { name, lines: linesIn(name, bytes) };
}

/** Throws a FileError when the bytes are not text. */
export function linesIn(name: string, bytes: Buffer): string[] {
  const lines = decodeLines(bytes);
  if (!lines)
    throw new FileError([`${name}:1: this is binary data, not a show; save the show as plain text`]);
  return lines;
}

/** Reads an ordinary file in one call, as Node takes longer to load its streams than to read a show. */
async function readBytes(path: string): Promise<Buffer> {
  if (path === STANDARD_INPUT) return readStream(process.stdin);
  const stats = statSync(path);
  // Some of the system's own files claim to be empty, and never end.
  const isSmallFile = stats.isFile() && stats.size > 0 && stats.size <= MAX_BYTES;
  return isSmallFile ? readFileSync(path) : readStream(createReadStream(path));
}

/** Counts as it goes, because a pipe or a device tells no size. */
async function readStream(stream: AsyncIterable<Buffer>): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream) {
    size += chunk.length;
    if (size > MAX_BYTES) throw new RangeError(TOO_LARGE);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
