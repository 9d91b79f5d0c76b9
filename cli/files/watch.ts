/** Follows the edits to a file. */
import { statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { STANDARD_INPUT } from "./read.js";

const POLL_MS = 100;

/**
 * Yields the path once for each edit made after this call, until `signal` aborts. It polls, which also works when an
 * editor replaces the file, and on network drives.
 */
export function watchEdits(path: string, signal?: AbortSignal): AsyncGenerator<string> {
  if (path === STANDARD_INPUT) throw new Error("--watch needs a file, not standard input");
  return editsSince(fingerprintOf(path), path, signal);
}

async function* editsSince(
  handled: string | undefined,
  path: string,
  signal?: AbortSignal,
): AsyncGenerator<string> {
  let previous = handled;
  for (await sleep(POLL_MS); !signal?.aborted; await sleep(POLL_MS)) {
    const fingerprint = fingerprintOf(path);
    // A file that changed since the last poll may be half written.
    const settled = fingerprint === previous;
    previous = fingerprint;
    if (!settled || fingerprint === undefined || fingerprint === handled) continue;
    handled = fingerprint;
    yield path;
  }
}

function fingerprintOf(path: string): string | undefined {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats && `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
}
