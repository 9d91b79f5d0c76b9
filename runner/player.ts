/** The commands that play a stage. They only change the stage; a runner shows it. */
import { checkChoice, checkNumber, checkTime, checkWhole, quote } from "./checks.js";
import { checkEngineRoom } from "./engines/fit.js";
import type { Mentions } from "./inputs/rule.js";
import { LAYER_COUNT } from "./limits.js";
import { compileCue, type EffectLibrary } from "./looks/compile.js";
import type { Cue, CueSpec, EffectOptions } from "./looks/cue.js";
import type { Value } from "./looks/ink.js";
import type { Look } from "./looks/looks.js";
import { type CurveName, curveNamed } from "./output/curve.js";
import type { Layer, StopPoint } from "./play/layer.js";
import { defaultStream, type StreamOptions } from "./play/stream.js";
import { targetText } from "./rig/rig.js";
import { channelOf, WrongCount } from "./rig/target.js";
import { withoutUndefined } from "./rig/wiring.js";
import type { ShowState } from "./show-state.js";

export interface FadeOptions {
  readonly fadeMs?: number;
}

export interface OverrideOptions extends FadeOptions {
  /** How long it lasts, its fade included. Until it is released, by default. */
  readonly forMs?: number;
}

export class Player {
  /** Called after each command, so that the timer can be armed. */
  onChange: (() => void) | undefined;
  /** The state behind the commands. It is not part of the stable interface. */
  showState: ShowState;
  readonly effects: EffectLibrary;
  protected readonly clock: () => number;
  /** Set while a rule acts. What a rule starts is not dumped. */
  protected byRule = false;
  /** Present in a rehearsal, which only finds out whether commands are valid and what they name. */
  readonly #mentions: Mentions | undefined;

  constructor(showState: ShowState, effects: EffectLibrary, clock: () => number, mentions?: Mentions) {
    this.showState = showState;
    this.effects = effects;
    this.clock = clock;
    this.#mentions = mentions;
  }

  /** Plays a scene or show from its start, in place of what is on its layer. */
  play(name: string, { layer: index = 0, fadeMs = 0 }: FadeOptions & { readonly layer?: number } = {}): void {
    const look = this.#look(name);
    const layer = this.showState.layers[checkWhole("layer", index, 0, LAYER_COUNT - 1)];
    const lengthMs = checkTime("fade", fadeMs);
    const nowMs = this.change();
    if (layer.stopping && layer.run?.look === look) layer.stopping = undefined;
    else layer.play(look, lengthMs, this.showState.speed, nowMs);
    layer.origin = look.name;
    if (!this.byRule) layer.started = look.name;
  }

  /** Stops that scene or show, or all of them. It is no error if it is not playing. */
  stop(name?: string, { fadeMs = 0, at = "now" }: FadeOptions & { readonly at?: StopPoint } = {}): void {
    const look = name === undefined ? undefined : this.#look(name);
    const lengthMs = checkTime("fade", fadeMs);
    checkChoice("at= value", at, ["now", "step", "cycle"]);
    const nowMs = this.change();
    for (const layer of this.showState.layers) {
      const playing = !look || layer.plays(look.name);
      if (
        !this.byRule &&
        (!look || layer.started === look.name || (playing && layer.started === layer.origin))
      )
        layer.started = undefined;
      if (playing) layer.stop(at, lengthMs, nowMs);
    }
  }

  pause(name?: string): void {
    this.#onLayers(name, (layer, nowMs) => layer.setPaused(true, nowMs));
  }

  resume(name?: string): void {
    this.#onLayers(name, (layer, nowMs) => layer.setPaused(false, nowMs));
  }

  /** Ends the present step of that show, or of every show. */
  next(name?: string): void {
    this.#onLayers(name, (layer, nowMs) => layer.next(nowMs));
  }

  /** With no name it also holds for what is played later. */
  speed(factor: number, name?: string): void {
    checkNumber("speed", factor, 0.01, 100);
    this.#onLayers(name, (layer, nowMs) => layer.setSpeed(factor, nowMs));
    if (name === undefined) this.showState.speed = factor;
  }

  /** Lays a level or colour above everything. */
  set(target: string, value: Value, options: OverrideOptions & { readonly engine?: "chip" } = {}): void {
    this.#override({ target, value, engine: options.engine }, options);
  }

  /** Lays an effect above everything. */
  effect(target: string, effect: string, options: EffectOptions & OverrideOptions = {}): void {
    this.#override({ ...options, target, effect }, options);
  }

  /** Hands a target, or everything, back to the layers. */
  release(target?: string): void {
    const slots = target === undefined ? undefined : this.showState.rig.resolve(this.#target(target)).slots;
    this.change();
    this.showState.overrides.release(slots);
  }

  /** Takes a level, or a list of them that it steps through, one entry a call. */
  master(level: number | readonly number[], { fadeMs = 0 }: FadeOptions = {}): void {
    const { master } = this.showState;
    const lengthMs = checkTime("fade", fadeMs);
    master.set(Array.isArray(level) ? master.nextOf(level) : (level as number), lengthMs, this.change());
  }

  /** Raises or lowers the master, as far as it goes. */
  nudgeMaster(change: number, options?: FadeOptions): void {
    this.master(this.showState.master.nudged(change), options);
  }

  /** Darkens everything while the clocks run on. With no argument it flips. */
  blackout(on = !this.showState.master.blackout): void {
    this.change();
    this.showState.master.blackout = Boolean(on);
  }

  /** "cie", "linear", or the exponent of a gamma curve. */
  curve(name: CurveName): void {
    this.showState.canvas.useCurve(curveNamed(name));
    this.change();
  }

  fps(framesPerSecond: number): void {
    this.showState.fps = checkNumber("fps", framesPerSecond, 1, 1000);
    this.change();
  }

  /** The budget for all constant-current outputs together. Infinity lifts it. */
  limit(microamps: number): void {
    if (microamps !== Infinity) checkNumber("limit", microamps / 1000, 0, 1e6, "mA");
    this.showState.limitMicroamps = microamps;
    this.change();
  }

  /** Maps streams to a target, or with "off" ignores them. */
  stream(target: string, options: StreamOptions = {}): void {
    const text = this.#target(target);
    if (text !== "off") this.showState.rig.resolve(text);
    const { start, timeoutMs, fadeMs, curve, greeting } = { ...defaultStream, ...withoutUndefined(options) };
    const settings = {
      target: text,
      start: checkWhole("start", start, 1, 1536),
      timeoutMs: timeoutMs === Infinity ? timeoutMs : checkTime("timeout", timeoutMs, 1),
      fadeMs: checkTime("fade", fadeMs),
      curve: checkChoice("stream curve", curve, ["linear", "show"]),
      greeting: Boolean(greeting),
    };
    this.change();
    this.showState.stream.settings = settings;
    this.showState.aimStream();
  }

  /** Brings the stage up to the present, ahead of a change, and returns its time. */
  protected change(): number {
    const nowMs = this.clock() - this.showState.epochMs;
    this.showState.advance(nowMs);
    this.touch();
    return nowMs;
  }

  protected touch(): void {
    this.showState.changed = true;
    this.onChange?.();
  }

  #override(spec: CueSpec, { fadeMs = 0, forMs = Infinity }: OverrideOptions): void {
    const { rig, overrides } = this.showState;
    if (this.#mentions) this.#target(spec.target);
    const cue = compileCue(spec, rig, this.effects);
    if (!this.#mentions && cue.slots.every((slot) => rig.skipped[channelOf(slot)]))
      throw new WrongCount(
        rig.wiring.chips.length === 0
          ? 'there is no chip to light; start with "help bus" and "help chip"'
          : `${quote(cue.target)} has no channel to light: unused channels and inputs stay off`,
      );
    const lengthMs = checkTime("fade", fadeMs);
    const stayMs = forMs === Infinity ? forMs : checkTime("for", forMs, 1);
    const nowMs = this.change();
    if (cue.engine) checkEngineRoom(cue, this.#showing(), rig);
    overrides.add(cue, lengthMs, stayMs, nowMs);
    this.showState.urgentChannel = channelOf(cue.slots[0]);
  }

  #showing(): Cue[] {
    const layered = this.showState.layers.flatMap((layer) => layer.run?.scenePlayback.scene.cues ?? []);
    return [...layered, ...this.showState.overrides.cues];
  }

  #onLayers(name: string | undefined, act: (layer: Layer, nowMs: number) => void): void {
    const look = name === undefined ? undefined : this.#look(name);
    const nowMs = this.change();
    const layers = this.showState.layers.filter((layer) => !look || layer.plays(look.name));
    if (look && layers.length === 0 && !this.#mentions && !this.byRule)
      throw new RangeError(`${look.name} is not playing`);
    for (const layer of layers) act(layer, nowMs);
  }

  #look(name: string): Look {
    const look = this.showState.looks.get(name);
    this.#mentions?.looks.push(look.name);
    return look;
  }

  #target(target: string): string {
    const text = targetText(target);
    this.#mentions?.targets.push(text);
    return text;
  }
}
