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

/** Gives `write` the whole file, a block at a time. */
export function writeShow(lines: Iterable<string>, write: (bytes: Uint8Array) => void): void {
  const checksum = new Checksum();
  const block = checksum.block;
  let filled = 0;
  let size = 0;
  const flush = (): void => {
    checksum.add(filled);
    write(block.subarray(0, filled));
    size += filled;
    filled = 0;
  };
  const addLine = (line: string): void => {
    const bytes = encodeUtf8(line + "\n");
    if (line.includes("\n") || line.includes("\r") || bytes.length > MAX_LINE_BYTES) {
      throw new RangeError("a line to save is too long, or holds a line break");
    }
    for (let from = 0; from < bytes.length;) {
      if (filled === block.length) flush();
      const piece = bytes.subarray(from, from + block.length - filled);
      block.set(piece, filled);
      filled += piece.length;
      from += piece.length;
    }
  };
  addLine(HEADER + FORMAT);
  for (const line of lines) addLine(line);
  flush();
  write(encodeUtf8(trailer(size, checksum)));
}

/** Why the file cannot be trusted, as the rest of a sentence about it; undefined if it is whole. */
export function findProblem(storage: Storage, name: string): string | undefined {
  const checksum = new Checksum();
  const block = checksum.block;
  const readText = (position: number): string =>
    decodeText(block, 0, storage.read(name, position, block.subarray(0, TRAILER_BYTES)));

  const header = readText(0).split("\n")[0];
  const format = header.startsWith(HEADER) ? Number(header.slice(HEADER.length)) : NaN;
  if (format > FORMAT) return `has format ${format}, which needs a newer firmware`;
  if (format !== FORMAT) return "is damaged: its first line is not that of a saved show";

  const size = (storage.size(name) ?? 0) - TRAILER_BYTES;
  const ending = size > 0 ? readText(size) : "";
  if (!ending.startsWith(TRAILER)) return "is damaged: its end is missing";
  for (let position = 0; position < size; position += block.length) {
    checksum.add(Math.min(storage.read(name, position, block), size - position));
  }
  return ending === trailer(size, checksum) ? undefined : "is damaged: its checksum is wrong";
}

/** The show's lines in a file that has no problem. */
export function* readShow(storage: Storage, name: string): Iterable<string> {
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
