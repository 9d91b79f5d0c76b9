/** `status` and `faults`, in words. */
import type { EngineStatus, Faults, LayerStatus, Status } from "../../runner/index.js";
import { count, formatCurrent, roughCurrent } from "./format.js";

export const roughPercent = (fraction: number): string =>
  `${Number((fraction * 100).toFixed(fraction < 0.1 ? 2 : 1))}%`;

function uptime(ms: number): string {
  const seconds = Math.floor(ms / 1000);
  const parts = [
    Math.floor(seconds / 86_400),
    Math.floor(seconds / 3600) % 24,
    Math.floor(seconds / 60) % 60,
  ];
  const first = parts.findIndex(Boolean);
  const larger = first < 0 ? [] : parts.map((part, i) => `${part}${["d", "h", "min"][i]}`).slice(first);
  return [...larger, `${seconds % 60}s`].join(" ");
}

function layerLine({ layer, name, scene, step, steps, cycle, state, speed }: LayerStatus): string {
  const where =
    name === scene ? "" : `, step ${step} of ${steps} (${scene})${cycle > 1 ? `, cycle ${cycle}` : ""}`;
  return `layer ${layer}: ${name}${where}, ${state}${speed === 1 ? "" : `, speed ${speed}`}`;
}

function engineLine({ effect, channels, periodMs, duty, inChip }: EngineStatus): string {
  const pattern = `${periodMs === undefined ? "" : `, period ${periodMs}ms`}${duty === undefined ? "" : `, duty ${roughPercent(duty)}`}`;
  return `engine: ${effect} on ${channels}${pattern}, ${inChip ? "in the chip" : "in software for now"}`;
}

function outputLine({ master, blackout, curve, microamps, limitMicroamps, limitScale }: Status): string {
  const scaled = limitScale < 1 ? ` (scaled to ${roughPercent(limitScale)})` : "";
  const limit = limitMicroamps === null ? "" : `, limit ${formatCurrent(limitMicroamps)}${scaled}`;
  const shape = typeof curve === "number" ? `gamma ${curve}` : curve;
  return `output: ${roughCurrent(microamps)}${limit}, master ${roughPercent(master)}, curve ${shape}${blackout ? ", blackout" : ""}`;
}

export function* statusLines(status: Status, freeBytes: number): Iterable<string> {
  const { layers, stream, chips } = status;
  yield* layers.length > 0 ? layers.map(layerLine) : ["nothing is playing"];
  if (stream.active) yield `stream: on ${stream.target}, ${count(stream.frames, "frame")}`;
  if (status.overrides) yield 'overrides: set or effect lies above the layers, until "release"';
  yield* status.engines.map(engineLine);
  yield outputLine(status);
  yield `frames: ${status.fps} fps of ${status.targetFps}, ${status.droppedFrames} dropped`;
  for (const { name, load } of status.buses) yield `bus ${name}: load ${roughPercent(load)}`;
  for (const { name, high } of status.inputs)
    yield `input ${name}: ${high === null ? "unread" : high ? "high" : "low"}`;
  const troubled = chips
    .filter(({ state }) => state !== "ok")
    .map(({ name, state }) => `${name} is ${state}`);
  const faulty = status.faultyLeds > 0 ? [count(status.faultyLeds, "faulty LED")] : [];
  yield [`chips: ${chips.length - troubled.length} of ${chips.length} ok`, ...troubled, ...faulty].join(", ");
  const free = freeBytes < Infinity ? `${Math.floor(freeBytes / 1024)} KB free` : "no limit on this host";
  yield `memory: ${free}, up ${uptime(status.uptimeMs)}`;
}

export function* faultLines({ leds, chips, unjudged }: Faults): Iterable<string> {
  if (leds.length + chips.length === 0) yield "no faults";
  for (const { name, state, reason } of chips)
    yield `chip ${name} is ${state === "hot" ? "over temperature" : state}${reason ? `: ${reason}` : ""}`;
  for (const led of leds) yield ledText(led);
  for (const { channels, reason } of unjudged) yield `cannot be judged: ${channels} (${reason})`;
}

export function ledText({
  channel,
  light,
  state,
  switchedOff,
}: {
  channel: string;
  light?: string;
  state: string;
  switchedOff: boolean;
}): string {
  const words = state === "short" ? "shorted" : state === "faulty" ? "open or shorted" : state;
  return `LED ${channel}${light ? ` (${light})` : ""} is ${words}${switchedOff ? ", and is switched off" : ""}`;
}
