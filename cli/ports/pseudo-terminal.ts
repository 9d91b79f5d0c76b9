/** Offers a port on a pseudo-terminal, which other programs open as they would a board. */
import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { resolve } from "node:path";
import { ReadStream } from "node:tty";
import { hasCode, reasonOf } from "../messages.js";
import type { StreamPort } from "../../hosts/desktop/stream-port.js";
import type { PortServer } from "./server.js";

interface PtyPair {
  master: number;
  slave: number;
  pty: string;
}

/** With `link`, a symbolic link of that name leads to the device, whose own name changes from run to run. */
export async function offerOnPseudoTerminal(port: StreamPort, link?: string): Promise<PortServer> {
  // The slave stays open here, or the master would fail each time the last client left.
  const { master, slave, pty } = await openPair();
  execFileSync("stty", ["raw", "-echo"], { stdio: [slave, "ignore", "inherit"] });
  if (link !== undefined) makeLink(pty, link);

  const input = new ReadStream(master);
  port.listenTo(input);
  port.sink = (bytes) => {
    try {
      // Node's own writes to a terminal block, and would stall the show while nobody reads.
      return fs.writeSync(master, bytes);
    } catch (error) {
      if (hasCode(error, "EAGAIN")) return 0;
      throw error;
    }
  };
  port.address = link === undefined ? pty : resolve(link);
  return {
    close() {
      port.sink = undefined;
      if (link !== undefined) fs.rmSync(link, { force: true });
      input.destroy();
      fs.closeSync(slave);
    },
  };
}

async function openPair(): Promise<PtyPair> {
  if (process.platform === "win32") throw new Error("Windows has no pseudo-terminals; use --listen instead");
  try {
    // The package's own `open` would read from the slave, and so steal the clients' replies.
    const { requireBinary } = await import("@lydell/node-pty/requireBinary.js" as string);
    return requireBinary("pty.node").open(80, 24);
  } catch (error) {
    throw new Error(`cannot open a pseudo-terminal here; use --listen instead (${reasonOf(error)})`);
  }
}

function makeLink(device: string, link: string): void {
  try {
    if (isStale(link, device)) fs.rmSync(link);
    fs.symlinkSync(device, link);
  } catch (error) {
    throw new Error(`cannot make the link ${link}: ${reasonOf(error)}`);
  }
}

/** A run that was killed leaves its link, to a device that is gone or has just been given to this run. */
function isStale(link: string, device: string): boolean {
  if (!fs.lstatSync(link, { throwIfNoEntry: false })?.isSymbolicLink()) return false;
  const target = fs.readlinkSync(link);
  return target === device || (/^\/dev\/(pts\/|ttys)\d+$/.test(target) && !fs.existsSync(target));
}
