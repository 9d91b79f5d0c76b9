/** Moves the stored copies of clips to a board and back, through its console. */
import type { StoredCopyReport } from "../../console/commands/clips.js";
import { bytesToHex, hexToBytes } from "../../console/hex.js";
import { FLASH_PAGE_BYTES } from "../../console/ports.js";
import { checksumInName, StoredClip } from "../../runner/clips/stored-clip.js";
import { runToEnd, typescriptKernel } from "../../runner/index.js";
import type { RemoteConsole } from "../link/remote.js";
import { clearProgress, note, showProgress } from "../messages.js";
import { MOST_CLIP_BYTES } from "./encode.js";
import { distinctCopies, flashBytesFor, kilobytes, type ShowClip } from "./room.js";

interface FlashReport {
  readonly copies: readonly StoredCopyReport[];
  readonly capacityBytes: number;
  readonly freeBytes: number;
}

/** What must happen on a board before it can load a show. */
export interface ClipPlan {
  readonly drop: readonly StoredCopyReport[];
  readonly send: readonly { name: string; stored: StoredClip }[];
}

const roomOf = (copies: readonly StoredCopyReport[]): number =>
  flashBytesFor(copies.map(({ bytes }) => bytes));

async function askForFlash(remote: RemoteConsole): Promise<FlashReport> {
  const { output, error } = await remote.ask("clips format=json");
  if (error?.startsWith("unknown verb"))
    throw new Error("the board's firmware is too old to play clips; update it with glowbus flash");
  if (error !== undefined) throw new Error(`the board cannot list its clips: ${error}`);
  return JSON.parse(output.join(""));
}

/** Changes nothing, and throws if the clips cannot fit. With `clear`, those of the old show may go too. */
export async function planClips(
  remote: RemoteConsole,
  clips: readonly ShowClip[],
  clear = false,
): Promise<ClipPlan> {
  if (clips.length === 0) return { drop: [], send: [] };
  const { copies, freeBytes } = await askForFlash(remote);
  const send = distinctCopies(clips)
    .filter(({ name }) => !copies.some(({ file }) => file === name))
    .map((stored) => ({ stored, name: clips.find((clip) => clip.stored === stored)?.name ?? stored.name }));
  const needed = flashBytesFor(send.map(({ stored }) => stored.size));
  const unwanted = copies.filter(
    ({ file, use }) => use !== "built in" && !clips.some(({ stored }) => stored.name === file),
  );
  const spare = unwanted.filter(({ use }) => use === "spare");
  const ofOldShow = unwanted.filter(({ use }) => use !== "spare");

  // No more is dropped than must be, since a later push may want it again.
  const drop: StoredCopyReport[] = [];
  for (const copy of clear ? [...spare, ...ofOldShow] : spare)
    if (freeBytes + roomOf(drop) < needed) drop.push(copy);
  if (freeBytes + roomOf(drop) >= needed) return { drop, send };
  const mostRoom = freeBytes + roomOf(unwanted);
  const reason =
    needed <= mostRoom
      ? `${kilobytes(freeBytes + roomOf(spare))} beside those of the old show; push --clear drops those first`
      : `${kilobytes(mostRoom)} for them at most; take less with channels= or for=`;
  throw new Error(
    `nothing has changed: the new clips take ${kilobytes(needed)}, and the board has ${reason}`,
  );
}

/** The console lines that store a copy. */
export function uploadLines(clip: StoredClip): string[] {
  const lines = [`clips begin ${clip.name} ${clip.size}`];
  for (let position = 0; position < clip.size; position += FLASH_PAGE_BYTES)
    lines.push(`clips data ${bytesToHex(clip.read(position, FLASH_PAGE_BYTES))}`);
  return [...lines, "clips end"];
}

export async function sendClips(
  remote: RemoteConsole,
  { drop, send }: ClipPlan,
  signal?: AbortSignal,
): Promise<void> {
  for (const { file, use } of drop)
    await remote.expectOk(`clips drop ${file}${use === "spare" ? "" : " force=on"}`);
  for (const { name, stored } of send) {
    const lines = uploadLines(stored);
    try {
      for (const [index, line] of lines.entries()) {
        if (signal?.aborted) throw new Error("interrupted; the board keeps its old show");
        showProgress(`Sending clip ${name}`, index + 1, lines.length);
        const { error } = await remote.ask(line);
        if (error !== undefined) throw new Error(`the board could not take clip ${name}: ${error}`);
      }
    } finally {
      clearProgress();
    }
    note(`Sent clip ${name}: ${kilobytes(stored.size)}.`);
  }
}

/** The name and the size are the board's word, so they are checked before they are used. */
export async function fetchClip(
  remote: RemoteConsole,
  name: string,
  file: string,
  size: number,
): Promise<StoredClip> {
  const failure = (why: string): Error => new Error(`cannot fetch clip ${name}: ${why}`);
  if (checksumInName(file) === undefined || !(size > 0 && size <= MOST_CLIP_BYTES))
    throw failure("the board describes it wrongly");
  const pages: Uint8Array[] = [];
  try {
    for (let position = 0; position < size; position += FLASH_PAGE_BYTES) {
      showProgress(`Fetching clip ${name}`, position, size);
      pages.push(hexToBytes((await remote.expectOk(`clips read ${file} ${position}`)).join("")));
    }
  } finally {
    clearProgress();
  }
  const clip = new StoredClip(Buffer.concat(pages));
  const problem = runToEnd(clip.findProblem(typescriptKernel));
  if (problem) throw failure(`what has come ${problem}`);
  return clip;
}
