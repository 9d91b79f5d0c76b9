/** The commands that define a stage: its rig, looks and rules. */
import type { Bus, PartName, Pinout } from "./board.js";
import { checkChoice, find } from "./checks.js";
import { checkEngineRoom } from "./engines/fit.js";
import { checkEngineUsers } from "./engine-checks.js";
import type { Edge, Mentions, Rule } from "./inputs/rule.js";
import { type Kernel, typescriptKernel } from "./kernel/kernel.js";
import { checkLimit } from "./limits.js";
import { compileCue, EffectLibrary } from "./looks/compile.js";
import type { Cue, CueSpec } from "./looks/cue.js";
import type { ShowOptions, Step, StepSpec } from "./looks/looks.js";
import type { EffectFunction } from "./looks/own-effect.js";
import { Player } from "./player.js";
import { type Removable, removeDefinition } from "./removal.js";
import type { ChipOptions } from "./rig/chip.js";
import type { LightOptions } from "./rig/light.js";
import type { InputOptions } from "./rig/rig.js";
import type { BusOptions } from "./rig/wiring.js";
import { ShowState } from "./show-state.js";

/** A scene or show that is given a line at a time. Nothing changes until `end`. */
export interface Builder<Line> {
  add(line: Line): void;
  end(): void;
}

const stillClock = (): number => 0;

/** On its own, a director checks and holds a show but drives nothing. `Runner` adds the hardware. */
export class Director extends Player {
  readonly #pinout: Pinout;

  constructor(
    pinout: Pinout,
    kernel: Kernel = typescriptKernel,
    effects = new EffectLibrary(),
    clock = stillClock,
  ) {
    super(new ShowState(pinout, kernel), effects, clock);
    this.#pinout = pinout;
  }

  /** Makes a function usable as an effect, here and in show files. It outlives `clear`. */
  addEffect(name: string, effect: EffectFunction): void {
    this.effects.add(name, effect);
  }

  addBus(name: string, kind: Bus["kind"], options: BusOptions = {}): void {
    this.showState.rig.wiring.addBus(name, kind, options);
    this.showState.rig.changed();
    this.touch();
  }

  addChip(name: string, part: PartName, options: ChipOptions): void {
    const { rig } = this.showState;
    if (!rig.addChip(name, part, options)) return;
    this.touch();
    try {
      this.#checkGrowth();
    } catch (error) {
      rig.remove("chip", name.toLowerCase());
      throw error;
    }
  }

  addLight(name: string, channels: string, options?: LightOptions): void {
    this.showState.rig.addLight(name, channels, options);
    this.touch();
  }

  addGroup(name: string, targets: string): void {
    this.showState.rig.addGroup(name, targets);
  }

  /** Unused channels stay off and report no faults. `false` takes them back into use. */
  markUnused(channels: string, unused = true): void {
    const { rig } = this.showState;
    this.touch();
    if (!unused)
      rig.suppose(rig.skipped.slice(), () => {
        rig.markUnused(channels, false);
        this.#checkGrowth();
      });
    rig.markUnused(channels, unused);
  }

  addInput(name: string, options: InputOptions): void {
    this.showState.rig.addInput(name, options);
    this.touch();
  }

  /** Adds a rule. With `text`, the command that `action` carries out, it is checked now and can be dumped. */
  when(input: string, edge: Edge, action: (player: Player) => void, text?: string): void {
    const { rig, rules } = this.showState;
    const rule: Rule = {
      input: find("input", input, rig.inputs).name,
      edge: checkChoice("change", edge, ["high", "low", "rises", "falls"]),
      action,
      command: text === undefined ? undefined : { text, ...this.#rehearse(action) },
      primed: false,
    };
    checkLimit("rules", rules.length + 1);
    rules.push(rule);
    this.touch();
  }

  removeRules(input: string): void {
    const { name } = find("input", input, this.showState.rig.inputs);
    this.showState.rules = this.showState.rules.filter((rule) => rule.input !== name);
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
    const { rig, looks } = this.showState;
    const { version } = rig;
    const cues: Cue[] = [];
    looks.checkName("scene", name);
    return {
      add: (spec) => {
        checkLimit("lines in a scene", cues.length + 1);
        const cue = compileCue(spec, rig, this.effects);
        if (cue.engine) checkEngineRoom(cue, cues, rig);
        cues.push(cue);
      },
      end: () => {
        looks.defineScene(name, cues, version);
        this.touch();
      },
    };
  }

  buildShow(name: string, options: ShowOptions = {}): Builder<StepSpec> {
    const { looks, layers } = this.showState;
    const steps: Step[] = [];
    looks.checkName("show", name);
    looks.checkShowOptions(options);
    return {
      add: (spec) => {
        checkLimit("steps in a show", steps.length + 1);
        steps.push(looks.compileStep(spec));
      },
      end: () => {
        const show = looks.defineShow(name, steps, options);
        for (const layer of layers)
          if (layer.run?.look.name === show.name) layer.restart(show, this.change());
      },
    };
  }

  /** `kind` is needed only where a name means several things. */
  remove(name: string, kind?: Removable): void {
    this.change();
    removeDefinition(this.showState, name, kind, () => this.#checkGrowth());
  }

  /** Forgets every definition and setting. */
  clear(): void {
    this.adopt(this.draft());
  }

  /** An empty director whose time stands still, in which to build a show that `adopt` then swaps in whole. */
  draft(): Director {
    return new Director(this.#pinout, this.showState.canvas.kernel, this.effects);
  }

  adopt(draft: Director): void {
    this.showState = draft.showState;
    this.showState.epochMs = this.clock();
    this.touch();
  }

  #checkGrowth(): void {
    checkEngineUsers(this.showState, (action) => this.#rehearse(action));
  }

  #rehearse(action: (player: Player) => void): Mentions {
    const mentions: Mentions = { targets: [], looks: [] };
    const { rig, looks, canvas } = this.showState;
    action(
      new Player(new ShowState(this.#pinout, canvas.kernel, rig, looks), this.effects, stillClock, mentions),
    );
    return mentions;
  }
}
