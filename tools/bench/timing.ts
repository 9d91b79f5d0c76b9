/** How long frames, commands and the start take. Times are emulated, and in milliseconds. */
import { EmulatedPico } from "../emulator/pico/pico.js";
import { wiringOf } from "../emulator/wiring.js";
import { imageOf } from "./image.js";
import { type Frame, Probe } from "./probe.js";
import { deepWall, overloadedWall, partOfWall, tour, wall } from "./rigs.js";

const FRAMES = 100;
const COLLECTIONS = 3;
/** The wall's two steps. */
const CYCLE_FRAMES = 400;
/** Past the chips' set-up, and the dark start of the first fade. */
const WARM_UP_FRAMES = 50;

const sum = (values: Iterable<number>): number => [...values].reduce((total, value) => total + value, 0);
export const mean = (values: number[]): number => sum(values) / values.length;
const lengthOf = ({ startMs, endMs }: Frame): number => endMs - startMs;
const wireOf = ({ wireMs }: Frame): number => sum(wireMs.values());
const rateOf = (frames: Frame[]): number =>
  (1000 * (frames.length - 1)) / (frames[frames.length - 1].startMs - frames[0].startMs);

/** Boots an image that starts with the show. */
export async function boot(show: string, kernel?: "typescript"): Promise<Probe> {
  const probe = new Probe(await imageOf(show, kernel), show);
  probe.nextFrames(kernel ? 5 : WARM_UP_FRAMES);
  return probe;
}

/** Pushes the show to an empty board, which spares a build. */
export async function load(show: string): Promise<Probe> {
  const probe = new Probe(await imageOf(""), show);
  const error = probe.push(show);
  if (error) throw new Error(`the board refused a show: ${error}`);
  probe.pico.run(500);
  return probe;
}

function summary(frames: Frame[]): Record<"frameMs" | "worstFrameMs" | "wireMs" | "fps", number> {
  return {
    frameMs: mean(frames.map(lengthOf)),
    worstFrameMs: Math.max(...frames.map(lengthOf)),
    wireMs: mean(frames.map(wireOf)),
    fps: rateOf(frames),
  };
}

/** The wall makes so little garbage that a collection is a minute away, so its steps are hurried until some come. */
function collectingFrameMs(probe: Probe): number {
  probe.command("speed 100");
  const first = probe.frames.length;
  const frames = (): Frame[] => probe.frames.slice(first, -1);
  probe.pico.runUntil(() => frames().filter(({ collected }) => collected).length >= COLLECTIONS, 60_000, 50);
  return Math.max(...frames().map(lengthOf));
}

export async function measureWall(): Promise<Record<string, number>> {
  const probe = await boot(wall);
  const frames = probe.nextFrames(CYCLE_FRAMES);
  const { frameMs, worstFrameMs: stepFrameMs, wireMs, fps } = summary(frames);
  const droppedFrames = Math.round(((frames.length - 1) * 100) / fps) - (frames.length - 1);
  const worstFrameMs = Math.max(stepFrameMs, collectingFrameMs(probe));
  const baselineMs = summary((await boot(wall, "typescript")).nextFrames(FRAMES)).frameMs;
  return { frameMs, worstFrameMs, stepFrameMs, wireMs, baselineMs, fps, droppedFrames };
}

/** Health checks run in every measure. Here they have work: one chip is gone, and an LED is open on each bus. */
export async function measureFaults(): Promise<Record<string, number>> {
  const probe = await boot(wall);
  const { simulator } = probe.pico.board;
  simulator.chip("a5", "unplug");
  simulator.led("a9", 1, "open");
  simulator.led("b9", 1, "open");
  // Clearing a chip's fault flags is a write too, but on one bus only.
  return summary(probe.nextFrames(CYCLE_FRAMES).filter(({ wireMs }) => wireMs.size > 1));
}

export async function measureDeep(): Promise<Record<string, number>> {
  return summary((await load(deepWall)).nextFrames(CYCLE_FRAMES));
}

/** The first start after flashing also formats the store. */
export async function measureStart(): Promise<Record<string, number>> {
  const pico = new EmulatedPico({ image: (await imageOf(tour)).uf2, wiring: wiringOf(tour) });
  const isLit = (): boolean => pico.board.chips.some((chip) => chip.currentMicroamps(0) > 0);
  const firstStartMs = pico.runUntil(isLit);
  pico.powerCycle();
  return { firstLightMs: pico.runUntil(isLit), firstStartMs };
}

export async function measureScale(): Promise<Record<string, number>> {
  const times: Record<string, number> = {};
  for (const [onWires, onChain] of [
    [2, 1],
    [4, 4],
    [8, 8],
    [16, 16],
  ]) {
    const frames = (await load(partOfWall(onWires, onChain))).nextFrames(FRAMES);
    times[`frameMs${24 * onWires + 16 * onChain}`] = summary(frames).frameMs;
  }
  return times;
}

/** What `status` says of a rig that asks too much, beside what the wires show. */
export async function measureOverload(): Promise<Record<string, number>> {
  const probe = await load(overloadedWall);
  const { pico } = probe;
  const readProgress = (): { atMs: number; dropped: number; showMs: number; frames: number } => {
    const { droppedFrames, layers, uptimeMs, frames } = probe.status();
    const [{ cycle, step, stepMs }] = layers;
    return { atMs: uptimeMs, dropped: droppedFrames, showMs: 4000 * cycle + 2000 * step + stepMs, frames };
  };
  const before = readProgress();
  pico.run(500);
  const frames = probe.nextFrames(FRAMES);
  const askedMs = pico.nowMs;
  const { fps: statusFps, buses } = probe.status();
  const replyMs = pico.nowMs - askedMs;
  const after = readProgress();
  const lastSecond = frames.slice(-26);
  const busyMs = mean(lastSecond.map(({ wireMs }) => wireMs.get(buses[0].name) ?? 0));
  return {
    fps: rateOf(lastSecond),
    statusFps,
    busLoad: (busyMs * rateOf(lastSecond)) / 1000,
    statusBusLoad: buses[0].load,
    missedBeats: Math.round((after.atMs - before.atMs) / 10) - (after.frames - before.frames),
    statusDropped: after.dropped - before.dropped,
    driftMs: after.showMs - before.showMs - (after.atMs - before.atMs),
    replyMs,
  };
}

/** Enttec frames over the playing wall. Each lights another of the last 16 channels, which tells them apart. */
export async function measureStream(): Promise<Record<string, number>> {
  const probe = await boot(wall);
  const { pico } = probe;
  const sent = 132;
  // Channels 497 to 512.
  const chip = pico.board.chip("b7");
  const shown: number[] = [];
  probe.onWrite = () => {
    const lit = Array.from({ length: 16 }, (_, channel) => chip.currentMicroamps(channel) > 0);
    const channel = lit.indexOf(true);
    if (channel >= 0 && channel === lit.lastIndexOf(true) && channel !== shown.at(-1)) shown.push(channel);
  };
  const startMs = pico.nowMs;
  const firstFrame = probe.frames.length;
  for (let index = 0; index < sent; index++) {
    const values = Array.from({ length: 512 }, (_, at) =>
      at < 496 ? (7 * at + 11 * index) & 0xff : at - 496 === index % 16 ? 0xff : 0,
    );
    pico.usb.send(Uint8Array.of(0x7e, 6, 513 & 0xff, 513 >> 8, 0, ...values, 0xe7));
    pico.run(startMs + ((index + 1) * 1000) / 44 - pico.nowMs);
  }
  const fps = rateOf(probe.frames.slice(firstFrame));
  pico.run(20);
  return { sent, dropped: sent - shown.length, fps };
}
