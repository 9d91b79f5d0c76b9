import { mean } from "../analyser.js";
import { bootWall } from "../boards.js";
import type { Figures, Measure } from "../measure.js";
import type { Probe } from "../probe.js";

interface Trial {
  readonly line: string;
  /** The chip that is watched, and whether its channels' currents show the line's work. */
  readonly chip: string;
  readonly shows: (microamps: (channel: number) => number) => boolean;
}

const isDark: Trial["shows"] = (microamps) => microamps(15) === 0;
const isOrange: Trial["shows"] = (microamps) =>
  microamps(21) > microamps(22) && microamps(22) > 0 && microamps(23) === 0;
const isEven: Trial["shows"] = (microamps) =>
  Array.from({ length: 16 }, (_, channel) => microamps(channel)).every((it) => it > 0 && it === microamps(0));

/** The last chip of each bus. A light that fills the I²C bus is watched at its first. */
const TRIALS: readonly Trial[] = [
  { line: "set a15.15 0%", chip: "a15", shows: isDark },
  { line: "set b15.15 0%", chip: "b15", shows: isDark },
  { line: "set pixels.127 #ff8000", chip: "a15", shows: isOrange },
  { line: "set b15 50%", chip: "b15", shows: isEven },
  { line: "set dots 50%", chip: "b15", shows: isEven },
  { line: "set pixels #ff8000", chip: "a0", shows: isOrange },
];

const FRAME_MS = 10;
/** The moments of a frame that are tried. Each line gets every sixth. */
const PHASES = 48;
/** The wall's steps then last five frames. */
const HURRIED_SPEED = 40;

/** Sends the line now. The wall may chance to look like its result, so only bytes after the `ok` count. */
function timeOf(probe: Probe, { line, chip: name, shows }: Trial): number {
  const { pico } = probe;
  const chip = pico.board.chip(name);
  const sentMs = pico.nowMs;
  let seenMs: number | undefined;
  probe.analyser.onWrite = () => {
    if (pico.usb.text.includes("ok") && shows((channel) => chip.currentMicroamps(channel)))
      seenMs ??= pico.nowMs;
  };
  pico.usb.take();
  pico.usb.send(`${line}\r`);
  probe.measured(() => pico.runUntil(() => seenMs !== undefined));
  probe.analyser.onWrite = undefined;
  probe.command("release");
  pico.run(15);
  return Number(seenMs) - sentMs;
}

/** Runs until the count has gone up. */
function runPast(probe: Probe, count: () => number): void {
  const before = count();
  probe.pico.runUntil(() => count() > before, 60_000, 0.05);
}

/** Sends lines at moments that are spread evenly over a frame. */
function sweep(probe: Probe, count: number): number[] {
  return Array.from({ length: count }, (_, index) => {
    probe.runFrames(1, 0.05);
    probe.pico.run((FRAME_MS * index) / count);
    return timeOf(probe, TRIALS[index % TRIALS.length]);
  });
}

function timesAfter(probe: Probe, count: () => number): number[] {
  return TRIALS.map((trial) => {
    runPast(probe, count);
    return timeOf(probe, trial);
  });
}

async function run(): Promise<Figures> {
  const probe = await bootWall();
  probe.command("console human");
  const echo = sweep(probe, PHASES / 2);
  probe.command("console plain");
  const even = sweep(probe, PHASES);
  const check = timesAfter(probe, () => probe.analyser.chainReads);
  probe.command(`speed ${HURRIED_SPEED}`);
  const step = sweep(probe, PHASES);
  // At this speed the changes of step soon make enough garbage for a collection.
  probe.command("speed 100");
  const collection = timesAfter(probe, () => probe.collections);
  return {
    meanMs: mean(even),
    worstMs: Math.max(...echo, ...even, ...check, ...step, ...collection),
    echoMeanMs: mean(echo),
    atFrameMs: Math.max(...even),
    atFrameWithEchoMs: Math.max(...echo),
    atCheckMs: Math.max(...check),
    atStepMs: Math.max(...step),
    atCollectionMs: Math.max(...collection),
  };
}

export default {
  title: "from a set line to the byte that changes its LEDs, under the wall",
  run,
} satisfies Measure;
