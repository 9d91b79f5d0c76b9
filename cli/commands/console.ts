/** `glowbus console`: a board's console in this terminal, or for lines from a pipe. */
import { endOnSignals, whenAborted } from "../signals.js";
import { captureKeys, HOW_TO_LEAVE } from "../keyboard.js";
import type { PortOptions } from "../link/open.js";
import { Remote } from "../link/remote.js";
import { note, printable } from "../messages.js";
import { pipedLines } from "../ports/piped-lines.js";

export async function main(options: PortOptions): Promise<void> {
  if (!process.stdin.isTTY) return sendPiped(options).finally(() => process.stdin.destroy());
  const ending = endOnSignals();
  await Remote.use(options, (remote) => attach(remote, ending));
}

async function sendPiped(options: PortOptions): Promise<void> {
  const lines = pipedLines();
  // Input that is not text is refused before the port opens.
  let next = await lines.next();
  const { signal } = endOnSignals();
  const sendAll = async (remote: Remote): Promise<void> => {
    remote.onEvent = print;
    for (; !next.done && !signal.aborted; next = await lines.next()) await sendLine(remote, next.value);
  };
  await Remote.use(options, (remote) => Promise.race([sendAll(remote), whenAborted(signal)]));
}

function print(line: string): void {
  process.stdout.write(`${printable(line)}\n`);
}

async function sendLine(remote: Remote, line: string): Promise<void> {
  // A `wait` may take any time.
  const { output, error } = await remote.ask(line, Infinity);
  output.forEach(print);
  print(error === undefined ? "ok" : `error: ${error}`);
  if (error !== undefined) process.exitCode = 1;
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
