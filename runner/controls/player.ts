/** Carries out the playing commands. They only change the show's state; the scheduler gets that to the LEDs. */
import { checkChoice, checkNumber, checkTime, checkWhole, quote } from "../checks.js";
import { checkEngineRoom } from "../engines/patterns.js";
import { LAYER_COUNT } from "../limits.js";
import { ARRAY_ELEMENT_BYTES } from "../memory.js";
import { compileCue } from "./compile-cue.js";
import type { Cue, CueSpec, EffectOptions } from "../looks/cue.js";
import type { Value } from "../colors.js";
import type { Look } from "../looks/looks.js";
import { type CurveName, curveNamed } from "../output/curve.js";
import type { Layer } from "../play/layer.js";
import { defaultStream, type StreamOptions } from "../play/stream.js";
import { channelOf, ChannelCountError, targetText } from "../rig/target.js";
import { withoutUndefined } from "../rig/wiring.js";
import type {
  FadeOptions,
  OverrideOptions,
  PlayCommands,
  PlayOptions,
  SetOptions,
  StopOptions,
} from "./play-commands.js";
import type { ShowHolder } from "./show-holder.js";

/** The console keeps this many values of a stream's frame. */
const LAST_STREAM_VALUE = 1536;

export class Player implements PlayCommands {
  readonly #holder: ShowHolder;

  constructor(holder: ShowHolder) {
    this.#holder = holder;
  }

  play(name: string, { layer: index = 0, fadeMs = 0 }: PlayOptions = {}): void {
    const { showState, ruleIsActing } = this.#holder;
    const look = this.findLook(name);
    const layer = showState.layers[checkWhole("layer", index, 0, LAYER_COUNT - 1)];
    const lengthMs = checkTime("fade", fadeMs);
    const nowMs = this.#holder.beginChange();
    if (layer.pendingStop && layer.playback?.look === look) layer.pendingStop = undefined;
    else layer.play(look, lengthMs, showState.speed, nowMs);
    layer.lastPlayed = look.name;
    if (!ruleIsActing) layer.playedByCommand = look.name;
  }

  stop(name?: string, { fadeMs = 0, at = "now" }: StopOptions = {}): void {
    const { showState, ruleIsActing } = this.#holder;
    const look = name === undefined ? undefined : this.findLook(name);
    const lengthMs = checkTime("fade", fadeMs);
    checkChoice("at= value", at, ["now", "step", "cycle"]);
    const nowMs = this.#holder.beginChange();
    for (const layer of showState.layers) {
      const playing = !look || layer.plays(look.name);
      const { playedByCommand, lastPlayed } = layer;
      const endsCommand =
        !look || playedByCommand === look.name || (playing && playedByCommand === lastPlayed);
      if (endsCommand && !ruleIsActing) layer.playedByCommand = undefined;
      if (playing) layer.stop(at, lengthMs, nowMs);
    }
  }

  pause(name?: string): void {
    this.#onLayers(name, (layer, nowMs) => layer.setPaused(true, nowMs));
  }

  resume(name?: string): void {
    this.#onLayers(name, (layer, nowMs) => layer.setPaused(false, nowMs));
  }

  next(name?: string): void {
    this.#onLayers(name, (layer, nowMs) => layer.next(nowMs));
  }

  speed(factor: number, name?: string): void {
    checkNumber("speed", factor, 0.01, 100);
    this.#onLayers(name, (layer, nowMs) => layer.setSpeed(factor, nowMs));
    if (name === undefined) this.#holder.showState.speed = factor;
  }

  set(target: string, value: Value, options: SetOptions = {}): void {
    this.#override({ target, value, engine: options.engine }, options);
  }

  effect(target: string, effect: string, options: EffectOptions & OverrideOptions = {}): void {
    this.#override({ ...options, target, effect }, options);
  }

  release(target?: string): void {
    const { rig, overrides } = this.#holder.showState;
    const slots = target === undefined ? undefined : rig.resolve(this.readTarget(target)).slots;
    this.#holder.beginChange();
    overrides.release(slots);
  }

  master(level: number | readonly number[], { fadeMs = 0 }: FadeOptions = {}): void {
    const { master } = this.#holder.showState;
    const lengthMs = checkTime("fade", fadeMs);
    const wanted = Array.isArray(level) ? master.nextOf(level) : (level as number);
    master.set(wanted, lengthMs, this.#holder.beginChange());
  }

  nudgeMaster(change: number, options?: FadeOptions): void {
    this.master(this.#holder.showState.master.nudged(change), options);
    const { ruleChange } = this.#holder;
    if (ruleChange) ruleChange.master += change;
  }

  blackout(on?: boolean): void {
    const { master } = this.#holder.showState;
    this.#holder.beginChange();
    master.blackout = on === undefined ? !master.blackout : Boolean(on);
    const { ruleChange } = this.#holder;
    if (ruleChange && on === undefined) ruleChange.flipsBlackout = !ruleChange.flipsBlackout;
  }

  curve(name: CurveName): void {
    this.#holder.showState.canvas.useCurve(curveNamed(name));
    this.#holder.beginChange();
  }

  fps(framesPerSecond: number): void {
    this.#holder.showState.fps = checkNumber("fps", framesPerSecond, 1, 1000);
    this.#holder.beginChange();
  }

  limit(microamps: number): void {
    if (microamps !== Infinity) checkNumber("limit", microamps / 1000, 0, 1e6, "mA");
    this.#holder.showState.limitMicroamps = microamps;
    this.#holder.beginChange();
  }

  stream(target: string, options: StreamOptions = {}): void {
    const { showState } = this.#holder;
    const text = this.readTarget(target);
    if (text !== "off") showState.rig.resolve(text);
    const { start, timeoutMs, fadeMs, curve, greeting } = { ...defaultStream, ...withoutUndefined(options) };
    const settings = {
      target: text,
      start: checkWhole("start", start, 1, LAST_STREAM_VALUE),
      timeoutMs: timeoutMs === Infinity ? timeoutMs : checkTime("timeout", timeoutMs, 1),
      fadeMs: checkTime("fade", fadeMs),
      curve: checkChoice("stream curve", curve, ["linear", "show"]),
      greeting: Boolean(greeting),
    };
    this.#holder.beginChange();
    showState.stream.settings = settings;
    showState.resolveStreamTarget();
  }

  /** Every look that a command names passes through here. */
  protected findLook(name: string): Look {
    return this.#holder.showState.looks.get(name);
  }

  /** Every target that `release` or `stream` names passes through here. */
  protected readTarget(target: string): string {
    return targetText(target);
  }

  /** Every cue that `set` or `effect` makes passes through here. It throws if the cue would light nothing. */
  protected checkCue({ slots, target }: Cue): void {
    const { skipped, wiring } = this.#holder.showState.rig;
    if (!slots.every((slot) => skipped[channelOf(slot)])) return;
    throw new ChannelCountError(
      wiring.chips.length === 0
        ? 'there is no chip to light; start with "help bus" and "help chip"'
        : `${quote(target)} has no channel to light: unused channels and inputs stay off`,
    );
  }

  #override(spec: CueSpec, { fadeMs = 0, forMs = Infinity }: OverrideOptions): void {
    const holder = this.#holder;
    const { rig, overrides } = holder.showState;
    const cue = compileCue(spec, rig, holder.effects);
    this.checkCue(cue);
    const lengthMs = checkTime("fade", fadeMs);
    const stayMs = forMs === Infinity ? forMs : checkTime("for", forMs, 1);
    const nowMs = holder.beginChange();
    if (cue.engine) checkEngineRoom(cue, this.#engineCues(), rig);
    overrides.add(cue, lengthMs, stayMs, nowMs);
    holder.listener?.channelSet(channelOf(cue.slots[0]));
  }

  /** The cues on show that ask for a chip's engine, from the bottom up. */
  #engineCues(): Cue[] {
    const { layers, overrides, memory } = this.#holder.showState;
    const cues: Cue[] = [];
    const add = (cue: Cue): void => {
      memory.checkRoomToPlay(2 * cues.length * ARRAY_ELEMENT_BYTES);
      cues.push(cue);
    };
    for (const { playback } of layers)
      for (const cue of playback?.scenePlayback.scene.cues ?? []) if (cue.engine) add(cue);
    for (const cue of overrides.engineCues()) add(cue);
    return cues;
  }

  /** A rule cannot know what plays when it fires, so for a rule it is no error if the look does not. */
  #onLayers(name: string | undefined, act: (layer: Layer, nowMs: number) => void): void {
    const { showState, ruleIsActing } = this.#holder;
    const look = name === undefined ? undefined : this.findLook(name);
    const nowMs = this.#holder.beginChange();
    const layers = showState.layers.filter((layer) => !look || layer.plays(look.name));
    if (look && layers.length === 0 && !ruleIsActing) throw new RangeError(`${look.name} is not playing`);
    for (const layer of layers) act(layer, nowMs);
  }
}
