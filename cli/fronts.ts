/** The places where `glowbus run` can put its console. */
import { captureKeys, HOW_TO_LEAVE } from "./keyboard.js";
import { note, printable } from "./messages.js";
import type { Playback } from "./playback.js";
import { offerOnLoopback } from "./ports/loopback.js";
import { Pipe } from "./ports/pipe.js";
import { offerOnPseudoTerminal } from "./ports/pseudo-terminal.js";
import { sinkOf, StreamPort, type Outlet } from "../hosts/desktop/stream-port.js";
import { LiveFront } from "../views/terminal/front.js";

export interface FrontOptions {
  /** True, or the path of a link to make. */
  readonly pty?: string | true;
  readonly listen?: number;
  /** False to leave a terminal to the console alone. */
  readonly view?: boolean;
}

/** What faces the user. It opens before the firmware starts, so that it misses no output. */
export interface ConsoleFrontend {
  readonly port: StreamPort;
  /** Resolves when the user leaves, or the input ends. */
  serve(playback: Playback): Promise<"left" | "input ended">;
  close(): void;
}

export async function openFront({ pty, listen, view }: FrontOptions): Promise<ConsoleFrontend> {
  if (pty !== undefined) {
    // It stands in for a board, which starts with echo and editing.
    const port = new StreamPort(true);
    return outletFront(port, await offerOnPseudoTerminal(port, pty === true ? undefined : pty));
  }
  if (listen !== undefined) {
    const port = new StreamPort(false);
    return outletFront(port, await offerOnLoopback(port, listen));
  }
  if (!process.stdin.isTTY || !process.stdout.isTTY) return pipeFront();
  return view && process.env.TERM !== "dumb" ? new LiveFront() : terminalFront();
}

function terminalFront(): ConsoleFrontend {
  const port = new StreamPort(true);
  port.sink = sinkOf(process.stdout);
  let release: (() => void) | undefined;
  return {
    port,
    serve: (playback) =>
      new Promise((resolve) => {
        // A note would land on the line being typed, so that line is erased, and Ctrl-L draws it again.
        playback.aside = (print) => {
          process.stdout.write("\r\x1b[K");
          print();
          port.receive(Buffer.from("\x0c"));
        };
        playback.aside(() => note(`Playing ${playback.title} on virtual chips. ${HOW_TO_LEAVE}`));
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

function pipeFront(): ConsoleFrontend {
  const port = new StreamPort(false);
  const pipe = new Pipe(port);
  return {
    port,
    async serve(playback) {
      note(`Playing ${playback.title} on virtual chips.`);
      playback.onRestart = () => pipe.restarted();
      await pipe.feed();
      return "input ended";
    },
    close: () => process.stdin.destroy(),
  };
}

function outletFront(port: StreamPort, outlet: Outlet): ConsoleFrontend {
  return {
    port,
    serve(playback) {
      note(`Playing ${playback.title} on virtual chips. Ctrl-C stops. The console is at:`);
      console.log(printable(port.address));
      return new Promise(() => undefined);
    },
    close: () => outlet.close(),
  };
}
