/** `status` and `faults`, in words. */
import type {
  EngineStatus,
  Faults,
  FaultyLed,
  InputStatus,
  Inspector,
  LayerStatus,
  StatusSummary,
} from "../../runner/index.js";
import type { ReplyItem } from "../language/reply.js";
import { countOf, formatCurrent, roughCurrent } from "./format.js";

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

function layerLine({ layer, name, on, scene, step, steps, cycle, state, speed }: LayerStatus): string {
  const where =
    name === scene ? "" : `, step ${step} of ${steps} (${scene})${cycle > 1 ? `, cycle ${cycle}` : ""}`;
  return `layer ${layer}: ${name}${on === undefined ? "" : ` on ${on}`}${where}, ${state}${speed === 1 ? "" : `, speed ${speed}`}`;
}

function engineLine({ effect, channels, periodMs, duty, inChip }: EngineStatus): string {
  const pattern = `${periodMs === undefined ? "" : `, period ${periodMs}ms`}${duty === undefined ? "" : `, duty ${roughPercent(duty)}`}`;
  return `engine: ${effect} on ${channels}${pattern}, ${inChip ? "in the chip" : "in software for now"}`;
}

function inputLine({ name, high, level }: InputStatus): string {
  if (level !== undefined) return `input ${name}: ${roughPercent(level)}`;
  return `input ${name}: ${high === null ? "unread" : high ? "high" : "low"}`;
}

function outputLine(status: StatusSummary): string {
  const { master, blackout, curve, microamps, removedMicroamps, limitMicroamps, limitScale } = status;
  const removed = removedMicroamps
    ? ` (${roughCurrent(removedMicroamps)} in removed chips that do not answer)`
    : "";
  const scaled = limitScale < 1 ? ` (scaled to ${roughPercent(limitScale)})` : "";
  const limit =
    limitMicroamps === null
      ? ""
      : `, limit ${formatCurrent(limitMicroamps)}${status.limitBefore ? " before master" : ""}${scaled}`;
  const follow = status.follow === undefined ? "" : ` (times ${roughPercent(status.follow)} from follow)`;
  const shape = typeof curve === "number" ? `gamma ${curve}` : curve;
  return `output: ${roughCurrent(microamps)}${removed}${limit}, master ${roughPercent(master)}${follow}, curve ${shape}${blackout ? ", blackout" : ""}`;
}

/** The line grows with the chips in trouble, so it goes out in parts. */
function* chipsLine(inspect: Inspector, faultyLeds: number): Iterable<ReplyItem> {
  let all = 0;
  let ok = 0;
  for (const { state } of inspect.chipStatuses()) {
    all++;
    if (state === "ok") ok++;
    yield undefined;
  }
  let text = `chips: ${ok} of ${all} ok`;
  for (const { name, state } of ok < all ? inspect.chipStatuses() : []) {
    yield state === "ok" ? undefined : { part: text };
    if (state !== "ok") text = `, ${name} is ${state}`;
  }
  yield faultyLeds > 0 ? `${text}, ${countOf(faultyLeds, "faulty LED")}` : text;
}

export function* statusLines(
  inspect: Inspector,
  status: StatusSummary,
  freeBytes: number,
): Iterable<ReplyItem> {
  const { stream } = status;
  let anyPlays = false;
  for (const layer of inspect.layerStatuses()) {
    anyPlays = true;
    yield layerLine(layer);
  }
  if (!anyPlays) yield "nothing is playing";
  if (stream.active) yield `stream: on ${stream.target}, ${countOf(stream.frames, "frame")}`;
  if (status.overrides) yield 'overrides: set or effect lies above the layers, until "release"';
  for (const engine of inspect.engineStatuses()) yield engine && engineLine(engine);
  yield outputLine(status);
  yield `frames: ${status.fps} fps of ${status.targetFps}, ${status.droppedFrames} dropped`;
  for (const { name, load } of inspect.busStatuses()) yield `bus ${name}: load ${roughPercent(load)}`;
  for (const input of inspect.inputStatuses()) yield inputLine(input);
  yield* chipsLine(inspect, status.faultyLeds);
  const free = freeBytes < Infinity ? `${Math.floor(freeBytes / 1024)} KB free` : "no limit on this host";
  yield `memory: ${free}, up ${uptime(status.uptimeMs)}`;
}

function chipText({ name, state, reason }: Faults["chips"][number]): string {
  return `chip ${name} is ${state === "hot" ? "over temperature" : state}${reason ? `: ${reason}` : ""}`;
}

export function* faultLines(inspect: Inspector): Iterable<ReplyItem> {
  let found = false;
  for (const chip of inspect.faultyChips()) {
    found ||= chip !== undefined;
    yield chip && chipText(chip);
  }
  for (const led of inspect.faultyLeds({ ranges: true })) {
    found ||= led !== undefined;
    yield led && ledText(led);
  }
  if (!found) yield "no faults";
  for (const entry of inspect.unjudgedChannels())
    yield entry && `cannot be judged: ${entry.channels} (${entry.reason})`;
}

export function ledText(led: Omit<FaultyLed, "state"> & { state: string }): string {
  const { channel, light, state, switchedOff } = led;
  const words = state === "short" ? "shorted" : state === "faulty" ? "open or shorted" : state;
  const [noun, verb] = led.count ? ["LEDs", "are"] : ["LED", "is"];
  return `${noun} ${channel}${light ? ` (${light})` : ""} ${verb} ${words}${switchedOff ? `, and ${verb} switched off` : ""}`;
}
