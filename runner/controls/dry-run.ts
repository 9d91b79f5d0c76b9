/** Tries a rule's action on a show that nobody sees, to find out whether it is valid and what it names. */
import { messageOf } from "../checks.js";
import { labelledRules } from "../inputs/rule-labels.js";
import type { Mentions, RuleAction } from "../inputs/rule.js";
import type { Cue } from "../looks/cue.js";
import type { Look, Step } from "../looks/look.js";
import { Player } from "./player.js";
import { ShowHolder, stoppedClock } from "./show-holder.js";

class RecordingPlayer extends Player {
  readonly mentions: Mentions = { targets: [], looks: [] };

  override together(actions: readonly RuleAction[]): void {
    for (const action of actions) action(this);
  }

  /** Nothing is played, as a large look would take memory that nobody has asked for. */
  protected override playRequest(): void {}

  protected override findLook(name: string): Look {
    const look = super.findLook(name);
    this.mentions.looks.push(look.name);
    return look;
  }

  protected override readTarget(target: string): string {
    const text = super.readTarget(target);
    this.mentions.targets.push(text);
    return text;
  }

  /** A target with nothing to light is accepted, because it may have channels by the time that the rule fires. */
  protected override checkCue({ target, palette }: Cue): void {
    if (palette) this.mentions.looks.push(`palette ${palette.name}`);
    this.mentions.targets.push(target);
  }
}

/** Throws what the action would throw. The show in `holder` is not changed. */
export function dryRun(action: RuleAction, { showState, effects }: ShowHolder): Mentions {
  const scratch = new ShowHolder(showState.scratchCopy(), effects, stoppedClock);
  scratch.ruleChange = { master: 0, flipsBlackout: false };
  const player = new RecordingPlayer(scratch);
  action(player);
  return player.mentions;
}

/** Throws if a rule plays that show with a `step=` or `repeat=` that these new steps would not allow. */
export function checkRulesSuit(name: string, steps: readonly Step[], holder: ShowHolder): void {
  const { looks, rules, timetable } = holder.showState;
  const old = looks.named.get(name);
  if (old?.kind !== "show") return;
  for (const [label, { action, command }] of labelledRules({ rules, timetable })) {
    if (
      !command?.looks.includes(name) ||
      !(command.text.includes(" step=") || command.text.includes(" repeat="))
    )
      continue;
    looks.named.set(name, { ...old, steps });
    try {
      dryRun(action, holder);
    } catch (error) {
      throw new RangeError(`${label} would fail: ${messageOf(error)}`, { cause: error });
    } finally {
      looks.named.set(name, old);
    }
  }
}
