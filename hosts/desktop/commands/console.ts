/** `glowbus console`: a board's console in this terminal, or for lines from a pipe. */
import { endOnSignals, whenAborted } from "../ending.js";
import { readText, STANDARD_INPUT } from "../files/read.js";
import { captureKeys, HOW_TO_LEAVE } from "../keyboard.js";
import type { PortOptions } from "../link/open.js";
import { Remote } from "../link/remote.js";
import { note, printable } from "../messages.js";

export async function main(options: PortOptions): Promise<void> {
  const lines = process.stdin.isTTY ? undefined : (await readText(STANDARD_INPUT)).lines;
  const ending = endOnSignals();
  await Remote.use(options, (remote) =>
    lines ? Promise.race([sendLines(remote, lines), whenAborted(ending.signal)]) : attach(remote, ending),
  );
}

async function sendLines(remote: Remote, lines: readonly string[]): Promise<void> {
  const print = (line: string): void => void process.stdout.write(`${printable(line)}\n`);
  remote.onEvent = print;
  for (const line of lines) {
    // A `wait` may take any time.
    const { output, error } = await remote.ask(line, Infinity);
    output.forEach(print);
    print(error === undefined ? "ok" : `error: ${error}`);
    if (error !== undefined) process.exitCode = 1;
  }
}

async function attach(remote: Remote, ending: AbortController): Promise<void> {
  const { name, stream } = remote.connection;
  note(`Connected to ${name}. ${HOW_TO_LEAVE}`);
  await remote.demand("console human");
  const show = (bytes: Buffer): void => void process.stdout.write(bytes);
  // The first prompt came with the reply. Ctrl-L has the console draw it again.
  stream.on("data", show).write("\x0c");
  const release = captureKeys(
    (keys) => stream.write(keys),
    () => ending.abort(),
  );
  try {
    await Promise.race([remote.lost, whenAborted(ending.signal)]);
    if (remote.failure) throw remote.failure;
  } finally {
    stream.off("data", show);
    release();
    process.stdout.write("\n");
  }
}
