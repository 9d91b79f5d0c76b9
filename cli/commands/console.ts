/** `glowbus console`: a board's console in this terminal, or for lines from a pipe. */
import { abortOnSignals, whenAborted } from "../process/signals.js";
import { captureKeys, HOW_TO_LEAVE } from "../process/keyboard.js";
import type { PortOptions } from "../link/open.js";
import { RemoteConsole } from "../link/remote.js";
import { note, printable } from "../messages.js";
import { pipedLines } from "../ports/piped-lines.js";

export async function main(options: PortOptions): Promise<void> {
  if (!process.stdin.isTTY) return sendPiped(options).finally(() => process.stdin.destroy());
  const shutdown = abortOnSignals();
  await RemoteConsole.use(options, (remote) => attach(remote, shutdown));
}

async function sendPiped(options: PortOptions): Promise<void> {
  const lines = pipedLines();
  // Input that is not text is refused before the port opens.
  let next = await lines.next();
  const { signal } = abortOnSignals();
  const sendAll = async (remote: RemoteConsole): Promise<void> => {
    remote.onEvent = print;
    for (; !next.done && !signal.aborted; next = await lines.next()) await sendLine(remote, next.value);
  };
  await RemoteConsole.use(options, (remote) => Promise.race([sendAll(remote), whenAborted(signal)]));
}

function print(line: string): void {
  process.stdout.write(`${printable(line)}\n`);
}

async function sendLine(remote: RemoteConsole, line: string): Promise<void> {
  // A `wait` may take any time.
  const { output, error } = await remote.ask(line, Infinity);
  output.forEach(print);
  print(error === undefined ? "ok" : `error: ${error}`);
  if (error !== undefined) process.exitCode = 1;
}

async function attach(remote: RemoteConsole, shutdown: AbortController): Promise<void> {
  const { name, stream } = remote.connection;
  note(`Connected to ${name}. ${HOW_TO_LEAVE}`);
  await remote.expectOk("console human");
  const show = (bytes: Buffer): void => void process.stdout.write(bytes);
  // The first prompt came with the reply. Ctrl-L has the console draw it again.
  stream.on("data", show).write("\x0c");
  const release = captureKeys(
    (keys) => stream.write(keys),
    () => shutdown.abort(),
  );
  try {
    await Promise.race([remote.lost, whenAborted(shutdown.signal)]);
    if (remote.failure) throw remote.failure;
  } finally {
    stream.off("data", show);
    release();
    process.stdout.write("\n");
  }
}
