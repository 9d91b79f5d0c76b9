/** `glowbus push`: replaces everything on a board with a show file, wholly or not at all. */
import { abortOnSignals } from "../process/signals.js";
import type { TextFile } from "../files/read.js";
import { watchEdits } from "../files/watch.js";
import type { PortOptions } from "../link/open.js";
import { RemoteConsole } from "../link/remote.js";
import { clearProgress, note, printable, reasonOf, report, showProgress } from "../messages.js";
import { faultsIn, isCommand, readStorableShow } from "../show-file.js";

export async function main(path: string, options: PortOptions & { watch?: boolean }): Promise<void> {
  const shutdown = new AbortController();
  const edits = options.watch ? watchEdits(path, shutdown.signal) : undefined;
  const show = await readStorableShow(path);
  await RemoteConsole.use(options, async (remote) => {
    abortOnSignals(shutdown);
    if (!edits) return sendAndSave(remote, show, shutdown.signal);

    remote.onEvent = note;
    await send(remote, show, shutdown.signal);
    note(`Playing ${show.name} on ${remote.connection.name}, unsaved. Watching for edits; Ctrl-C stops.`);
    void remote.lost.then(() => shutdown.abort());
    for await (const edited of edits) await resend(remote, edited, shutdown.signal);
    if (remote.failure) throw remote.failure;
  });
}

async function sendAndSave(remote: RemoteConsole, show: TextFile, signal: AbortSignal): Promise<void> {
  const old = { name: "the old show", lines: await remote.expectOk("dump") };
  await send(remote, show, signal);
  const { output, error } = await remote.ask("save");
  if (error !== undefined) {
    const outcome = await send(remote, old).then(
      () => "The old show is back.",
      (failure) =>
        `The new show plays until the next start, as the old one would not load: ${reasonOf(failure)}`,
    );
    throw new Error(`the board could not save ${show.name}: ${error}\n${outcome}`);
  }
  output.forEach(note);
  console.log(`Pushed the show to ${printable(remote.connection.name)}, and saved it.`);
}

async function resend(remote: RemoteConsole, path: string, signal: AbortSignal): Promise<void> {
  try {
    await send(remote, await readStorableShow(path), signal);
    note(`Reloaded ${path}.`);
  } catch (error) {
    if (remote.failure) throw error;
    report(error);
    note("The old show plays on.");
  }
}

/** The board builds the new show apart from the old one, so whatever cuts this short leaves the old one playing. */
async function send(remote: RemoteConsole, show: TextFile, signal?: AbortSignal): Promise<void> {
  await remote.expectOk("begin");
  try {
    for (const [index, text] of show.lines.entries()) {
      if (signal?.aborted) throw new Error("interrupted; the board keeps its old show");
      if (!isCommand(text)) continue;
      showProgress("Sending", index + 1, show.lines.length);
      const { error } = await remote.ask(text);
      if (error !== undefined)
        throw faultsIn(show, [{ line: index + 1, message: `the board says: ${error}` }]);
    }
  } catch (error) {
    if (!remote.failure) await remote.ask("abort");
    throw error;
  } finally {
    clearProgress();
  }
  await remote.expectOk("commit");
}
