/** Reads the inputs, and fires the rules that their levels and changes call for. */
import type { Board } from "../board.js";
import { messageOf } from "../checks.js";
import type { PlayCommands } from "../controls/play-commands.js";
import type { ShowHolder } from "../controls/show-holder.js";
import type { Report } from "../events.js";
import { type Contact, Inputs } from "./inputs.js";
import type { Rule } from "./rule.js";

export class RuleDispatcher {
  readonly inputs: Inputs;
  readonly #holder: ShowHolder;
  readonly #commands: PlayCommands;
  readonly #report: Report;

  /** Each rule's action is given `commands`. */
  constructor(board: Board, holder: ShowHolder, commands: PlayCommands, report: Report) {
    this.inputs = new Inputs(board, report, (contact) => this.#onChange(contact));
    this.#holder = holder;
    this.#commands = commands;
    this.#report = report;
  }

  /** When `poll` is next due. */
  get dueMs(): number {
    return this.inputs.dueMs;
  }

  poll(nowMs: number): void {
    // A new rule must meet the level that its input had, before it hears of a change.
    this.#fireForFirstLevels();
    this.inputs.poll(nowMs);
    this.#fireForFirstLevels();
  }

  #fireForFirstLevels(): void {
    const { rules } = this.#holder.showState;
    for (let i = 0; i < rules.length; i++) if (!rules[i].hasSeenInput) this.#fireForFirstLevel(rules[i]);
  }

  #fireForFirstLevel(rule: Rule): void {
    const high = this.inputs.contacts.find(({ input }) => input.name === rule.input)?.high;
    if (high === undefined) return;
    rule.hasSeenInput = true;
    if (rule.edge === (high ? "high" : "low")) this.#fire(rule);
  }

  #onChange({ input, high = false }: Contact): void {
    this.#report({ kind: "input", input: input.name, high });
    for (const rule of this.#holder.showState.rules)
      if (rule.input === input.name && high === (rule.edge === "high" || rule.edge === "rises"))
        this.#fire(rule);
  }

  #fire(rule: Rule): void {
    this.#holder.ruleIsActing = true;
    try {
      rule.action(this.#commands);
    } catch (error) {
      this.#report({ kind: "rule failed", input: rule.input, reason: messageOf(error) });
    } finally {
      this.#holder.ruleIsActing = false;
    }
  }
}
