import { ruleTimeText, type TimeRule } from "../time/timetable.js";
import type { AnyRule, Rule } from "./rule.js";

export interface RuleLists {
  readonly rules: readonly Rule[];
  readonly timetable?: { readonly rules: readonly TimeRule[] };
}

/** Every rule of a show, with the words by which an error names it. */
export function* labelledRules({ rules, timetable }: RuleLists): Iterable<[label: string, rule: AnyRule]> {
  for (const rule of rules) yield [`when ${rule.input} ${rule.condition}`, rule];
  for (const rule of timetable?.rules ?? []) yield [`at ${ruleTimeText(rule)}`, rule];
}
