/** Chooses where `glowbus run` puts its console: this terminal, a pipe, a pseudo-terminal or a TCP port. */
import { captureKeys, HOW_TO_LEAVE } from "../process/keyboard.js";
import { note, printable } from "../messages.js";
import { offerOnLoopback } from "../ports/loopback.js";
import { PipedConsole } from "../ports/pipe.js";
import { offerOnPseudoTerminal } from "../ports/pseudo-terminal.js";
import { streamSink, StreamPort } from "../../hosts/desktop/stream-port.js";
import type { PortServer } from "../ports/server.js";
import type { ConsoleFrontend } from "./frontend.js";
import { SplitScreenFrontend } from "./split-screen.js";

export interface FrontendOptions {
  /** Asks for a pseudo-terminal. A string is the path of a symbolic link to make to it. */
  readonly pty?: string | true;
  readonly listen?: number;
  /** False to draw no LEDs above the console in a terminal. */
  readonly view?: boolean;
}

export async function openFrontend({ pty, listen, view }: FrontendOptions): Promise<ConsoleFrontend> {
  if (pty !== undefined) {
    // It stands in for a board, which starts with echo and editing.
    const port = new StreamPort(true);
    return serverFrontend(port, await offerOnPseudoTerminal(port, pty === true ? undefined : pty));
  }
  if (listen !== undefined) {
    const port = new StreamPort(false);
    return serverFrontend(port, await offerOnLoopback(port, listen));
  }
  if (!process.stdin.isTTY || !process.stdout.isTTY) return pipeFrontend();
  return view && process.env.TERM !== "dumb" ? new SplitScreenFrontend() : terminalFrontend();
}

function terminalFrontend(): ConsoleFrontend {
  const port = new StreamPort(true);
  port.sink = streamSink(process.stdout);
  let release: (() => void) | undefined;
  return {
    port,
    serve: (simulation) =>
      new Promise((resolve) => {
        // A note would land on the line being typed, so that line is erased, and Ctrl-L draws it again.
        simulation.printAboveInput = (print) => {
          process.stdout.write("\r\x1b[K");
          print();
          port.receive(Buffer.from("\x0c"));
        };
        simulation.printAboveInput(() =>
          note(`Playing ${simulation.title} on virtual chips. ${HOW_TO_LEAVE}`),
        );
        release = captureKeys(
          (keys) => port.receive(keys),
          () => resolve("left"),
        );
      }),
    close() {
      release?.();
      process.stdout.write("\n");
    },
  };
}

function pipeFrontend(): ConsoleFrontend {
  const port = new StreamPort(false);
  const pipe = new PipedConsole(port);
  return {
    port,
    async serve(simulation) {
      note(`Playing ${simulation.title} on virtual chips.`);
      simulation.onRestart = () => pipe.restarted();
      await pipe.feed();
      return "input ended";
    },
    close: () => process.stdin.destroy(),
  };
}

function serverFrontend(port: StreamPort, server: PortServer): ConsoleFrontend {
  return {
    port,
    serve(simulation) {
      note(`Playing ${simulation.title} on virtual chips. Ctrl-C stops. The console is at:`);
      console.log(printable(port.address));
      return new Promise(() => undefined);
    },
    close: () => server.close(),
  };
}
