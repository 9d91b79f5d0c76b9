/** `glowbus trace`: a show's bus traffic and console lines, in virtual time. */
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { parseAtOption } from "../options/clock.js";
import { parseDuration } from "../options/duration.js";
import { readText, STANDARD_INPUT } from "../files/read.js";
import { warn } from "../messages.js";
import { readShow } from "../show-file.js";
import { Tracer } from "../simulation/tracer.js";

export async function main(path: string, options: { for: string; at?: string }): Promise<void> {
  const durationMs = parseDuration(options.for);
  const time = parseAtOption(options.at);
  const show = await readShow(path);
  // At a terminal, waiting for input that nobody means to type would look like a hang.
  const hasInput = !process.stdin.isTTY && path !== STANDARD_INPUT;
  const input = hasInput ? (await readText(STANDARD_INPUT)).lines : [];

  const tracer = new Tracer(show, time);
  await pipeline(Readable.from(tracer.play(input, durationMs), { highWaterMark: 1 }), process.stdout);
  if (tracer.linesSent < input.length) {
    warn(
      `stdin:${tracer.linesSent + 1}`,
      `the trace ended before this line; give --for more than ${options.for}`,
    );
  }
}
