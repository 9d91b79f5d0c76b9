/** Writes what makes a show act by itself as the lines that define it. */
import type { ReadonlyShow, Trigger } from "../../runner/index.js";
import { commandLine, formatPercent, formatTime } from "./format.js";
import { timetableLines } from "./time.js";

export function triggerText({ condition, level, everyMs }: Trigger): string {
  return commandLine(level === undefined ? condition : `${condition} ${formatPercent(level)}`, {
    every: everyMs !== undefined && formatTime(everyMs),
  });
}

export function* ruleLines(showState: ReadonlyShow): Iterable<string> {
  const { rules, follows = [], remember, spellings } = showState;
  for (const rule of rules)
    if (rule.command)
      yield `when ${spellings.of("input", rule.input)} ${triggerText(rule)} ${rule.command.text}`;
  for (const { input, from, to } of follows)
    yield commandLine(`follow ${spellings.of("input", input)}`, {
      from: from !== 0 && formatPercent(from),
      to: to !== 1 && formatPercent(to),
    });
  yield* timetableLines(showState);
  if (remember) yield "remember on";
}
