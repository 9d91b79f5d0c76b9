/** The lines of standard input as they come, so that a script which never ends can drive a board. */
import { fstatSync } from "node:fs";
import { wideEncodingOf } from "../files/decode.js";
import { linesIn, readText, STANDARD_INPUT } from "../files/read.js";
import { ReadAhead } from "./read-ahead.js";

const LF = 0x0a;

/** Throws a FileError as `readText` does. A file, or UTF-16, is read and judged whole before its first line. */
export async function* pipedLines(): AsyncGenerator<string, void> {
  if (fstatSync(process.stdin.fd).isFile()) return yield* (await readText(STANDARD_INPUT)).lines;
  const input = new ReadAhead(process.stdin);
  let pending = (await input.next()) ?? Buffer.alloc(0);
  if (wideEncodingOf(pending)) return yield* linesIn("stdin", await input.gather(pending));

  for (;;) {
    pending = await input.gather(pending, (chunk) => chunk.includes(LF));
    const end = pending.lastIndexOf(LF) + 1;
    if (end === 0) return yield* linesIn("stdin", pending);
    for (const line of linesIn("stdin", pending.subarray(0, end))) {
      if (input.failure) throw input.failure;
      yield line;
    }
    pending = pending.subarray(end);
  }
}
