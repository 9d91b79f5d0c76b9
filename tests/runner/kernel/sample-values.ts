import type { OptionTypeName } from "../../../runner/looks/effect-options.js";

/** A value of each type of option that is no option's default, as the runner takes it. */
export const SAMPLE_VALUES: Record<OptionTypeName, number | string> = {
  time: 170,
  value: "#ff8020",
  valueOrNone: "#103050",
  fraction: 0.75,
  uint16: 7,
};

/** The same values, as they are typed. */
export const SAMPLE_WORDS: Record<OptionTypeName, string> = {
  time: "170ms",
  value: "#ff8020",
  valueOrNone: "#103050",
  fraction: "75%",
  uint16: "7",
};
