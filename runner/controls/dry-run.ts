/** Tries a rule's action on a show that nobody sees, to find out whether it is valid and what it names. */
import type { Mentions, RuleAction } from "../inputs/rule.js";
import type { Cue } from "../looks/cue.js";
import type { Look } from "../looks/look.js";
import { Player } from "./player.js";
import { ShowHolder, stoppedClock } from "./show-holder.js";

class RecordingPlayer extends Player {
  readonly mentions: Mentions = { targets: [], looks: [] };

  override together(actions: readonly RuleAction[]): void {
    for (const action of actions) action(this);
  }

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
