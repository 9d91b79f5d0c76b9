/** Which stored copies of clips are needed, and so must not be overwritten. */
import { checksumInName, clipsOf, type ReadonlyShow } from "../../runner/index.js";
import { toWords } from "../language/words.js";
import type { ClipStore } from "./clip-store.js";
import type { ShowStore } from "./store.js";

/** The show that plays has the copy, or else the saved show has. */
export type ClipUse = "playing" | "saved";

/** Works in slices, and returns the uses by checksum. */
export function* findClipUses(
  showState: ReadonlyShow,
  store: ShowStore,
): Generator<undefined, Map<number, ClipUse>> {
  const uses = new Map<number, ClipUse>();
  for (const line of store.unverifiedLines()) {
    const option = line.startsWith("clip ")
      ? toWords(line).find((word) => word.startsWith("file="))
      : undefined;
    const checksum = option && checksumInName(option.slice("file=".length));
    if (checksum) uses.set(checksum, "saved");
    yield;
  }
  for (const { stored } of clipsOf(showState)) if (stored) uses.set(stored.checksum, "playing");
  return uses;
}

/**
 * On a PC a clip is read from a file, which the next start would not know where to find. So it is copied to the flash,
 * and from then on names that copy, as it does on a board.
 */
export function* storeClipsFromFiles(
  showState: ReadonlyShow,
  store: ShowStore,
  clips: ClipStore,
): Generator<undefined> {
  if (!clips.readsFiles) return;
  const uses = yield* findClipUses(showState, store);
  for (const checksum of clips.checksums()) if (checksum && !uses.has(checksum)) yield* clips.drop(checksum);
  for (const clip of clipsOf(showState)) {
    if (!clip.stored) continue;
    if (!(yield* clips.open(clip.stored.checksum))) yield* clips.add(clip.stored);
    clip.nameStoredCopy();
  }
}
