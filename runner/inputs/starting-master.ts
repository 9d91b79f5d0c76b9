import type { Rule } from "./rule.js";

export interface MasterSetting {
  readonly level: number;
  readonly blackout: boolean;
}

/**
 * The master to store for the next start. A rule for a level acts again then, so what it has added or flipped is taken
 * back out. `exact` is false if no level would lead to the present one, as when a rule adds 10 % to a master of 0.
 */
export function masterToStartWith(show: {
  readonly master: MasterSetting;
  readonly rules: readonly Readonly<Rule>[];
}): MasterSetting & { readonly exact: boolean } {
  const { master, rules } = show;
  let { level, blackout } = master;
  let exact = true;
  for (let i = rules.length - 1; i >= 0; i--) {
    const change = rules[i].repeatsAtStart;
    if (!change) continue;
    if (change.flipsBlackout) blackout = !blackout;
    // At the end of the master's range, the same change again makes no difference.
    if (level === (change.master > 0 ? 1 : 0)) continue;
    const before = Math.round((level - change.master) * 1e6) / 1e6;
    level = Math.min(1, Math.max(0, before));
    exact &&= level === before;
  }
  return { level, blackout, exact };
}
