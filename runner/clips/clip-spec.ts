/** What a `clip` line says. */
import { checkChoice, checkTime, checkWhole } from "../checks.js";
import { checkLimit, LONGEST_CLIP_MS } from "../limits.js";
import { withoutUndefined } from "../rig/wiring.js";
import { isStoredCopyName } from "./stored-clip.js";

/** The most that a sequence can have. */
const MOST_CHANNELS = 0x1000000;

export interface ClipOptions {
  /** On a PC, a path from the show file's folder. On a board, the name of a stored copy. */
  readonly file: string;
  /** The first channel to take from a sequence, counted from 1, and how many. */
  readonly first?: number;
  readonly channels?: number;
  /** The part of the file to take. */
  readonly fromMs?: number;
  readonly forMs?: number;
  /** "linear" takes values as shares of the current, and is a sequence's default. "show" is a picture's. */
  readonly curve?: "linear" | "show";
}

export interface ClipSpec extends ClipOptions {
  readonly name: string;
}

/** Options that are left out, or say what the default says, are not kept. */
export function checkClipSpec(name: string, options: ClipOptions): ClipSpec {
  const { file, first = 1, channels, fromMs = 0, forMs, curve } = options;
  if (typeof file !== "string" || file === "") throw new RangeError("a clip needs file=");
  checkLimit("characters in a path", file.length);
  checkWhole("first", first, 1, MOST_CHANNELS);
  if (channels !== undefined)
    checkLimit("channels in a clip", checkWhole("channels", channels, 1, MOST_CHANNELS));
  checkTime("from", fromMs);
  if (forMs !== undefined && (checkTime("for", forMs) < 1 || forMs > LONGEST_CLIP_MS))
    throw new RangeError(`for must be from 1ms to ${LONGEST_CLIP_MS / 3_600_000}h`);
  if (curve !== undefined) checkChoice("curve", curve, ["linear", "show"]);
  const part = withoutUndefined({
    first: first > 1 ? first : undefined,
    channels,
    fromMs: fromMs || undefined,
    forMs,
  });
  if (isStoredCopyName(file) && Object.keys(part).length > 0)
    throw new RangeError("a stored copy is cut already, so it takes no first=, channels=, from= or for=");
  return withoutUndefined({ name, file, ...part, curve });
}
