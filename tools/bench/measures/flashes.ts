import { load } from "../boards.js";
import type { Measure } from "../measure.js";
import type { Probe } from "../probe.js";
import { pinball } from "../rigs.js";

/** They last for the longest cycle among the attract shows. */
const COUNT = 720;
const STEADY_LINES_PER_SECOND = 200;

/** White and colour lamps, with and without a value. */
function lineOf(n: number): string {
  const round = n >> 2;
  return [
    `flash bonus.${round % 10}`,
    `flash wheel.${round % 12} #${(0x102030 + 0x030507 * (round % 50)).toString(16)}`,
    `flash targets.${round % 5} ${50 + (round % 50)}%`,
    `flash orbit.${round % 6}`,
  ][n % 4];
}

const answered = ({ pico }: Probe): number => pico.usb.text.match(/^ok\n/gm)?.length ?? 0;

/** Sends lines on a steady beat, without waiting for replies. Returns how long the last one's reply took. */
function sendSteadily(probe: Probe, lines: readonly string[]): number {
  const { pico } = probe;
  const fromMs = pico.nowMs;
  pico.usb.take();
  lines.forEach((line, n) => {
    pico.run(Math.max(0, fromMs + (1000 * n) / STEADY_LINES_PER_SECOND - pico.nowMs));
    pico.usb.send(`${line}\n`);
  });
  return pico.runUntil(() => answered(probe) === lines.length, 3000);
}

function sendAtOnce(probe: Probe, lines: readonly string[]): void {
  const error = probe.sendAll(lines);
  if (error) throw new Error(`the board refused a line: ${error}`);
}

export default {
  title: "flash lines over the pinball table's attract shows: 200 a second, and then as many as it takes",
  async run() {
    const probe = await load(pinball);
    const lines = Array.from({ length: COUNT }, (_, n) => lineOf(n));
    const linesPerSecond = (some: readonly string[]): number => {
      const fromMs = probe.pico.nowMs;
      sendAtOnce(probe, some);
      return (1000 * some.length) / (probe.pico.nowMs - fromMs);
    };

    let lastReplyMs = 0;
    const steady = probe.timeComputedFrames(
      () => (lastReplyMs = probe.measured(() => sendSteadily(probe, lines))),
    );
    let mostLinesPerSecond = 0;
    const flood = probe.timeComputedFrames(() => (mostLinesPerSecond = linesPerSecond(lines)));
    const withFadePerSecond = linesPerSecond(lines.map((line) => `${line} fade=150ms`));
    return { ...steady, lastReplyMs, mostLinesPerSecond, fpsAtMost: flood.fps, withFadePerSecond };
  },
} satisfies Measure;
