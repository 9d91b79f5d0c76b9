/** Carries out the commands that define a show: its rig, its looks and its rules. */
import type { Bus, ClockPartName, PartName } from "../board.js";
import { checkNumber, findByName } from "../checks.js";
import { checkClipSpec, type ClipOptions } from "../clips/clip-spec.js";
import { FileClip } from "../clips/file-clip.js";
import { checkEngineRoom } from "../engines/patterns.js";
import type { AnyRule, Condition, Follow, Rule, RuleAction, Trigger } from "../inputs/rule.js";
import { checkTrigger } from "../inputs/triggers.js";
import { checkLimit } from "../limits.js";
import { ARRAY_ELEMENT_BYTES } from "../memory.js";
import type { ShowState } from "../show-state.js";
import { compileCue } from "./compile-cue.js";
import type { Cue, CueSpec } from "../looks/cue.js";
import type { Clip, Look, Show, ShowOptions, Step, StepSpec } from "../looks/look.js";
import { checkNesting } from "../looks/nesting.js";
import type { PaletteStop } from "../looks/palettes.js";
import type { Value } from "../colors.js";
import type { ChipOptions } from "../rig/chip.js";
import type { LedPosition } from "../rig/layout.js";
import type { LightOptions } from "../rig/light.js";
import type { InputOptions } from "../rig/definitions.js";
import { targetText } from "../rig/target.js";
import type { BusOptions } from "../rig/wiring.js";
import { checkRulesSuit, dryRun } from "./dry-run.js";
import { Timetable, type TimeTrigger } from "../time/timetable.js";
import { checkEngineUsers } from "./engine-checks.js";
import { moveLight } from "./move-light.js";
import { type Removable, removeDefinition, targetUsers } from "./removal.js";
import type { ShowHolder } from "./show-holder.js";

/** A scene or show that is given a line at a time. Nothing changes until `end`. */
export interface Builder<Line> {
  /** The lines so far, as they are kept. */
  readonly lines: readonly object[];
  add(line: Line): void;
  end(): void;
}

/** A longer array is a new copy. This is how much of that copy the reserve for definitions does not already cover. */
function bytesToLengthen({ length }: readonly unknown[]): number {
  return Math.max(0, length * ARRAY_ELEMENT_BYTES - 8 * 1024);
}

export class Editor {
  readonly #holder: ShowHolder;

  constructor(holder: ShowHolder) {
    this.#holder = holder;
  }

  addBus(name: string, kind: Bus["kind"], options: BusOptions): void {
    const { rig, spellings } = this.beginDefinition();
    rig.wiring.addBus(name, kind, options);
    spellings.remember("bus", name);
    rig.markChanged();
    this.#holder.markChanged();
  }

  addChip(name: string, part: PartName, options: ChipOptions): void {
    const { rig, spellings } = this.beginDefinition();
    if (!rig.addChip(name, part, options)) return;
    this.#holder.markChanged();
    try {
      this.checkNewChannels();
    } catch (error) {
      rig.remove("chip", name.toLowerCase());
      throw error;
    }
    spellings.remember("target", name);
  }

  addLight(name: string, channels: string, options?: LightOptions): void {
    const showState = this.beginDefinition();
    const { rig, spellings } = showState;
    const light = rig.describeLight(name, channels, options);
    const [user] = rig.hasOtherLight(light) ? targetUsers(showState, light.name) : [];
    if (user === undefined) rig.addLight(light);
    else {
      this.#holder.beginChange();
      moveLight(showState, light, user, () => this.checkNewChannels());
    }
    spellings.remember("target", name);
    this.#holder.markChanged();
  }

  place(light: string, positions: readonly LedPosition[]): void {
    this.beginDefinition().rig.place(light, positions);
    this.#holder.markChanged();
  }

  addGroup(name: string, targets: string): void {
    const { rig, spellings } = this.beginDefinition();
    rig.addGroup(name, targets);
    spellings.remember("target", name);
  }

  markUnused(channels: string, unused: boolean): void {
    const { rig } = this.countEdit();
    this.#holder.markChanged();
    if (!unused)
      rig.withSkipped(rig.skipped.slice(), () => {
        rig.markUnused(channels, false);
        this.checkNewChannels();
      });
    rig.markUnused(channels, unused);
  }

  addInput(name: string, options: InputOptions): void {
    const { rig, spellings } = this.beginDefinition();
    rig.addInput(name, options);
    spellings.remember("input", name);
    this.#holder.markChanged();
  }

  addRule(name: string, trigger: Condition | Trigger, action: RuleAction, text: string | undefined): void {
    const { rig, rules } = this.beginDefinition();
    const input = findByName("input", name, rig.inputs);
    const rule: Rule = {
      input: input.name,
      ...checkTrigger(input, trigger),
      ...this.checkAction(action, text),
      hasSeenInput: false,
    };
    checkLimit("rules", rules.length + 1);
    rules.push(rule);
    this.#holder.markChanged();
  }

  follow(given: string, { from = 0, to = 1 }: Partial<Omit<Follow, "input">>): void {
    const showState = this.beginDefinition();
    const { name, analog } = findByName("input", given, showState.rig.inputs);
    if (!analog) throw new RangeError(`follow needs an analog input, and ${name} has no analog=on`);
    const follow = { input: name, from: checkNumber("from", from, 0, 1), to: checkNumber("to", to, 0, 1) };
    showState.follows = [...(showState.follows ?? []).filter(({ input }) => input !== name), follow];
  }

  addTimeRule(trigger: TimeTrigger, action: RuleAction, text: string | undefined): void {
    this.#holder.showState.memory.checkRoomToDefine();
    this.editTimetable((timetable) => timetable.addRule(trigger, this.checkAction(action, text)));
  }

  /** A show gets its timetable with the first change that succeeds. */
  editTimetable(change: (timetable: Timetable) => void): void {
    const showState = this.#holder.showState.timetable ? this.countEdit() : this.beginDefinition();
    const timetable = showState.timetable ?? new Timetable();
    change(timetable);
    showState.timetable = timetable;
    this.#holder.listener?.timedWorkChanged();
  }

  addClockChip(part: ClockPartName, bus: string): void {
    const { rig } = this.beginDefinition();
    rig.wiring.addClockChip(part, bus);
    this.noteClockChip();
  }

  removeClockChip(): void {
    const { wiring } = this.countEdit().rig;
    if (!wiring.clockChip) throw new RangeError("there is no rtc to remove");
    wiring.clockChip = undefined;
    this.noteClockChip();
  }

  remember(on: boolean): void {
    const showState = on ? this.beginDefinition() : this.countEdit();
    showState.remember = on ? { mayHaveChanged: true } : undefined;
    this.#holder.listener?.timedWorkChanged();
  }

  removeRules(input: string): void {
    const showState = this.countEdit();
    const { name } = findByName("input", input, showState.rig.inputs);
    showState.rules = showState.rules.filter((rule) => rule.input !== name);
    showState.follows &&= showState.follows.filter((follow) => follow.input !== name);
  }

  definePalette(name: string, colors: readonly (Value | PaletteStop)[]): void {
    const { looks, spellings } = this.beginDefinition();
    looks.palettes.define(name, colors);
    spellings.remember("palette", name);
    this.#holder.markChanged();
  }

  buildScene(name: string): Builder<CueSpec> {
    const { rig, looks, memory, spellings } = this.beginDefinition();
    const { version } = rig;
    const cues: Cue[] = [];
    looks.checkName("scene", name);
    return {
      lines: cues,
      add: (spec) => {
        checkLimit("lines in a scene", cues.length + 1);
        memory.checkRoomToDefine(bytesToLengthen(cues));
        const cue = compileCue(spec, { rig, looks, memory }, this.#holder.effects);
        if (cue.engine) checkEngineRoom(cue, cues, rig);
        cues.push(cue);
      },
      end: () => {
        looks.defineScene(name, cues, version);
        spellings.remember("look", name);
        this.countEdit();
        this.#holder.markChanged();
      },
    };
  }

  buildShow(name: string, options: ShowOptions): Builder<StepSpec> {
    const { looks, memory } = this.beginDefinition();
    const steps: Step[] = [];
    const keptName = looks.checkName("show", name);
    let around: Show[][] | undefined;
    looks.checkShowOptions(options);
    return {
      lines: steps,
      add: (spec) => {
        checkLimit("steps in a show", steps.length + 1);
        memory.checkRoomToDefine(bytesToLengthen(steps));
        const step = this.compileStep(spec);
        if (step.look.kind === "show") checkNesting(keptName, (around ??= looks.around(keptName)), step.look);
        steps.push(step);
      },
      end: () => {
        checkRulesSuit(keptName, steps, this.#holder);
        this.followNewForm(looks.defineShow(name, steps, options), name);
      },
    };
  }

  compileStep(spec: StepSpec): Step {
    const { rig, looks } = this.#holder.showState;
    const on = spec.on === undefined ? undefined : targetText(spec.on);
    if (on !== undefined) rig.resolve(on, "all");
    return looks.compileStep(spec, on);
  }

  addClip(name: string, options: ClipOptions): void {
    const showState = this.beginDefinition();
    const spec = checkClipSpec(showState.looks.checkName("clip", name), options);
    const clip = new FileClip(spec, showState.findClip(spec), showState);
    this.followNewForm(showState.looks.defineClip(clip), name);
    if (!clip.stored)
      showState.report({
        kind: "clip unusable",
        clip: clip.name,
        reason: `is missing: there is no ${spec.file}`,
      });
  }

  remove(name: string, kind: Removable | undefined): void {
    this.#holder.beginChange();
    removeDefinition(this.countEdit(), name, kind, () => this.checkNewChannels());
  }

  /** What plays the look, itself or as a step, starts again. */
  private followNewForm(look: Show | Clip, given: string): void {
    const { looks, tracks, spellings } = this.countEdit();
    spellings.remember("look", given);
    if (tracks.list.length === 0) return;
    const changed: readonly Look[] = [look, ...looks.around(look.name).flat()];
    // The tracks are halted first, so that none takes a step of the new form by the count of the old one.
    const stale = tracks.list.filter(({ playback }) => playback && changed.includes(playback.look));
    for (const track of stale) track.dueMs = Infinity;
    for (const track of stale) track.restart(this.#holder.beginChange());
  }

  /** An action that comes with its command's text is tried now. */
  private checkAction(action: RuleAction, text: string | undefined): AnyRule {
    return { action, command: text === undefined ? undefined : { text, ...dryRun(action, this.#holder) } };
  }

  private noteClockChip(): void {
    this.#holder.showState.rig.markChanged();
    this.#holder.markChanged();
    this.#holder.listener?.timedWorkChanged();
  }

  private countEdit(): ShowState {
    const { showState } = this.#holder;
    showState.editCount++;
    this.#holder.listener?.showEdited();
    return showState;
  }

  /** Throws unless there is memory for one more definition. */
  private beginDefinition(): ShowState {
    this.#holder.showState.memory.checkRoomToDefine();
    return this.countEdit();
  }

  /** Throws unless all that is defined still holds, now that targets such as `all` have more channels. */
  private checkNewChannels(): void {
    checkEngineUsers(this.#holder.showState, (action) => dryRun(action, this.#holder));
  }
}
