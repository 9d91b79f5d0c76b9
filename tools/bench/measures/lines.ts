import { boot } from "../boards.js";
import type { Measure } from "../measure.js";
import { tour } from "../rigs.js";

const COUNT = 200;

/** Levels and colours in turn, for single LEDs. No line is like an earlier one. */
const lineOf = (n: number): string =>
  n % 2
    ? `set stars.${n % 32} ${n % 101}%`
    : `set lamps.${(n >> 1) % 8} #${(0x102030 + 0x008507 * n).toString(16)}`;

export default {
  title: "set lines a second, while the tour plays",
  async run() {
    const probe = await boot(tour);
    const { pico } = probe;
    const lines = Array.from({ length: 2 * COUNT }, (_, n) => lineOf(n));
    const rateOfLines = (send: () => void): number => {
      const fromMs = pico.nowMs;
      send();
      return (1000 * COUNT) / (pico.nowMs - fromMs);
    };
    const sendAll = (): void => {
      const error = probe.sendAll(lines.slice(0, COUNT));
      if (error) throw new Error(`the board refused a line: ${error}`);
    };
    const sendInTurn = (): void => {
      for (const line of lines.slice(COUNT)) {
        pico.usb.take();
        pico.usb.send(`${line}\n`);
        pico.runUntil(() => pico.usb.text.includes("ok\n"), 5000, 0.05);
      }
    };
    probe.command("console plain");
    const [fromMs, { frames }] = [pico.nowMs, probe];
    const firstFrame = frames.length;
    const linesPerSecond = probe.measured(() => rateOfLines(sendAll));
    const fps = (1000 * (frames.length - firstFrame)) / (pico.nowMs - fromMs);
    return { linesPerSecond, fps, awaitedLinesPerSecond: rateOfLines(sendInTurn) };
  },
} satisfies Measure;
