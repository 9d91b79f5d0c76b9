import { parseTime } from "../../console/values.js";
import { reasonOf } from "../messages.js";

/** Reads the value of a time option, in ms. */
export function parseDuration(text: string, option = "--for"): number {
  try {
    return parseTime(text.toLowerCase().replaceAll(" ", ""));
  } catch (error) {
    throw new Error(`${option}: ${reasonOf(error)}`);
  }
}
