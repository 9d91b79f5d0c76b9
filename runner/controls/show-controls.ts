/**
 * Every call that defines or plays a show, as apps and the console see them. On their own the controls check and hold
 * a show but drive nothing, which is what a draft and `glowbus check` need. `Runner` adds the hardware.
 */
import type { Bus, ClockPartName, PartName, Pinout } from "../board.js";
import type { ClipOptions } from "../clips/clip-spec.js";
import type { Condition, RuleAction, Trigger } from "../inputs/rule.js";
import { typescriptKernel } from "../kernel/kernel.js";
import { unlimitedMemory } from "../memory.js";
import { compileCue } from "./compile-cue.js";
import { EffectLibrary } from "../looks/effect-library.js";
import type { Cue, CueSpec, EffectOptions } from "../looks/cue.js";
import type { Value } from "../colors.js";
import type { ShowOptions, StepSpec } from "../looks/look.js";
import type { EffectFunction } from "../looks/own-effect.js";
import type { PaletteStop } from "../looks/palettes.js";
import type { CurveName } from "../output/curve.js";
import type { StreamOptions } from "../play/stream.js";
import type { ReadonlyShow } from "../readonly-show.js";
import type { ChipOptions } from "../rig/chip.js";
import type { LedPosition } from "../rig/layout.js";
import type { LightOptions } from "../rig/light.js";
import type { InputOptions } from "../rig/definitions.js";
import type { BusOptions } from "../rig/wiring.js";
import { ShowState } from "../show-state.js";
import { checkLocation } from "../time/sun.js";
import type { TimeOfDay, TimeTrigger } from "../time/timetable.js";
import { checkZone, type Summer } from "../time/zone.js";
import { type Builder, Editor } from "./editor.js";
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
import type { LedCommand } from "./led-command.js";
import { Player } from "./player.js";
import type { Removable } from "./removal.js";
import { ShowHolder, stoppedClock } from "./show-holder.js";

export class ShowControls implements PlayCommands {
  readonly #holder: ShowHolder;
  readonly #editor: Editor;
  readonly #player: Player;

  constructor(holder: ShowHolder) {
    this.#holder = holder;
    this.#editor = new Editor(holder);
    this.#player = new Player(holder);
  }

  /** Controls over an empty show for a board with these pins, in which no time passes. */
  static withoutHardware(pinout: Pinout, memory = unlimitedMemory): ShowControls {
    const showState = new ShowState({ pinout, kernel: typescriptKernel, memory, clock: stoppedClock });
    return new ShowControls(new ShowHolder(showState, new EffectLibrary(), stoppedClock));
  }

  /** What is defined and playing. It is for the console and the views, and may change between releases. */
  get showState(): ReadonlyShow {
    return this.#holder.showState;
  }

  get effects(): EffectLibrary {
    return this.#holder.effects;
  }

  // Definitions.

  /** Makes a function usable as an effect, here and in show files. It outlives `clear`. */
  addEffect(name: string, effect: EffectFunction): void {
    this.#holder.effects.add(name, effect);
  }

  /** On a board, `file` names a stored copy. A clip whose file is missing is dark, with an event. */
  addClip(name: string, options: ClipOptions): void {
    this.#editor.addClip(name, options);
  }

  addBus(name: string, kind: Bus["kind"], options: BusOptions = {}): void {
    this.#editor.addBus(name, kind, options);
  }

  addChip(name: string, part: PartName, options: ChipOptions): void {
    this.#editor.addChip(name, part, options);
  }

  addLight(name: string, channels: string, options?: LightOptions): void {
    this.#editor.addLight(name, channels, options);
  }

  /** Gives the light's LEDs their positions, in wiring order. A further call goes on where the last one ended. */
  place(light: string, positions: readonly LedPosition[]): void {
    this.#editor.place(light, positions);
  }

  addGroup(name: string, targets: string): void {
    this.#editor.addGroup(name, targets);
  }

  /** Unused channels stay off and report no faults. `false` takes them back into use. */
  markUnused(channels: string, unused = true): void {
    this.#editor.markUnused(channels, unused);
  }

  addInput(name: string, options: InputOptions): void {
    this.#editor.addInput(name, options);
  }

  /** Adds a rule. With `text`, the command that `action` carries out, it is checked now and can be dumped. */
  when(input: string, trigger: Condition | Trigger, action: RuleAction, text?: string): void {
    this.#editor.addRule(input, trigger, action, text);
  }

  /** Has an analog input scale the master, from `from` at its 0 to `to` at its 1. */
  follow(input: string, range: { readonly from?: number; readonly to?: number } = {}): void {
    this.#editor.follow(input, range);
  }

  /** Drops an input's rules, and its `follow`. */
  removeRules(input: string): void {
    this.#editor.removeRules(input);
  }

  /** Takes 2 to 16 colours. What uses a palette of that name follows at once. */
  definePalette(name: string, colors: readonly (Value | PaletteStop)[]): void {
    this.#editor.definePalette(name, colors);
  }

  addClockChip(part: ClockPartName, bus: string): void {
    this.#editor.addClockChip(part, bus);
  }

  removeClockChip(): void {
    this.#editor.removeClockChip();
  }

  /** Takes how far standard time is ahead of UTC. */
  zone(offsetMinutes: number, summer: Summer = "none"): void {
    this.#editor.editTimetable((timetable) => (timetable.zone = checkZone(offsetMinutes, summer)));
  }

  /** In degrees. North and east are positive. */
  location(latitude: number, longitude: number): void {
    this.#editor.editTimetable((timetable) => (timetable.location = checkLocation(latitude, longitude)));
  }

  removeLocation(): void {
    this.#editor.editTimetable((timetable) => timetable.removeLocation());
  }

  /** Adds a rule for a time of day. `text` is as for `when`. */
  at(trigger: TimeTrigger, action: RuleAction, text?: string): void {
    this.#editor.addTimeRule(trigger, action, text);
  }

  removeTimeRules(time: TimeOfDay): void {
    this.#editor.editTimetable((timetable) => timetable.removeRules(time));
  }

  /** Has the board come back from a power cut with what plays, the master, the blackout and the speed. */
  remember(on: boolean): void {
    this.#editor.remember(on);
  }

  defineScene(name: string, cues: readonly CueSpec[]): void {
    const builder = this.buildScene(name);
    for (const cue of cues) builder.add(cue);
    builder.end();
  }

  /** A show that is playing starts again in its new form. */
  defineShow(name: string, steps: readonly StepSpec[], options?: ShowOptions): void {
    const builder = this.buildShow(name, options);
    for (const step of steps) builder.add(step);
    builder.end();
  }

  buildScene(name: string): Builder<CueSpec> {
    return this.#editor.buildScene(name);
  }

  buildShow(name: string, options: ShowOptions = {}): Builder<StepSpec> {
    return this.#editor.buildShow(name, options);
  }

  /** Throws where a scene would refuse this line, and otherwise gives it as a scene would keep it. */
  checkCue(spec: CueSpec): Cue {
    return compileCue(spec, this.#holder.showState, this.#holder.effects);
  }

  /** Throws where a show would refuse this step. */
  checkStep(spec: StepSpec): void {
    this.#editor.compileStep(spec);
  }

  /** `kind` is needed only where a name means several things. */
  remove(name: string, kind?: Removable): void {
    this.#editor.remove(name, kind);
  }

  /** The work that the last definition has left, in slices, if there is any. It is also done without this call. */
  pendingWork(): Iterator<undefined> | undefined {
    const { targetRefresher } = this.#holder.showState;
    return targetRefresher.hasWork ? targetRefresher.slices() : undefined;
  }

  // Replacing everything.

  /** Forgets every definition and setting. */
  clear(): void {
    this.adopt(this.draft());
  }

  /** An empty show whose time stands still, in which to build one that `adopt` then swaps in whole. */
  draft(): ShowControls {
    const { showState, effects } = this.#holder;
    return new ShowControls(new ShowHolder(showState.emptyLike(), effects, stoppedClock));
  }

  adopt(draft: ShowControls): void {
    this.#holder.replace(draft.#holder.showState);
  }

  // Playing, as `PlayCommands` describes it.

  play(name: string, options?: PlayOptions): void {
    this.#player.play(name, options);
  }

  start(name: string, options?: PlayOptions): void {
    this.#player.start(name, options);
  }

  stop(name?: string, options?: StopOptions): void {
    this.#player.stop(name, options);
  }

  pause(name?: string, options?: CopyOptions): void {
    this.#player.pause(name, options);
  }

  resume(name?: string, options?: CopyOptions): void {
    this.#player.resume(name, options);
  }

  next(name?: string, options?: CopyOptions): void {
    this.#player.next(name, options);
  }

  speed(factor: number, name?: string, options?: CopyOptions): void {
    this.#player.speed(factor, name, options);
  }

  set(target: string, value: Value, options?: SetOptions): void {
    this.#player.set(target, value, options);
  }

  effect(target: string, effect: string, options?: EffectOptions & OverrideOptions): void {
    this.#player.effect(target, effect, options);
  }

  flash(target: string, value?: Value, options?: FlashOptions): void {
    this.#player.flash(target, value, options);
  }

  /** @internal The console's short cut for `set` and `flash`. */
  tryLedCommand(command: LedCommand): boolean {
    return this.#player.tryLedCommand(command);
  }

  release(target?: string, options?: FadeOptions): void {
    this.#player.release(target, options);
  }

  master(level: number | readonly number[], options?: FadeOptions): void {
    this.#player.master(level, options);
  }

  nudgeMaster(change: number, options?: NudgeOptions): void {
    this.#player.nudgeMaster(change, options);
  }

  blackout(on?: boolean, options?: FadeOptions): void {
    this.#player.blackout(on, options);
  }

  /** Lights each channel of a target in turn and alone, until the last, `release`, or the target "off". */
  identify(target = "all", { holdMs = 1000 }: { readonly holdMs?: number } = {}): void {
    this.#player.identify(target, holdMs);
  }

  curve(name: CurveName): void {
    this.#player.curve(name);
  }

  fps(framesPerSecond: number): void {
    this.#player.fps(framesPerSecond);
  }

  limit(microamps: number, options?: LimitOptions): void {
    this.#player.limit(microamps, options);
  }

  stream(target: string, options?: StreamOptions): void {
    this.#player.stream(target, options);
  }

  together(actions: readonly RuleAction[]): void {
    this.#player.together(actions);
  }
}
