/**
 * Hands effects to the chips' engines wherever they show alone. There the frame holds the effect's `high`, which
 * goes through master and limit as usual, and the engine shapes it. Elsewhere software stands in.
 */
import { LEAST_DUTY, NO_CHANNEL, WHOLE } from "../kernel/formats.js";
import { plainLevel } from "../kernel/channel-levels.js";
import type { EffectCue } from "../looks/cue.js";
import { setBitsOf, type Device } from "../output/device.js";
import type { Hardware } from "../output/hardware.js";
import type { Chip } from "../rig/chip.js";
import { channelOf } from "../rig/target.js";
import type { ShowState } from "../show-state.js";
import { stageEngines, type Use } from "./chip-engines.js";
import { type Claim, type Claims, findClaims, MIXED } from "./claims.js";
import { engineCounts, masksOf, type Pattern, patternOf } from "./fit.js";

/** A gradation starts dark, so it takes over only this close to the start of a period. */
const HANDOVER_MS = 30;

/** Channels that ask for an engine, and whether they have one. */
export interface EngineRequest {
  readonly effect: string;
  readonly chip: Chip;
  readonly mask: number;
  readonly pattern: Pattern | undefined;
  inChip: boolean;
}

interface Request extends EngineRequest {
  readonly claim: Claim;
  readonly device: Device;
}

export class Engines {
  /** Whether software stands in for an engine somewhere, and so needs frames. */
  standingIn = false;
  /** When a gradation that waits can take over, in the stage's time. */
  dueMs = Infinity;
  /** Whether the last `assign` may have staged something on a chip. */
  restaged = false;
  requests: readonly EngineRequest[] = [];
  /** Whether the last `assign` left a pin dimmed by an engine. */
  #dimming = false;
  #uses = new Map<Device, Use[]>();
  /** The cues that may have channels in a chip. */
  #cues: EffectCue[] = [];

  /** Call after the stage has changed. Returns whether the set of gradating channels may have. */
  assign(showState: ShowState, hardware: Hardware, nowMs: number): boolean {
    this.restaged = false;
    if (!showState.rig.enginesAsked && !this.#dimming && this.requests.length === 0 && !this.standingIn)
      return false;
    const claims = findClaims(showState);
    this.#assignDims(showState, hardware, claims);
    if (claims.found.length === 0 && this.requests.length === 0 && !this.standingIn) return false;

    this.dueMs = Infinity;
    const effects = claims.found.filter(({ cue }) => cue.effect !== undefined);
    const requests = effects.flatMap((claim) => this.#requestsOf(claim, claims.marks, showState, hardware));
    const uses = new Map<Device, Use[]>();
    // Patterns that run keep their engines; then higher layers come first.
    const running = requests.filter((request) => this.#runs(request));
    for (const request of new Set([...running, ...requests.slice().reverse()]))
      this.#grant(request, uses, showState, nowMs);

    let gradations = false;
    for (const device of hardware.devices) {
      const [before = [], after = []] = [this.#uses.get(device), uses.get(device)];
      if (before.length + after.length === 0) continue;
      const gradating = device.switches ? 0 : device.gradating;
      stageEngines(device, before, after);
      this.restaged = true;
      gradations ||= !device.switches && device.gradating !== gradating;
    }
    this.#uses = uses;
    this.requests = requests;
    for (const cue of this.#cues) cue.handover = undefined;
    this.#cues = effects.map(({ cue }) => cue as EffectCue);
    for (const cue of this.#cues) cue.handover = handoverOf(cue, requests);
    this.standingIn =
      !showState.master.blackout && effects.some((claim) => needsFrames(claim, claims.marks, requests));
    return gradations;
  }

  /** A dimmed pin stays on its engine through fades, since it would flash to full without it. */
  #assignDims(showState: ShowState, hardware: Hardware, { found, marks }: Claims): void {
    const masks = found
      .filter(({ cue }) => cue.effect === undefined)
      .map(({ slots, mark }) =>
        masksOf(slots, showState.rig, (channel) => marks[channel] === mark || marks[channel] === MIXED),
      );
    this.#dimming = false;
    for (const device of hardware.devices) {
      if (!device.switches) continue;
      let dimmed = masks.reduce((all, mask) => all | (mask.get(device.chip) ?? 0), 0);
      if (device.dimmed && showState.fading)
        for (const pin of setBitsOf(device.dimmed))
          if (found.length === 0 || marks[device.chip.first + pin] <= MIXED) dimmed |= 1 << pin;
      if (dimmed !== device.dimmed) device.lit = -1;
      device.dimmed = dimmed;
      this.#dimming ||= dimmed !== 0;
    }
  }

  #requestsOf(claim: Claim, marks: Uint16Array, showState: ShowState, hardware: Hardware): Request[] {
    return [...masksOf(claim.slots, showState.rig, (channel) => marks[channel] === claim.mark)].flatMap(
      ([chip, mask]) => {
        const device = hardware.deviceOf(chip);
        const found = patternOf(claim.cue, chip);
        const pattern = typeof found === "string" ? undefined : found;
        return device
          ? [{ effect: claim.cue.effect ?? "", claim, chip, device, mask, pattern, inChip: false }]
          : [];
      },
    );
  }

  #runs({ device, pattern }: Request): boolean {
    return this.#uses.get(device)?.some((use) => use.pattern.key === pattern?.key) ?? false;
  }

  #grant(request: Request, uses: Map<Device, Use[]>, showState: ShowState, nowMs: number): void {
    const { claim, device, pattern } = request;
    // An engine can neither pause nor follow `speed`.
    if (!pattern || claim.clock.paused || claim.clock.speed !== 1) return;
    if (pattern.kind === "group" && !device.switches && !device.driver.groupAvailable) return;
    if (pattern.kind === "gradation" && !this.#mayGradate(request, showState, nowMs)) return;

    const own = uses.get(device) ?? [];
    let use = own.find((other) => other.pattern.key === pattern.key);
    if (
      !use &&
      own.filter((other) => other.pattern.kind === pattern.kind).length >= engineCounts[pattern.kind]
    )
      return;
    if (!use)
      uses.set(device, [
        ...own,
        (use = { pattern, mask: 0, wishedMs: (claim.cue as EffectCue).wish?.periodMs ?? 0 }),
      ]);
    use.mask |= request.mask;
    request.inChip = true;
  }

  #mayGradate(request: Request, { canvas, master }: ShowState, nowMs: number): boolean {
    const { cue, clock, startMs } = request.claim;
    // Only PWM is left to scale a gradation, and that cannot go as low as deep dimming.
    const peak = canvas.shares[(plainLevel(cue.high) * master.level) >> 8];
    if (request.chip.dimming !== "pwm" && peak < (LEAST_DUTY * WHOLE) / 256) return false;
    if (this.#runs(request)) return true;
    if (master.fade) return false;
    const { periodMs } = cue as EffectCue;
    const phaseMs = (clock.at(nowMs) - startMs) % periodMs;
    if (phaseMs > HANDOVER_MS) this.dueMs = Math.min(this.dueMs, nowMs + periodMs - phaseMs);
    return phaseMs <= HANDOVER_MS;
  }
}

function handoverOf(cue: EffectCue, requests: readonly Request[]): EffectCue["handover"] {
  const granted = requests.filter((request) => request.claim.cue === cue && request.inChip);
  if (granted.length === 0) return undefined;
  const channels = new Set(
    granted.flatMap(({ chip, mask }) => setBitsOf(mask).map((bit) => chip.first + bit)),
  );
  const part = (inChip: boolean): Uint16Array =>
    granted[0].claim.slots.map((slot) =>
      channels.has(channelOf(slot)) === inChip ? slot : slot | NO_CHANNEL,
    );
  return { inChip: part(true), inSoftware: part(false) };
}

function needsFrames(claim: Claim, marks: Uint16Array, requests: readonly Request[]): boolean {
  if (claim.clock.paused) return false;
  const refused = requests.some((request) => request.claim === claim && !request.inChip);
  return refused || claim.slots.some((slot) => marks[channelOf(slot)] === MIXED);
}
