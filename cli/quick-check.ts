/**
 * A short way into `glowbus check`, which editors and commit hooks run often. Loading the option parser and the
 * other subcommands' definitions takes about as long as checking a show.
 */
import { BOARD_NAMES } from "./boards/list.js";
import { main } from "./commands/check.js";
import { exitOnOutputErrors } from "./process/output-errors.js";

/** Starts the check if the arguments are just files and perhaps `--board BOARD`. If not, it does nothing. */
export function tryQuickCheck(values: readonly string[]): boolean {
  const flagAt = values.indexOf("--board");
  const board = flagAt < 0 ? undefined : BOARD_NAMES.find((name) => name === values[flagAt + 1]);
  const paths = board ? values.filter((_, at) => at !== flagAt && at !== flagAt + 1) : [...values];
  if (paths.length === 0 || paths.some((path) => path.startsWith("-"))) return false;
  exitOnOutputErrors();
  void main(paths, { board });
  return true;
}
