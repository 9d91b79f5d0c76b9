/**
 * The stored show (docs/console.md, "The stored format"): its lines between two comments, so that the file is a
 * show file too. Every later release must go on reading format 1.
 */
import type { Storage } from "../ports.js";
import { decodeText, encodeUtf8, LF, splitLines } from "../encoding.js";
import { Checksum } from "./checksum.js";

const FORMAT = 1;
const HEADER = "# glowbus saved show, format ";
const TRAILER = "# end of saved show, ";
const TRAILER_BYTES = TRAILER.length + "00000000 bytes, checksum 00000000\n".length;
/** More than the longest line, at four bytes a character. */
const MAX_LINE_BYTES = 8192;
const READ_BYTES = 512;

/** The whole file, a block at a time, with undefined after each line. A block is valid until the next is asked for. */
export function* encodeShow(lines: Iterable<string>): Iterable<Uint8Array | undefined> {
  const checksum = new Checksum();
  const { block } = checksum;
  let filled = 0;
  let size = 0;
  function* addLine(line: string): Iterable<Uint8Array | undefined> {
    const bytes = encodeLine(line);
    for (let from = 0; from < bytes.length;) {
      if (filled === block.length) yield* finishBlock();
      const piece = bytes.subarray(from, from + block.length - filled);
      block.set(piece, filled);
      filled += piece.length;
      from += piece.length;
    }
    yield undefined;
  }
  function* finishBlock(): Iterable<Uint8Array | undefined> {
    yield undefined;
    checksum.add(filled);
    yield undefined;
    yield block.subarray(0, filled);
    size += filled;
    filled = 0;
  }
  yield* addLine(HEADER + FORMAT);
  for (const line of lines) yield* addLine(line);
  yield* finishBlock();
  yield encodeUtf8(trailer(size, checksum));
}

function encodeLine(line: string): Uint8Array {
  const bytes = encodeUtf8(line + "\n");
  if (line.includes("\n") || line.includes("\r") || bytes.length > MAX_LINE_BYTES)
    throw new RangeError("a line to save is too long, or holds a line break");
  return bytes;
}

/** Reads the file in slices. Returns why it cannot be trusted, as the rest of a sentence; undefined if it is whole. */
export function* findProblem(storage: Storage, name: string): Generator<undefined, string | undefined> {
  const checksum = new Checksum();
  const block = checksum.block;
  const readText = (position: number): string =>
    decodeText(block, 0, storage.read(name, position, block.subarray(0, TRAILER_BYTES)));

  const header = readText(0).split("\n")[0];
  const format = header.startsWith(HEADER) ? Number(header.slice(HEADER.length)) : NaN;
  if (format > FORMAT) return `has format ${format}, which needs a newer firmware`;
  if (format !== FORMAT) return "is damaged: its first line is not that of a saved show";
  yield;

  const size = (storage.size(name) ?? 0) - TRAILER_BYTES;
  const ending = size > 0 ? readText(size) : "";
  if (!ending.startsWith(TRAILER)) return "is damaged: its end is missing";
  for (let position = 0; position < size; position += block.length) {
    yield;
    const count = storage.read(name, position, block);
    yield;
    checksum.add(Math.min(count, size - position));
  }
  return ending === trailer(size, checksum) ? undefined : "is damaged: its checksum is wrong";
}

/** The show's lines in a file that has no problem. */
export function* decodeShow(storage: Storage, name: string): Iterable<string> {
  let isHeader = true;
  for (const line of readLines(storage, name, (storage.size(name) ?? 0) - TRAILER_BYTES)) {
    if (!isHeader) yield line;
    isHeader = false;
  }
}

/** Whatever lines a file holds, but for the format's own. */
export function* salvageShow(storage: Storage, name: string): Iterable<string> {
  for (const line of readLines(storage, name, storage.size(name) ?? 0)) {
    if (!line.startsWith(HEADER) && !line.startsWith(TRAILER)) yield line;
  }
}

function trailer(size: number, checksum: Checksum): string {
  return `${TRAILER}${String(size).padStart(8, "0")} bytes, checksum ${checksum.toString()}\n`;
}

function* readLines(storage: Storage, name: string, size: number): Iterable<string> {
  let block = new Uint8Array(READ_BYTES);
  for (let position = 0; position < size;) {
    const count = Math.min(storage.read(name, position, block), size - position);
    if (count === 0) throw new Error("the saved show ends early");
    const whole = position + count === size ? count : block.lastIndexOf(LF, count - 1) + 1;
    if (whole === 0 && block.length < MAX_LINE_BYTES) {
      block = new Uint8Array(2 * block.length);
      continue;
    }
    // Only a damaged file has no line end in so many bytes.
    const taken = whole > 0 ? whole : count;
    yield* splitLines(block.subarray(0, taken), 0);
    position += taken;
  }
}
