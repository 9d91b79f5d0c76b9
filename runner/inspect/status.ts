/** What the show and the hardware are doing, as plain data. */
import { ONE } from "../kernel/formats.js";
import type { CurveName } from "../output/curve.js";
import { setBitsOf, type Device } from "../output/device.js";
import type { Layer } from "../play/layer.js";
import type { Chip } from "../rig/chip.js";
import type { Rig } from "../rig/rig.js";
import { channelRanges } from "../rig/channel-names.js";
import type { ShowState } from "../show-state.js";
import type { RunnerParts } from "./parts.js";

export interface LayerStatus {
  readonly layer: number;
  /** The show or scene that was played. */
  readonly name: string;
  readonly scene: string;
  /** From 1. A scene is one step. */
  readonly step: number;
  readonly steps: number;
  readonly cycle: number;
  /** The show's time since the step began. */
  readonly stepMs: number;
  readonly state: "fading" | "holding" | "paused" | "stopping" | "finished";
  readonly speed: number;
}

export interface EngineStatus {
  readonly effect: string;
  readonly channels: string;
  /** What the chip really runs. */
  readonly periodMs?: number;
  readonly duty?: number;
  /** False while software stands in. */
  readonly inChip: boolean;
}

export type ChipState = "ok" | "lost" | "hot";

export interface Status {
  readonly uptimeMs: number;
  readonly layers: LayerStatus[];
  readonly overrides: boolean;
  readonly stream: { readonly target: string; readonly active: boolean; readonly frames: number };
  readonly master: number;
  readonly blackout: boolean;
  readonly curve: CurveName;
  /** Frames a second as measured, which is 0 in a still scene, and as asked for. */
  readonly fps: number;
  readonly targetFps: number;
  readonly frames: number;
  readonly droppedFrames: number;
  readonly microamps: number;
  readonly limitMicroamps: number | null;
  /** The share of the light that the limit lets through. */
  readonly limitScale: number;
  readonly buses: { readonly name: string; readonly load: number }[];
  readonly chips: { readonly name: string; readonly state: ChipState }[];
  readonly engines: EngineStatus[];
  readonly inputs: { readonly name: string; readonly high: boolean | null }[];
  readonly faultyLeds: number;
}

const rounded = (value: number, digits: number): number => Number(value.toFixed(digits));

export function channelsText(rig: Rig, chip: Chip, mask: number): string {
  return channelRanges(
    rig,
    setBitsOf(mask).map((bit) => chip.first + bit),
  ).join(",");
}

export function chipState(device: Device | undefined): ChipState {
  return !device || device.condition === "lost" ? "lost" : device.hot ? "hot" : "ok";
}

function layerStatus({ playback, pendingStop, fading }: Layer, layer: number, nowMs: number): LayerStatus[] {
  if (!playback) return [];
  const { look, clock, scenePlayback, sequence } = playback;
  const resting = playback.finished ? "finished" : "holding";
  return [
    {
      layer,
      name: look.name,
      scene: scenePlayback.scene.name,
      step: sequence.index + 1,
      steps: look.kind === "show" ? look.steps.length : 1,
      cycle: sequence.cycle + 1,
      stepMs: Math.round(clock.at(nowMs) - scenePlayback.startMs),
      state: clock.paused ? "paused" : pendingStop ? "stopping" : fading ? "fading" : resting,
      speed: clock.speed,
    },
  ];
}

function engineStatus({ rig }: ShowState, { engines, hardware }: RunnerParts): EngineStatus[] {
  const effects = engines.requests.map(({ effect, chip, mask, pattern, inChip }) => ({
    effect,
    channels: channelsText(rig, chip, mask),
    periodMs: pattern && rounded(pattern.periodMs, 1),
    duty: effect === "blink" ? pattern?.duty : undefined,
    inChip,
  }));
  const dims = hardware.devices.flatMap((device) =>
    (device.switches ? device.dims : []).map(({ pins, duty }) => ({
      effect: "dim",
      channels: channelsText(rig, device.chip, pins),
      periodMs: rounded(1000 / 44, 1),
      duty: duty / 256,
      inChip: true,
    })),
  );
  return [...effects, ...dims];
}

export function statusOf(showState: ShowState, parts: RunnerParts, nowMs: number): Status {
  const { hardware, output, pacer, load, inputs, leds } = parts;
  const { stream, master, limitMicroamps } = showState;
  return {
    uptimeMs: Math.round(nowMs),
    layers: showState.layers.flatMap((layer, index) => layerStatus(layer, index, nowMs - showState.epochMs)),
    overrides: showState.overrides.active,
    stream: { target: stream.settings.target, active: stream.active, frames: stream.frames },
    master: master.level,
    blackout: master.blackout,
    curve: showState.canvas.curve.name,
    fps: rounded(pacer.rate(nowMs), 1),
    targetFps: showState.fps,
    frames: pacer.frames,
    droppedFrames: pacer.dropped,
    microamps: output.microamps,
    limitMicroamps: limitMicroamps < Infinity ? limitMicroamps : null,
    limitScale: rounded(output.scale / ONE, 3),
    buses: hardware.lines.map((line) => ({ name: line.bus.name, load: rounded(load.shareOf(line), 3) })),
    chips: showState.rig.wiring.chips.map((chip) => ({
      name: chip.name,
      state: chipState(hardware.deviceOf(chip)),
    })),
    engines: engineStatus(showState, parts),
    inputs: inputs.contacts.map(({ input, high }) => ({ name: input.name, high: high ?? null })),
    faultyLeds: leds.watches.reduce((sum, { faults }) => sum + faults.size, 0),
  };
}
