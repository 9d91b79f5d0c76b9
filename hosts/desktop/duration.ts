import { parseTime } from "../../console/values.js";
import { reasonOf } from "./messages.js";

/** Reads the value of `--for`, in ms. */
export function parseDuration(text: string): number {
  try {
    return parseTime(text.toLowerCase().replaceAll(" ", ""));
  } catch (error) {
    throw new Error(`--for: ${reasonOf(error)}`);
  }
}
