/** What the show and the hardware are doing, as plain data. */
import { dimmingPeriodMs } from "../engines/patterns.js";
import { channelsText } from "../health/led-names.js";
import { ONE } from "../kernel/formats.js";
import type { CurveName } from "../output/curve.js";
import { countBits, type Device } from "../output/device.js";
import type { Track } from "../play/track.js";
import type { Chip } from "../rig/chip.js";
import { withoutUndefined } from "../rig/wiring.js";
import type { ShowState } from "../show-state.js";
import { deviceOf, type Subsystems, type SlicedReport } from "./subsystems.js";

/** One copy of a look. A layer has several where `start` has added some. */
export interface LayerStatus {
  readonly layer: number;
  /** The show or scene that was played. */
  readonly name: string;
  /** The target that it was played on, if it was given one. */
  readonly on?: string;
  /** Present if it came from `start`. */
  readonly started?: true;
  /** The scene or clip on show, however deep in the show it lies. */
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

export type ChipHealth = "ok" | "lost" | "hot";

export interface BusStatus {
  readonly name: string;
  readonly load: number;
}

export interface ChipSummary {
  readonly name: string;
  readonly state: ChipHealth;
}

export interface InputStatus {
  readonly name: string;
  /** Null until it has been read, and for an analog input. */
  readonly high: boolean | null;
  /** An analog input's level, from 0 to 1. */
  readonly level?: number;
}

/** The part of the status whose size does not grow with the rig. */
export interface StatusSummary {
  readonly uptimeMs: number;
  readonly overrides: boolean;
  readonly stream: { readonly target: string; readonly active: boolean; readonly frames: number };
  readonly master: number;
  /** The share of the master that `follow` lets through. It is left out while that is all of it. */
  readonly follow?: number;
  readonly blackout: boolean;
  readonly curve: CurveName;
  /** Frames a second as measured, which is 0 in a still scene, and as asked for. */
  readonly fps: number;
  readonly targetFps: number;
  readonly frames: number;
  readonly droppedFrames: number;
  readonly microamps: number;
  /** The part of `microamps` that removed chips may still draw. It is left out while there is none. */
  readonly removedMicroamps?: number;
  readonly limitMicroamps: number | null;
  /** Present after `limit … before=master`. */
  readonly limitBefore?: "master";
  /** The share of the light that the limit lets through. */
  readonly limitScale: number;
  readonly faultyLeds: number;
}

export interface RunnerStatus extends StatusSummary {
  readonly layers: LayerStatus[];
  readonly buses: BusStatus[];
  readonly chips: ChipSummary[];
  readonly engines: EngineStatus[];
  readonly inputs: InputStatus[];
}

const rounded = (value: number, digits: number): number => Number(value.toFixed(digits));

export function chipHealth(device: Device | undefined): ChipHealth {
  return !device || device.condition === "lost" ? "lost" : device.hot ? "hot" : "ok";
}

function layerStatus(
  { playback, request, pendingStop, fading }: Track,
  nowMs: number,
): LayerStatus | undefined {
  if (!playback) return undefined;
  const { look, clock, leaf, sequence } = playback;
  const { layer, on, started } = request;
  const resting = playback.finished ? "finished" : "holding";
  return {
    layer,
    name: look.name,
    ...withoutUndefined({ on, started }),
    scene: "scene" in leaf ? leaf.scene.name : leaf.clip.name,
    step: sequence.index + 1,
    steps: look.kind === "show" ? look.steps.length : 1,
    cycle: sequence.cycle + 1,
    stepMs: Math.round(clock.at(nowMs) - playback.startMs),
    state: clock.paused ? "paused" : pendingStop ? "stopping" : fading ? "fading" : resting,
    speed: clock.speed,
  };
}

/** From the bottom up. */
export function* layerStatuses({ tracks, epochMs }: ShowState, clock: () => number): Iterable<LayerStatus> {
  for (const track of tracks.list) {
    const status = layerStatus(track, clock() - epochMs);
    if (status) yield status;
  }
}

export function* engineStatuses({ engines, hardware }: Subsystems): SlicedReport<EngineStatus> {
  for (const { claim, device, mask, pattern, inChip } of engines.requests) {
    const effect = claim.cue.effect ?? "";
    const periodMs = pattern && rounded(pattern.periodMs, 1);
    const duty = effect === "blink" ? pattern?.duty : undefined;
    yield { effect, channels: channelsText(device.chip, mask), periodMs, duty, inChip };
  }
  for (const { chip, dimming } of hardware.devices) {
    for (const { pins, duty } of dimming) {
      const periodMs = rounded(dimmingPeriodMs(chip.partTable), 1);
      yield { effect: "dim", channels: channelsText(chip, pins), periodMs, duty: duty / 256, inChip: true };
    }
    yield undefined;
  }
}

export function* busStatuses({ hardware }: Subsystems): Iterable<BusStatus> {
  for (const openBus of hardware.buses) yield { name: openBus.bus.name, load: rounded(openBus.load, 3) };
}

export function* chipStatuses(chips: readonly Chip[], subsystems: Subsystems): Iterable<ChipSummary> {
  for (const chip of chips) yield { name: chip.name, state: chipHealth(deviceOf(subsystems, chip)) };
}

export function* inputStatuses({ inputs }: Subsystems): Iterable<InputStatus> {
  for (const { input, high = null, knob } of inputs.contacts)
    yield { name: input.name, high, ...(knob?.level !== undefined && { level: rounded(knob.level, 3) }) };
}

export function statusSummary(showState: ShowState, subsystems: Subsystems, nowMs: number): StatusSummary {
  const { hardware, output, pacer, leds } = subsystems;
  const { stream, master, limitMicroamps } = showState;
  const { followScale = ONE } = master;
  return {
    uptimeMs: Math.round(nowMs),
    overrides: showState.overrides.active,
    stream: { target: stream.settings.target, active: stream.active, frames: stream.frames },
    master: master.level,
    ...(followScale < ONE && { follow: rounded(followScale / ONE, 3) }),
    blackout: master.blackout,
    curve: showState.canvas.curve.name,
    fps: rounded(pacer.rate(nowMs), 1),
    targetFps: showState.fps,
    frames: pacer.frames,
    droppedFrames: pacer.dropped,
    microamps: output.microamps + hardware.removed.microamps,
    ...(hardware.removed.microamps > 0 && { removedMicroamps: hardware.removed.microamps }),
    limitMicroamps: limitMicroamps < Infinity ? limitMicroamps : null,
    ...(showState.limitBefore && { limitBefore: showState.limitBefore }),
    limitScale: rounded(output.scale / ONE, 3),
    faultyLeds: leds.records.reduce((sum, { faulty }) => sum + countBits(faulty), 0),
  };
}
export type { RunnerStatus as Status };
