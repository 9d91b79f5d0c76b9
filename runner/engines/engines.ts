/**
 * Hands an effect to a chip's engine on each channel where nothing is mixed with it. There the frame holds the
 * effect's `high`, which goes through master and limit as usual, and the engine shapes it. Elsewhere software
 * imitates the engine.
 */
import { LEAST_DUTY, WHOLE } from "../kernel/formats.js";
import type { EffectCue } from "../looks/cue.js";
import { type Device, type EngineUse, type Pattern, setBitsOf } from "../output/device.js";
import type { Hardware } from "../output/hardware.js";
import type { Canvas } from "../play/canvas.js";
import type { Chip } from "../rig/chip.js";
import type { ShowState } from "../show-state.js";
import { markChannels, masksByKernel, slotsWithout } from "./channel-masks.js";
import { type Claim, type Claims, findClaims, MIXED } from "./claims.js";
import { engineCount, patternFinder, peakLevel } from "./patterns.js";

/** A gradation starts dark, so it takes over only this close to the start of a period. */
const HANDOVER_MS = 30;
/** Each request takes memory. Software stands in for any beyond these. */
const MOST_REQUESTS = 128;

/** The channels of one chip on which a cue asks for an engine, and whether they have one. */
export interface EngineRequest {
  readonly claim: Claim;
  readonly device: Device;
  readonly mask: number;
  readonly pattern: Pattern | undefined;
  inChip: boolean;
}

/** The channels of a claim that have one of the marks, chip by chip. */
function markedChannels(
  { slots }: Claim,
  wanted: readonly number[],
  showState: ShowState,
): Map<Chip, number> {
  const { kernel, scratch } = showState.canvas;
  const [marks, spare] = scratch;
  const others = slots.slice();
  for (const mark of wanted) kernel.disableMarkedSlots(others, marks, mark);
  kernel.fill(spare, 0);
  kernel.fillSlots(spare, others, 1);
  return masksByKernel(slotsWithout(slots, spare, 1, kernel), showState.rig, kernel, spare);
}

/** Splits a cue's slots into those that engines run and the rest. */
function handoverOf(granted: readonly EngineRequest[], { kernel, scratch }: Canvas): EffectCue["handover"] {
  const inChip = scratch[1];
  const { slots } = granted[0].claim;
  kernel.fill(inChip, 0);
  for (const { device, mask } of granted) markChannels(inChip, device.chip, mask, kernel);
  return {
    inChip: slotsWithout(slots, inChip, 0, kernel),
    inSoftware: slotsWithout(slots, inChip, 1, kernel),
  };
}

function isMixedAnywhere({ slots }: Claim, { kernel, scratch }: Canvas): boolean {
  const copy = slots.slice();
  const NO_MARK = 0xffff;
  return (
    kernel.disableMarkedSlots(copy, scratch[0], NO_MARK) > kernel.disableMarkedSlots(copy, scratch[0], MIXED)
  );
}

export class Engines {
  /** Whether software stands in for an engine somewhere, and so needs frames. */
  standingIn = false;
  /** When a gradation that waits can take over, in the show's time. */
  dueMs = Infinity;
  /** Whether the last `assign` may have staged something on a chip. */
  restaged = false;
  /** It is replaced, never changed. */
  requests: readonly EngineRequest[] = [];
  /** Whether the last `assign` left a pin dimmed by an engine. */
  #dimsPins = false;
  #uses = new Map<Device, EngineUse[]>();
  /** The cues that have channels in a chip. */
  #handedOver: EffectCue[] = [];

  /** Call after the show has changed. Returns whether a device's layout has changed. */
  assign(showState: ShowState, hardware: Hardware, nowMs: number): boolean {
    this.restaged = false;
    const wasIdle = this.requests.length === 0 && !this.standingIn;
    if (!showState.rig.enginesAsked && !this.#dimsPins && wasIdle) return false;
    const claims = findClaims(showState);
    this.assignDimming(showState, hardware, claims);
    if (claims.found.length === 0 && wasIdle) return false;

    this.dueMs = Infinity;
    const effects = claims.found.filter(({ cue }) => cue.effect !== undefined);
    const requests: EngineRequest[] = [];
    for (const claim of effects) this.appendRequests(requests, claim, showState, hardware);
    const layoutChanged = this.stageUses(this.grantEngines(requests, showState, nowMs), hardware);
    this.requests = requests;
    this.handOver(showState.canvas);

    const isRunning = (claim: Claim): boolean => !claim.clock.paused;
    this.standingIn =
      !showState.master.isDark &&
      (claims.overflows ||
        requests.length === MOST_REQUESTS ||
        requests.some(({ claim, inChip }) => !inChip && isRunning(claim)) ||
        effects.some((claim) => isRunning(claim) && isMixedAnywhere(claim, showState.canvas)));
    return layoutChanged;
  }

  /** A dimmed pin stays on its engine through fades, since it would flash to full without it. */
  private assignDimming(showState: ShowState, hardware: Hardware, { found, marks }: Claims): void {
    const masks = new Map<Chip, number>();
    for (const claim of found) {
      if (claim.cue.effect !== undefined) continue;
      for (const [chip, mask] of markedChannels(claim, [claim.mark, MIXED], showState))
        masks.set(chip, mask | (masks.get(chip) ?? 0));
    }
    if (masks.size === 0 && !this.#dimsPins) return;
    this.#dimsPins = false;
    for (const device of hardware.devices) {
      let pins = (masks.get(device.chip) ?? 0) & ~device.skipped;
      if (showState.fading)
        for (const pin of setBitsOf(device.dimmedPins))
          if (found.length === 0 || marks[device.chip.first + pin] <= MIXED) pins |= 1 << pin;
      device.setDimmedPins(pins);
      this.#dimsPins ||= device.dimmedPins !== 0;
    }
  }

  private appendRequests(
    requests: EngineRequest[],
    claim: Claim,
    showState: ShowState,
    hardware: Hardware,
  ): void {
    const patternOn = patternFinder(claim.cue);
    for (const [chip, channels] of markedChannels(claim, [claim.mark], showState)) {
      if (requests.length === MOST_REQUESTS) return;
      const device = hardware.deviceOf(chip);
      const mask = device ? channels & ~device.skipped : 0;
      if (!device || !mask) continue;
      const pattern = patternOn(chip);
      requests.push({
        claim,
        device,
        mask,
        pattern: typeof pattern === "string" ? undefined : pattern,
        inChip: false,
      });
    }
  }

  /** Patterns that already run keep their engines. After them, higher layers come first. */
  private grantEngines(
    requests: readonly EngineRequest[],
    showState: ShowState,
    nowMs: number,
  ): Map<Device, EngineUse[]> {
    const uses = new Map<Device, EngineUse[]>();
    const running = requests.filter((request) => this.alreadyRuns(request));
    for (const request of new Set([...running, ...requests.slice().reverse()]))
      this.grant(request, uses, showState, nowMs);
    return uses;
  }

  private alreadyRuns({ device, pattern }: EngineRequest): boolean {
    return this.#uses.get(device)?.some((use) => use.pattern.key === pattern?.key) ?? false;
  }

  private grant(
    request: EngineRequest,
    uses: Map<Device, EngineUse[]>,
    showState: ShowState,
    nowMs: number,
  ): void {
    const { claim, device, pattern } = request;
    // An engine can neither pause nor follow `speed`.
    if (!pattern || claim.clock.paused || claim.clock.speed !== 1) return;
    if (!device.engineIsAvailable(pattern.kind)) return;
    if (pattern.kind === "gradation" && !this.mayGradate(request, showState, nowMs)) return;

    const own = uses.get(device) ?? [];
    let use = own.find((other) => other.pattern.key === pattern.key);
    if (!use) {
      const taken = own.filter((other) => other.pattern.kind === pattern.kind).length;
      if (taken >= engineCount(device.chip.partTable, pattern.kind)) return;
      uses.set(device, [...own, (use = { pattern, mask: 0 })]);
    }
    use.mask |= request.mask;
    request.inChip = true;
  }

  private mayGradate(request: EngineRequest, { canvas, master }: ShowState, nowMs: number): boolean {
    const { cue, clock, startMs } = request.claim;
    // Only PWM is left to scale a gradation, and that cannot go as low as deep dimming.
    const peak = canvas.shares[(peakLevel(cue) * master.level) >> 8];
    if (request.device.chip.dimming !== "pwm" && peak < (LEAST_DUTY * WHOLE) / 256) return false;
    if (this.alreadyRuns(request)) return true;
    if (master.dueMs < Infinity) return false;
    const { periodMs } = cue as EffectCue;
    const phaseMs = (clock.at(nowMs) - startMs) % periodMs;
    if (phaseMs > HANDOVER_MS) this.dueMs = Math.min(this.dueMs, nowMs + periodMs - phaseMs);
    return phaseMs <= HANDOVER_MS;
  }

  /** Returns whether a device's layout has changed. */
  private stageUses(uses: Map<Device, EngineUse[]>, hardware: Hardware): boolean {
    let layoutChanged = false;
    for (const device of hardware.devices) {
      const before = this.#uses.get(device);
      const after = uses.get(device);
      if (!before && !after) continue;
      if (device.stageEngines(before ?? [], after ?? [])) layoutChanged = true;
      this.restaged = true;
    }
    this.#uses = uses;
    return layoutChanged;
  }

  /** Tells each cue which of its channels an engine runs. */
  private handOver(canvas: Canvas): void {
    for (const cue of this.#handedOver) cue.handover = undefined;
    const grantsByCue = new Map<EffectCue, EngineRequest[]>();
    for (const request of this.requests) {
      const cue = request.claim.cue as EffectCue;
      if (request.inChip && !grantsByCue.get(cue)?.push(request)) grantsByCue.set(cue, [request]);
    }
    for (const [cue, granted] of grantsByCue) cue.handover = handoverOf(granted, canvas);
    this.#handedOver = [...grantsByCue.keys()];
  }
}
