/** Opens the connection to a board: a serial port, or `tcp://HOST:PORT`. */
import { once } from "node:events";
import { connect } from "node:net";
import type { Duplex } from "node:stream";
import { hasCode, reasonOf } from "../messages.js";
import { controlLineOptions } from "./control-lines.js";
import { findPort } from "./find.js";

const CONNECT_TIMEOUT_MS = 5000;

export interface PortOptions {
  readonly port?: string;
  readonly baud: number;
}

export interface Connection {
  readonly name: string;
  readonly stream: Duplex;
  close(): Promise<void>;
}

export async function openConnection({ port, baud }: PortOptions): Promise<Connection> {
  const name = port ?? (await findPort());
  return name.startsWith("tcp:") ? openSocket(name) : openSerial(name, baud);
}

async function openSocket(name: string): Promise<Connection> {
  const url = URL.canParse(name) ? new URL(name) : undefined;
  if (!url?.port) throw new Error(`${name} is not an address; write it as tcp://127.0.0.1:7000`);

  const stream = connect({
    host: url.hostname.replace(/^\[|\]$/g, ""),
    port: Number(url.port),
    noDelay: true,
  });
  await once(stream, "connect", { signal: AbortSignal.timeout(CONNECT_TIMEOUT_MS) }).catch(
    (error: unknown) => {
      stream.destroy();
      throw new Error(`no board at ${name}: ${hasCode(error, "ABORT_ERR") ? "no answer" : reasonOf(error)}`);
    },
  );
  return {
    name,
    stream,
    close: () => new Promise((resolve) => stream.end(() => resolve(void stream.destroy()))),
  };
}

async function openSerial(name: string, baudRate: number): Promise<Connection> {
  const { SerialPort } = await import("serialport");
  const controlLines = await controlLineOptions(name, process.platform, () => SerialPort.list());
  const stream = new SerialPort({ path: name, baudRate, ...controlLines });
  await once(stream, "open").catch((error: unknown) => {
    throw new Error(explainRefusal(name, reasonOf(error)));
  });
  return { name, stream, close: () => new Promise((resolve) => stream.close(() => resolve())) };
}

/** The serialport package gives the system's words, and no error code. */
function explainRefusal(name: string, words: string): string {
  if (/no such (file|device)|file not found/i.test(words))
    return `no board at ${name}: there is no such port`;
  // Windows says "Access denied" for a port in use.
  if (/cannot lock|busy|access denied/i.test(words)) {
    return `${name} is busy. Close the other program that has it open, such as a terminal or olad`;
  }
  if (/permission denied/i.test(words)) {
    return `no permission to open ${name}. Join the group that owns it (dialout on Debian), then log in again`;
  }
  if (/inappropriate ioctl|is a directory/i.test(words)) return `${name} is not a serial port`;
  return `cannot open ${name}: ${words}`;
}
