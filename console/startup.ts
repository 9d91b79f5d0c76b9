/** Chooses the show that a board starts with, and keeps a bad one from becoming a boot loop. */
import { messageOf } from "../runner/index.js";
import type { CommandContext } from "./language/context.js";
import type { ShowError } from "./language/file-reader.js";

export const MOST_FAILED_STARTS = 3;
const ADVICE = '"dump aside" prints it, "save" replaces it, "forget" erases it';

type Load = (lines: Iterable<string>) => ShowError[];

/** Returns why the show cannot start, if it cannot. */
function tryShow(
  { system }: CommandContext,
  title: string,
  lines: Iterable<string>,
  load: Load,
): string | undefined {
  if (system.failedStarts >= MOST_FAILED_STARTS)
    return `${title} crashed the start ${MOST_FAILED_STARTS} times`;
  system.failedStarts++;
  try {
    const [first] = load(lines);
    return first && `${title} has an error in line ${first.line}: ${first.message}`;
  } catch (error) {
    return `${title} cannot be read: ${messageOf(error)}`;
  }
}

function setAside({ store, system }: CommandContext, problem: string): string {
  system.failedStarts = 0;
  try {
    store.setAside();
    return `${problem}; it is set aside: ${ADVICE}`;
  } catch (error) {
    return `${problem}; it could not be set aside: ${messageOf(error)}`;
  }
}

/**
 * Loads the saved show, or else the built-in one, and returns what the user should be told. A saved show that
 * fails is never replaced by the built-in one, whose currents may be wrong for the LEDs that are wired.
 */
export function startShow(
  context: CommandContext,
  builtIn: Iterable<string> | undefined,
  load: Load,
): string | undefined {
  const saved = context.store.load();
  if (saved) {
    const problem =
      "problem" in saved ? saved.problem : tryShow(context, "the saved show", saved.lines, load);
    return problem && setAside(context, problem);
  }
  if (context.store.loadAside()) return `a saved show that could not start was set aside: ${ADVICE}`;
  return builtIn && tryShow(context, "the built-in show", builtIn, load);
}
