/** Turns the bytes of a text file, in whatever encoding it was saved, into lines. */
import { isUtf8 } from "node:buffer";
import { requireDependency } from "../package.js";

const SAMPLE_LENGTH = 4096;
/** CR CR LF is what a second conversion to CRLF leaves. */
const LINE_END = /\r{0,2}\n|\r/;

/** UTF-32 comes first, because its little-endian mark starts with UTF-16's. */
const BYTE_ORDER_MARKS = [
  ["fffe0000", "utf-32le"],
  ["0000feff", "utf-32be"],
  ["fffe", "utf-16le"],
  ["feff", "utf-16be"],
] as const;

/** The lines without their ends or a byte-order mark, or undefined when the bytes are not text. */
export function decodeLines(bytes: Buffer): string[] | undefined {
  const wide = wideEncodingOf(bytes);
  const utf8 = !wide && isUtf8(bytes);
  const whole = wide ? decodeAs(wide, bytes) : bytes.toString(utf8 ? "utf8" : "latin1");
  // DOS tools end a file with Ctrl-Z.
  const text = whole.endsWith("\x1a") ? whole.slice(0, -1) : whole;
  if (looksBinary(text)) return undefined;

  const lines = splitAtLineEnds(text);
  return (wide || utf8 ? lines : lines.map(decodeMixedLine)).map(withoutByteOrderMark);
}

/** Names UTF-16 or UTF-32 from a byte-order mark, or UTF-16 from the zero half of its ASCII characters. */
export function wideEncodingOf(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark));
  if (marked) return marked[1];

  const sample = bytes.subarray(0, SAMPLE_LENGTH);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += Number(byte === 0)));
  const [even, odd] = zeros;
  if (Math.max(even, odd) < sample.length / 10) return undefined;
  if (odd === even) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function splitAtLineEnds(text: string): string[] {
  const lines = text.split(LINE_END);
  if (lines.at(-1) === "") lines.pop();
  return lines;
}

/** Random bytes hold about 11 % of control characters, and text next to none. */
function looksBinary(text: string): boolean {
  const sample = text.slice(0, SAMPLE_LENGTH);
  const controls = sample.match(/[^\P{Cc}\s\x80-\x9f]/gu)?.length ?? 0;
  return controls > 2 + sample.length / 25;
}

/** A file that two editors have touched can hold lines of UTF-8 among lines of Windows-1252. */
function decodeMixedLine(latin1: string): string {
  if (!/[\x80-\xff]/.test(latin1)) return latin1;
  const bytes = Buffer.from(latin1, "latin1");
  return isUtf8(bytes) ? bytes.toString() : decodeAs("windows-1252", bytes);
}

/** Any line can start with a byte-order mark, where files were joined. */
function withoutByteOrderMark(line: string): string {
  return line.startsWith("\ufeff") ? line.slice(1) : line;
}

/** Loads the tables on first use, as most files are UTF-8. Node 20 itself takes Windows-1252 for Latin-1. */
function decodeAs(encoding: string, bytes: Buffer): string {
  return requireDependency<typeof import("iconv-lite")>("iconv-lite").decode(bytes, encoding);
}
