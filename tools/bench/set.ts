/** From the end of a `set` line to the byte that changes its LEDs, while the wall plays. */
import type { Probe } from "./probe.js";
import { wall } from "./rigs.js";
import { boot, mean } from "./timing.js";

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

/** Spread evenly over a frame. */
const PHASES_MS = [1, 3, 5, 7, 9];
const WALL_STEP_FRAMES = 200;
const HURRIED_STEP_FRAMES = 5;

/** Sends the line now. The wall may chance to look like its result, so only bytes after the `ok` count. */
function timeOf(probe: Probe, { line, chip: name, shows }: Trial): number {
  const { pico } = probe;
  const chip = pico.board.chip(name);
  const sentMs = pico.nowMs;
  let seenMs: number | undefined;
  probe.onWrite = () => {
    if (pico.usb.text.includes("ok") && shows((channel) => chip.currentMicroamps(channel)))
      seenMs ??= pico.nowMs;
  };
  pico.usb.take();
  pico.usb.send(`${line}\r`);
  pico.runUntil(() => seenMs !== undefined);
  probe.onWrite = undefined;
  probe.command("release");
  pico.run(50);
  return Number(seenMs) - sentMs;
}

/** Runs until the count has gone up so many times. */
function runPast(probe: Probe, count: () => number, times = 1): void {
  const goal = count() + times;
  probe.pico.runUntil(() => count() >= goal, 60_000, 0.02);
}

/** `status` collects the garbage. Once its reply is out, only a change of step allocates. */
function runToStep(probe: Probe): void {
  probe.command("status");
  probe.pico.run(150);
  const { heapBytes } = probe.debugger;
  probe.pico.runUntil(() => probe.debugger.heapBytes > heapBytes, 1000, 0.1);
}

function measureMode(probe: Probe, mode: string): Record<string, number[]> {
  const timesAfter = (wait: () => void): number[] =>
    TRIALS.map((trial) => {
      wait();
      return timeOf(probe, trial);
    });
  const runToInputCheck = (times = 1): void => runPast(probe, () => probe.inputChecks, times);

  probe.command(`console ${mode}`);
  probe.command("speed 1");
  const even = PHASES_MS.flatMap((phaseMs) =>
    timesAfter(() => {
      runToInputCheck();
      probe.pico.run(phaseMs);
    }),
  );
  const frame = timesAfter(runToInputCheck);
  const check = timesAfter(() => runPast(probe, () => probe.chainReads));
  probe.command(`speed ${WALL_STEP_FRAMES / HURRIED_STEP_FRAMES}`);
  // The line just misses the last frame before the next step, or the first after.
  const step = [0, 1].flatMap((extra) =>
    timesAfter(() => {
      runToStep(probe);
      runToInputCheck(HURRIED_STEP_FRAMES + extra);
    }),
  );
  // At this speed, a change of step comes as well.
  probe.command("speed 100");
  const collection = timesAfter(() => runPast(probe, () => probe.collections));
  return { even, frame, check, step, collection };
}

/** For a program, and with a terminal's echo. */
export async function measureSet(): Promise<Record<string, number>> {
  const probe = await boot(wall);
  const [plain, human] = ["plain", "human"].map((mode) => measureMode(probe, mode));
  const worst = (kind: string): number => Math.max(...plain[kind], ...human[kind]);
  return {
    meanMs: mean(plain.even),
    worstMs: Math.max(...Object.values(plain).flat()),
    echoMeanMs: mean(human.even),
    echoWorstMs: Math.max(...Object.values(human).flat()),
    atFrameMs: worst("frame"),
    atStepMs: worst("step"),
    atCheckMs: worst("check"),
    atCollectionMs: worst("collection"),
  };
}
