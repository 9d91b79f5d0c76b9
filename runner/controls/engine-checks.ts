/** Targets such as `all` follow the rig as it grows, so what is defined must be able to bear more channels. */
import { messageOf } from "../checks.js";
import { checkEngineRoom, engineTiming } from "../engines/patterns.js";
import { labelledRules } from "../inputs/rule-labels.js";
import type { Rule } from "../inputs/rule.js";
import type { Cue } from "../looks/cue.js";
import type { ShowState } from "../show-state.js";

function blame(user: string, check: () => void): void {
  try {
    check();
  } catch (error) {
    throw new RangeError(`${user} would take in the new channels, but ${messageOf(error)}`, { cause: error });
  }
}

/** Throws if a scene or rule asks for a chip's engine that the rig, as it now stands, cannot give. */
export function checkEngineUsers(
  { rig, looks, rules, timetable }: ShowState,
  dryRun: (action: Rule["action"]) => void,
): void {
  for (const { name, cues } of looks.each("scene")) {
    const checked: Cue[] = [];
    for (const cue of cues.filter(({ engine }) => engine))
      blame(`scene ${name}`, () => {
        const again = { ...cue, slots: rig.resolve(cue.target, "all").slots };
        engineTiming(again, rig);
        checkEngineRoom(again, checked, rig);
        checked.push(again);
      });
  }
  for (const [label, { action, command }] of labelledRules({ rules, timetable }))
    if (command?.text.includes("engine=")) blame(label, () => dryRun(action));
}
