/** Carries out commands on a show's controls, and keeps track of the block that is open. */
import type { Builder, CueSpec, ShowControls, StepSpec } from "../../runner/index.js";
import { lineAction } from "../commands/table.js";
import { cueLine, effectSpec, setSpec } from "../commands/effect-syntax.js";
import { JOIN } from "../commands/joined.js";
import { showOptions, stepSpec } from "../commands/looks.js";
import { Arguments } from "./arguments.js";
import type { Command, Job } from "./command.js";
import { checkDumpable } from "./words.js";

/** With a target this short, a cue fits in a line however its values are written. */
const SAFE_TARGET_LENGTH = 600;

export interface Block {
  readonly kind: "scene" | "show";
  readonly name: string;
  /** Missing when the header failed. The lines are then only checked. */
  builder?: Builder<CueSpec> | Builder<StepSpec>;
  failed: boolean;
}

export class CommandReader {
  readonly controls: ShowControls;
  block: Block | undefined;

  constructor(controls: ShowControls) {
    this.controls = controls;
  }

  /** Whether the command has its place in the open block. */
  belongs({ verb }: Command): boolean {
    return (
      verb === "end" || (this.block?.kind === "scene" ? verb === "set" || verb === "effect" : verb === "step")
    );
  }

  /** Carries out a line, or returns the job of one that needs the live board. Call `fail` after any error. */
  read(command: Command, words: readonly string[]): Job | undefined {
    const { block, controls } = this;
    if (words.includes(JOIN) && !command.holdsCommand) return void this.readJoined([command.verb, ...words]);
    if (block && !("readOnly" in command)) return void this.#readInBlock(block, command, words);
    if (command.verb === "scene" || command.verb === "show")
      return void this.#open(command, command.verb, words);
    const args = new Arguments(command, words);
    if ("define" in command) command.define(args, controls);
    else if ("play" in command) command.play(args)(controls);
    else if ("live" in command) return command.live(args, controls);
    else
      throw new RangeError(
        command.verb === "step" ? "step belongs inside a show" : "there is no scene or show to end",
      );
    return undefined;
  }

  /** Any error in a block makes its `end` fail. */
  fail(): void {
    if (this.block) this.block.failed = true;
  }

  private readJoined(words: readonly string[]): void {
    if (this.block) throw new RangeError(`the parts of a ${this.block.kind} take one line each, with no ";"`);
    lineAction(words)(this.controls);
  }

  #open(command: Command, kind: Block["kind"], words: readonly string[]): void {
    const block: Block = (this.block = { kind, name: words[0]?.toLowerCase() ?? "", failed: false });
    const args = new Arguments(command, words);
    const [name] = args.words;
    block.builder =
      kind === "scene" ? this.controls.buildScene(name) : this.controls.buildShow(name, showOptions(args));
  }

  #readInBlock(block: Block, command: Command, words: readonly string[]): void {
    const title = `${block.kind} ${block.name}`.trim();
    if (!this.belongs(command))
      throw new RangeError(
        `${command.verb} cannot stand inside ${title}, which takes ${block.kind === "scene" ? "set and effect" : "step"} lines up to its end; "abort" drops it`,
      );
    if (command.verb === "end") this.block = undefined;
    const args = new Arguments(command, words);
    if (command.verb === "end") {
      if (block.failed) throw new RangeError(`${title} had an error, so nothing has changed`);
      return block.builder?.end();
    }
    if (command.verb === "step") {
      const step = stepSpec(args);
      if (block.builder) (block.builder as Builder<StepSpec>).add(step);
      else this.controls.checkStep(step);
      return;
    }
    args.refuse(["fade", "for", "mix"], "has no place in a scene; give the fade to its step or to play");
    const cue = command.verb === "set" ? setSpec(args) : effectSpec(args);
    if (!block.builder || cue.target.length > SAFE_TARGET_LENGTH)
      checkDumpable(cueLine(this.controls.checkCue(cue)));
    (block.builder as Builder<CueSpec> | undefined)?.add(cue);
  }
}
