/** Carries out the playing commands. They only change the show's state; the scheduler gets that to the LEDs. */
import { checkChoice, checkNumber, checkTime, checkWhole, quote } from "../checks.js";
import { checkEngineRoom } from "../engines/patterns.js";
import type { RuleAction } from "../inputs/rule.js";
import { ARRAY_ELEMENT_BYTES } from "../memory.js";
import { compileCue, hasCueOptions } from "./compile-cue.js";
import { checkLayer, compileRequest } from "./compile-request.js";
import type { Cue, CueSpec, EffectOptions } from "../looks/cue.js";
import type { Value } from "../colors.js";
import { checkMix, type Mix } from "../looks/easing.js";
import type { Look } from "../looks/look.js";
import { checkSpeed } from "../looks/looks.js";
import { type CurveName, curveNamed } from "../output/curve.js";
import { Fade } from "../play/fade.js";
import { type FlashTimes, flashTimes, USUAL_FLASH_TIMES } from "../play/flashes.js";
import { isPlainLevel } from "../play/overrides.js";
import { Identify } from "../play/identify.js";
import { notPlayingError, type PlayRequest, type Selection } from "../play/play-request.js";
import { ShowClock } from "../play/show-clock.js";
import { defaultStream, type StreamOptions } from "../play/stream.js";
import type { StopPoint, Track } from "../play/track.js";
import { channelOf, ChannelCountError, targetText } from "../rig/target.js";
import { withoutUndefined } from "../rig/wiring.js";
import type {
  CopyOptions,
  FadeOptions,
  LimitOptions,
  NudgeOptions,
  FlashOptions,
  OverrideOptions,
  PlayCommands,
  PlayOptions,
  SetOptions,
  StopOptions,
} from "./play-commands.js";
import { type LedCommand, LedCues } from "./led-command.js";
import { LineCheck } from "./line-check.js";
import type { ShowHolder } from "./show-holder.js";

/** The console keeps this many values of a stream's frame. */
const LAST_STREAM_VALUE = 1536;

/** Each channel of `identify` gets a frame and an event. */
const LEAST_IDENTIFY_MS = 10;

/** Flashes this close together wait for the next frame, at most 10 ms. Frames of their own would starve the console. */
const FLASH_RUN_MS = 30;

export class Player implements PlayCommands {
  readonly #holder: ShowHolder;
  declare private ledCues: LedCues | undefined;

  constructor(holder: ShowHolder) {
    this.#holder = holder;
  }

  play(name: string, options: PlayOptions = {}): void {
    this.playRequest(this.#compileRequest(name, options, false));
  }

  start(name: string, options: PlayOptions = {}): void {
    this.playRequest(this.#compileRequest(name, options, true));
  }

  stop(name?: string, options: StopOptions = {}): void {
    const { fadeMs = 0, at = "now" } = options;
    const selection = this.#selectionOf(name, options);
    const lengthMs = checkTime("fade", fadeMs);
    this.stopCopies(
      selection,
      checkChoice("at= value", at, ["now", "step", "cycle"]),
      lengthMs,
      checkMix(options.mix),
    );
  }

  pause(name?: string, options: CopyOptions = {}): void {
    this.actOnCopies(this.#selectionOf(name, options), (track, nowMs) => track.setPaused(true, nowMs));
  }

  resume(name?: string, options: CopyOptions = {}): void {
    this.actOnCopies(this.#selectionOf(name, options), (track, nowMs) => track.setPaused(false, nowMs));
  }

  next(name?: string, options: CopyOptions = {}): void {
    this.actOnCopies(this.#selectionOf(name, options), (track, nowMs) => track.next(nowMs));
  }

  speed(factor: number, name?: string, options: CopyOptions = {}): void {
    checkSpeed(factor);
    this.actOnCopies(this.#selectionOf(name, options), (track, nowMs) => track.setSpeed(factor, nowMs));
    if ((name ?? options.on ?? options.layer) === undefined) this.#holder.showState.speed = factor;
  }

  set(target: string, value: Value, options: SetOptions = {}): void {
    const spec = hasCueOptions(options)
      ? { ...options, target, value }
      : { target, value, engine: options.engine };
    this.#override(spec, options);
  }

  effect(target: string, effect: string, options: EffectOptions & OverrideOptions = {}): void {
    this.#override({ ...options, target, effect }, options);
  }

  flash(target: string, value: Value = 1, options?: FlashOptions): void {
    const holder = this.#holder;
    // A switch's lamp should not wait for the general way. Nothing listens to a draft or a dry run.
    const isLiveRule = holder.ruleChange !== undefined && holder.listener !== undefined;
    const cue =
      isLiveRule && (this.ledCues ??= new LedCues()).flashCueFor(target, value, holder.showState.rig);
    this.addFlash(cue || this.compileFlash(target, value), flashTimes(options));
  }

  private compileFlash(target: string, value: Value): Cue {
    const cue = compileCue({ target, value }, this.#holder.showState, this.#holder.effects);
    if (cue.palette)
      throw new RangeError(`flash takes a level or a colour, and ${cue.palette.name} is a palette`);
    this.checkCue(cue);
    return cue;
  }

  /** Does what `set` or `flash` would, and returns true. If it returns false, the line must take their way. */
  tryLedCommand(command: LedCommand): boolean {
    const holder = this.#holder;
    const { showState, listener } = holder;
    const ledCues = (this.ledCues ??= new LedCues());
    const cue = ledCues.cueFor(command, showState.rig);
    if (!cue) return false;
    if (command.isFlash) {
      this.addFlash(cue, command.options ? flashTimes(command.options) : USUAL_FLASH_TIMES);
      return true;
    }
    if (showState.setWithoutUpdate(cue)) listener?.frameWanted();
    else showState.overrides.add(cue, 0, Infinity, holder.beginChange());
    listener?.channelSet(ledCues.firstChannel);
    return true;
  }

  private addFlash(cue: Cue, times: FlashTimes): void {
    const holder = this.#holder;
    const { showState, lineCheck, listener } = holder;
    const { rig, canvas } = showState;
    const shown =
      !lineCheck && showState.flashes?.shownVersion === rig.version ? showState.flashes : undefined;
    if (shown) {
      // A game sends hundreds a second, and one more among others needs no update of the show.
      const { nowMs } = holder;
      const isInRun = nowMs - shown.lastMs < FLASH_RUN_MS && showState.fps >= 100 && !holder.ruleChange;
      shown.add(cue, times, canvas, nowMs);
      if (isInRun) return;
      listener?.frameWanted();
    } else if (!lineCheck && showState.flashWithoutUpdate(cue, times, holder.nowMs)) listener?.pictureAdded();
    else {
      lineCheck?.expectFlash();
      const nowMs = holder.beginChange();
      showState.flashTable().add(cue, times, canvas, nowMs);
    }
    listener?.channelSet(channelOf(cue.slots[0]));
  }

  release(target?: string, { fadeMs = 0, mix }: FadeOptions = {}): void {
    const { rig, overrides } = this.#holder.showState;
    const slots = target === undefined ? undefined : rig.resolve(this.readTarget(target), "all").slots;
    const lengthMs = checkTime("fade", fadeMs);
    checkMix(mix);
    this.#holder.lineCheck?.expectEnginesFreed();
    const nowMs = this.#holder.beginChange();
    if (this.#holder.showState.identify) this.#holder.showState.setIdentify(undefined);
    if (lengthMs > 0) overrides.fadeOut(slots, new Fade(new ShowClock(nowMs), 0, lengthMs, "linear", mix));
    else overrides.release(slots);
  }

  master(level: number | readonly number[], { fadeMs = 0, mix }: FadeOptions = {}): void {
    const { master, canvas } = this.#holder.showState;
    const curve = checkMix(mix) && canvas.shares;
    const lengthMs = checkTime("fade", fadeMs);
    const levels = typeof level === "object" ? level : [level];
    if (levels.length === 0) throw new RangeError("master needs a level");
    for (const each of levels) checkNumber("master", each, 0, 1);
    const nowMs = this.#holder.beginChange();
    master.set(typeof level === "object" ? master.nextOf(level) : level, lengthMs, nowMs, curve);
  }

  nudgeMaster(given: number, options: NudgeOptions = {}): void {
    const { showState, ruleChange } = this.#holder;
    if (options.bounce && !ruleChange)
      throw new RangeError('bounce= belongs in a rule, as in "when button holding master -5% bounce=on"');
    const change = options.bounce && ruleChange?.reversed ? -given : given;
    this.master(showState.master.nudged(change, options.min), options);
    if (ruleChange) ruleChange.master += change;
  }

  blackout(on?: boolean, { fadeMs = 0, mix }: FadeOptions = {}): void {
    const { master, canvas } = this.#holder.showState;
    const curve = checkMix(mix) && canvas.shares;
    const lengthMs = checkTime("fade", fadeMs);
    master.setBlackout(
      on === undefined ? !master.blackout : Boolean(on),
      lengthMs,
      this.#holder.beginChange(),
      curve,
    );
    const { ruleChange } = this.#holder;
    if (ruleChange && on === undefined) ruleChange.flipsBlackout = !ruleChange.flipsBlackout;
  }

  curve(name: CurveName): void {
    const curve = curveNamed(name);
    this.#holder.beginChange();
    this.#holder.showState.canvas.useCurve(curve);
  }

  fps(framesPerSecond: number): void {
    checkNumber("fps", framesPerSecond, 1, 1000);
    this.#holder.beginChange();
    this.#holder.showState.fps = framesPerSecond;
  }

  limit(microamps: number, { before }: LimitOptions = {}): void {
    const { showState } = this.#holder;
    if (before !== undefined) checkChoice("before= value", before, ["master"]);
    if (microamps !== Infinity) checkNumber("limit", microamps / 1000, 0, 1e6, "mA");
    this.#holder.beginChange();
    showState.limitMicroamps = microamps;
    if (before ?? showState.limitBefore) showState.limitBefore = microamps < Infinity ? before : undefined;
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
      mix: checkMix(options.mix) ?? defaultStream.mix,
      curve: checkChoice("stream curve", curve, ["linear", "show"]),
      greeting: Boolean(greeting),
    };
    this.#holder.beginChange();
    showState.stream.settings = settings;
    showState.resolveStreamTarget();
  }

  together(actions: readonly RuleAction[]): void {
    const holder = this.#holder;
    if (holder.lineMs !== undefined) return actions.forEach((action) => action(this));
    holder.lineMs = holder.nowMs;
    try {
      holder.lineCheck = new LineCheck(holder.showState, holder.lineMs);
      holder.lineCheck.run(actions, this);
      holder.lineCheck = undefined;
      for (let i = 0; i < actions.length; i++) actions[i](this);
    } finally {
      holder.lineCheck = holder.lineMs = undefined;
    }
  }

  /** It is for a person at the board, so it is not one of the commands that a rule can give. */
  identify(target: string, holdMs: number): void {
    const { showState } = this.#holder;
    const text = this.readTarget(target);
    const slots = text === "off" ? undefined : showState.rig.resolve(text, "all").slots;
    if (slots) this.checkCue({ slots, target: text });
    const lengthMs = holdMs === Infinity ? holdMs : checkTime("hold", holdMs, LEAST_IDENTIFY_MS);
    this.#holder.beginChange();
    showState.setIdentify(slots && new Identify(showState.rig, slots, lengthMs));
  }

  protected playRequest(request: PlayRequest): void {
    const holder = this.#holder;
    const { showState, origin, lineCheck, listener } = holder;
    const speed = request.speed ?? showState.speed;
    lineCheck?.expectPlay(request);
    // A switch's lamp should not wait for the steps of other tracks.
    const isLoneRule = origin === "rule" && holder.lineMs === undefined;
    if (isLoneRule && listener && showState.startBeforeUpdate(request, speed, holder.nowMs))
      listener.pictureAdded();
    else showState.tracks.play(request, speed, origin, holder.beginChange());
  }

  protected stopCopies(selection: Selection, at: StopPoint, fadeMs: number, mix?: Mix): void {
    const { showState, origin, lineCheck } = this.#holder;
    if (at === "now") lineCheck?.expectStop(selection);
    showState.tracks.stop(selection, at, fadeMs, origin, this.#holder.beginChange(), mix);
  }

  /** A rule cannot know what plays when it fires, so for a rule it is no error if the look does not. */
  protected actOnCopies(selection: Selection, act: (track: Track, nowMs: number) => void): void {
    const { showState, ruleIsActing, lineCheck, lineMs } = this.#holder;
    const mustPlay = selection.name !== undefined && !ruleIsActing;
    if (mustPlay) lineCheck?.expectPlaying(selection);
    const nowMs = this.#holder.beginChange();
    const tracks = showState.tracks.select(selection);
    if (tracks.length === 0 && mustPlay && lineMs === undefined) throw notPlayingError(selection);
    for (const track of tracks) act(track, nowMs);
  }

  /** Every look that a command names passes through here. */
  protected findLook(name: string): Look {
    return this.#holder.showState.looks.get(name);
  }

  /** Every target that `release`, `stream` or an `on=` names passes through here. */
  protected readTarget(target: string): string {
    return targetText(target);
  }

  /** Every cue that `set` or `effect` makes passes through here. It throws if the cue would light nothing. */
  protected checkCue({ slots, target }: Pick<Cue, "slots" | "target">): void {
    const { skipped, wiring } = this.#holder.showState.rig;
    if (!slots.every((slot) => skipped[channelOf(slot)])) return;
    throw new ChannelCountError(
      wiring.chips.length === 0
        ? 'there is no chip to light; start with "help bus" and "help chip"'
        : `${quote(target)} has no channel to light: unused channels and inputs stay off`,
    );
  }

  #override(spec: CueSpec, { fadeMs = 0, forMs = Infinity, mix }: OverrideOptions): void {
    if (mix !== undefined) checkMix(mix);
    const holder = this.#holder;
    const { rig, overrides } = holder.showState;
    const cue = compileCue(spec, holder.showState, holder.effects);
    this.checkCue(cue);
    const lengthMs = checkTime("fade", fadeMs);
    const stayMs = forMs === Infinity ? forMs : checkTime("for", forMs, 1);
    if (holder.lineCheck) {
      const isLive = lengthMs > 0 || stayMs < Infinity || !isPlainLevel(cue);
      holder.lineCheck.expectOverride(cue, isLive, cue.engine ? this.#engineCues() : []);
    }
    const nowMs = holder.beginChange();
    if (cue.engine && holder.lineMs === undefined) checkEngineRoom(cue, this.#engineCues(), rig);
    const countMs = cue.effect !== undefined && cue.count ? cue.count * cue.periodMs : Infinity;
    overrides.add(cue, lengthMs, countMs < stayMs ? countMs : stayMs, nowMs, mix);
    holder.listener?.channelSet(channelOf(cue.slots[0]));
  }

  /** The cues on show that ask for a chip's engine, from the bottom up. */
  #engineCues(): Cue[] {
    const { tracks, overrides, memory } = this.#holder.showState;
    const cues: Cue[] = [];
    const add = (cue: Cue): void => {
      memory.checkRoomToPlay(2 * cues.length * ARRAY_ELEMENT_BYTES);
      cues.push(cue);
    };
    for (const { playback } of tracks.list) {
      const leaf = playback?.leaf;
      if (leaf && "scene" in leaf) for (const cue of leaf.scene.cues) if (cue.engine) add(cue);
    }
    for (const cue of overrides.engineCues()) add(cue);
    return cues;
  }

  #compileRequest(name: string, options: PlayOptions, started: boolean): PlayRequest {
    return compileRequest(this.findLook(name), options, this.#onTarget(options.on), started);
  }

  #selectionOf(name: string | undefined, { on, layer }: CopyOptions): Selection {
    return {
      name: name === undefined ? name : this.findLook(name).name,
      on: this.#onTarget(on),
      layer: layer === undefined ? layer : checkLayer(layer),
    };
  }

  /** The text of an `on=`, once it is known to name something. */
  #onTarget(on: string | undefined): string | undefined {
    if (on === undefined) return on;
    const text = this.readTarget(on);
    this.#holder.showState.rig.resolve(text, "all");
    return text;
  }
}
