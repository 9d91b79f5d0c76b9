import type { OptionTypeName } from "../../../runner/looks/effect-options.js";

/** A value of each type of option that is no option's default, as the runner takes it. */
export const SAMPLE_VALUES: Record<OptionTypeName, number | string | boolean> = {
  time: 170,
  value: "#ff8020",
  valueOrNone: "#103050",
  fraction: 0.75,
  uint16: 7,
  level: 0.3,
  seed: 0,
  waves: 2.5,
  length: 3,
  count: 9,
  switch: true,
  direction: "radius",
  palette: "ocean",
};

/** The same values, as they are typed. */
export const SAMPLE_WORDS: Record<OptionTypeName, string> = {
  time: "170ms",
  value: "#ff8020",
  valueOrNone: "#103050",
  fraction: "75%",
  uint16: "7",
  level: "30%",
  seed: "0",
  waves: "2.5",
  length: "3",
  count: "9",
  switch: "on",
  direction: "radius",
  palette: "ocean",
};
