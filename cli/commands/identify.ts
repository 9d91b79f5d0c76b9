/** `glowbus identify`: lights a board's channels one by one, asks what each is, and writes the rig's lines. */
import { createInterface } from "node:readline";
import { checkNotReplacing, writeText } from "../files/write.js";
import { ANSWER_HELP, WiringNotes } from "../identify/wiring-notes.js";
import type { PortOptions } from "../link/open.js";
import { RemoteConsole } from "../link/remote.js";
import { note, printable, reasonOf } from "../messages.js";
import { abortOnSignals } from "../process/signals.js";
import { verbOf } from "../show-file.js";

interface Options extends PortOptions {
  readonly target: string;
  readonly force?: boolean;
}

/** The lines of a dump that say what is wired to the board, but not what the LEDs are. */
const HARDWARE_VERBS = ["bus", "chip", "rtc", "unused", "input"];

export async function main(path: string, options: Options): Promise<void> {
  // Finding that out after the last answer would waste them all.
  checkNotReplacing(path, options.force);
  await RemoteConsole.use(options, async (remote) => {
    const hardware = (await remote.expectOk("dump")).filter((line) => HARDWARE_VERBS.includes(verbOf(line)));
    const chipNames = hardware.filter((line) => verbOf(line) === "chip").map((line) => line.split(" ")[1]);
    if (chipNames.length === 0)
      throw new Error("the board has no chip to light; push a file with its bus and chip lines first");
    const channels = await channelsOf(remote, options.target);
    const notes = new WiringNotes(chipNames);
    const ended = await interview(remote, channels, notes).finally(
      async () => remote.failure ?? (await remote.ask("identify off")),
    );
    if (ended && notes.count === 0) throw new Error("there were no answers, so nothing is written");

    const { lines, problems } = notes.lines(ended ? [] : channels.slice(notes.count));
    if (ended) problems.push(`the answers ended at ${channels[notes.count]}`);
    writeText(path, [...hardware, "", ...lines].map(printable), options.force);
    if (path !== "-") note(`Wrote ${path}.`);
    if (problems.length > 0) throw new Error(`the file is not complete: ${problems.join("; ")}`);
  });
}

/** The channels of a target, each once. */
async function channelsOf(remote: RemoteConsole, target: string): Promise<string[]> {
  const lines = await remote.expectOk(`get ${target}`);
  return [...new Set(lines.map((line) => line.split(" ")[0]))];
}

/** Asks about each channel. Returns whether the answers ended early, by Ctrl-C or the end of the input. */
async function interview(remote: RemoteConsole, channels: string[], notes: WiringNotes): Promise<boolean> {
  const { signal } = abortOnSignals();
  const { isTTY } = process.stdin;
  const reader = createInterface({
    input: process.stdin,
    output: isTTY ? process.stderr : undefined,
    signal,
  });
  const answers = reader[Symbol.asyncIterator]();
  reader.on("SIGINT", () => reader.close());
  note(ANSWER_HELP);
  try {
    while (notes.count < channels.length) {
      const channel = channels[notes.count];
      const { error } = await remote.ask(`identify ${channel} hold=forever`);
      if (error?.includes("no channel to light")) {
        channels.splice(notes.count, 1);
        continue;
      }
      if (error !== undefined) throw new Error(`the board refused identify: ${error}`);
      const question = `${printable(channel)} (${notes.count + 1} of ${channels.length})? `;
      reader.setPrompt(question);
      if (isTTY) reader.prompt();
      else note(question.trimEnd());
      const { done, value } = await answers.next();
      if (done) return true;
      const word = value.trim().toLowerCase();
      if (word === "done") return false;
      if (word === "back") notes.takeBack();
      else takeAnswer(notes, channel, value);
    }
    return false;
  } finally {
    reader.close();
  }
}

/** At a terminal a wrong answer is asked again. In a pipe, every later answer would go to the wrong channel. */
function takeAnswer(notes: WiringNotes, channel: string, answer: string): void {
  try {
    notes.add(channel, answer);
  } catch (error) {
    if (!process.stdin.isTTY)
      throw new Error(`the answer for ${channel}: ${reasonOf(error)}`, { cause: error });
    note(reasonOf(error));
  }
}
