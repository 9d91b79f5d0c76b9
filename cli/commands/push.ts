/** `glowbus push`: replaces everything on a board with a show file, wholly or not at all. */
import { BOARD_NAMES } from "../boards/list.js";
import { linesForBoard } from "../clips/room.js";
import { type ClipPlan, planClips, sendClips } from "../clips/transfer.js";
import { ESTIMATE_TOLERANCE, memoryErrors } from "../memory/boards.js";
import { abortOnSignals } from "../process/signals.js";
import type { TextFile } from "../files/read.js";
import { watchEdits } from "../files/watch.js";
import type { PortOptions } from "../link/open.js";
import { RemoteConsole } from "../link/remote.js";
import { presentTimeLine } from "../options/clock.js";
import { clearProgress, note, printable, reasonOf, report, showProgress } from "../messages.js";
import { errorsIn, isCommand, readStorableShow, type ShowFile } from "../show-file.js";

interface PushOptions extends PortOptions {
  readonly watch?: boolean;
  /** Drop the old show before the new one is sent, for a board that cannot hold both. */
  readonly clear?: boolean;
}

type PushedShow = Pick<ShowFile, "name" | "lines" | "clips">;

const CLEAR_ADVICE =
  "the board holds the old show and the new one at once; push --clear drops the old one first";

export async function main(path: string, options: PushOptions): Promise<void> {
  const shutdown = new AbortController();
  const edits = options.watch ? watchEdits(path, shutdown.signal) : undefined;
  const show = await readStorableShow(path);
  await RemoteConsole.use(options, async (remote) => {
    abortOnSignals(shutdown);
    await checkMemory(remote, show);
    if (!edits) return sendAndSave(remote, show, options, shutdown.signal);

    remote.onEvent = note;
    await send(remote, show, options, shutdown.signal);
    note(`Playing ${show.name} on ${remote.connection.name}, unsaved. Watching for edits; Ctrl-C stops.`);
    void remote.lost.then(() => shutdown.abort());
    for await (const edited of edits) await resend(remote, edited, options, shutdown.signal);
    if (remote.failure) throw remote.failure;
  });
}

/** Refuses a show that is surely too large for the board, before anything is sent. The board judges the rest. */
async function checkMemory(remote: RemoteConsole, show: TextFile): Promise<void> {
  const [version] = await remote.expectOk("version");
  const boards = BOARD_NAMES.filter((name) => version?.endsWith(` on ${name}`));
  const errors = [...memoryErrors(show.lines, boards, ESTIMATE_TOLERANCE).values()];
  if (errors.length > 0) throw errorsIn(show, errors);
}

/** Returns a sentence on how that went. */
function restore(remote: RemoteConsole, old: PushedShow, options: PushOptions): Promise<string> {
  return send(remote, old, options).then(
    () => "The old show is back.",
    (failure) =>
      `The saved show comes back at the next start, as the old one would not load: ${reasonOf(failure)}`,
  );
}

async function sendAndSave(
  remote: RemoteConsole,
  show: PushedShow,
  options: PushOptions,
  signal: AbortSignal,
): Promise<void> {
  const old = { name: "the old show", lines: await remote.expectOk("dump"), clips: [] };
  const plan = await planClips(remote, show.clips, options.clear);
  await send(remote, show, options, signal, plan).catch(async (error: unknown) => {
    if (options.clear && !remote.failure) note(await restore(remote, old, options));
    throw error;
  });
  const { output, error } = await remote.ask("save");
  if (error !== undefined)
    throw new Error(
      `the board could not save ${show.name}: ${error}\n${await restore(remote, old, options)}`,
    );
  output.forEach(note);
  console.log(`Pushed the show to ${printable(remote.connection.name)}, and saved it.`);
}

async function resend(
  remote: RemoteConsole,
  path: string,
  options: PushOptions,
  signal: AbortSignal,
): Promise<void> {
  try {
    await send(remote, await readStorableShow(path), options, signal);
    note(`Reloaded ${path}.`);
  } catch (error) {
    if (remote.failure) throw error;
    report(error);
    if (!options.clear) note("The old show plays on.");
  }
}

/** The board builds the new show apart from the old one, so whatever cuts this short leaves the old one playing. */
async function send(
  remote: RemoteConsole,
  show: PushedShow,
  { clear }: PushOptions,
  signal?: AbortSignal,
  plan?: ClipPlan,
): Promise<void> {
  plan ??= await planClips(remote, show.clips, clear);
  if (clear) await remote.expectOk("clear");
  await sendClips(remote, plan, signal);
  await remote.expectOk("begin");
  try {
    for (const [index, text] of linesForBoard(show).entries()) {
      if (signal?.aborted) throw new Error("interrupted; the board keeps its old show");
      if (!isCommand(text)) continue;
      showProgress("Sending", index + 1, show.lines.length);
      const { error } = await remote.ask(text);
      if (error === undefined) continue;
      const advice = !clear && error.includes("not enough memory") ? ` (${CLEAR_ADVICE})` : "";
      throw errorsIn(show, [{ line: index + 1, message: `the board says: ${error}${advice}` }]);
    }
  } catch (error) {
    if (!remote.failure) await remote.ask("abort");
    throw error;
  } finally {
    clearProgress();
  }
  await remote.expectOk("commit");
  await setTime(remote);
}

/** It comes after the show, whose zone it needs. Firmware from before `time` has no use for it. */
async function setTime(remote: RemoteConsole): Promise<void> {
  const { error } = await remote.ask(presentTimeLine());
  if (error !== undefined && !error.startsWith("unknown verb")) note(`The board's time is not set: ${error}`);
}
