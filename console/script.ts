/** Loads show files, and runs the script that one may end in. */
import type { ReadonlyShow } from "../runner/index.js";
import type { CommandContext } from "./language/context.js";
import { type ShowError, FileReader } from "./language/file-reader.js";
import type { ReplyWriter } from "./language/reply.js";
import { Session } from "./session.js";
import type { Terminal } from "./terminal/terminal.js";

/** A longer line of a script's output is cut into several events, so that it is never in memory whole. */
const LONGEST_EVENT = 2048;

function repliesAsEvents(terminal: Terminal, lineNumber: () => number): ReplyWriter {
  let unsent = "";
  const print = (text: string): void => {
    terminal.event(unsent + text);
    unsent = "";
  };
  return {
    congested: false,
    print,
    printPart: (text) => (unsent.length + text.length > LONGEST_EVENT ? print(text) : void (unsent += text)),
    close: (error) => {
      unsent = "";
      if (error !== undefined) print(`line ${lineNumber()} of the show failed: ${error}`);
    },
  };
}

/** The lines from a file's first live command on. They run beside the console, until the show is replaced. */
export class ShowScript {
  readonly #context: CommandContext;
  readonly #lines: Iterator<string>;
  readonly #session: Session;
  #showState: ReadonlyShow;
  #line = 0;

  constructor(
    context: CommandContext,
    lines: Iterable<string>,
    firstLine: number,
    terminal: Terminal,
    now: () => number,
  ) {
    this.#context = context;
    this.#showState = context.runner.showState;
    this.#lines = lines[Symbol.iterator]();
    while (this.#line < firstLine - 1) this.#nextLine();
    this.#session = new Session(
      context,
      repliesAsEvents(terminal, () => this.#line),
      now,
    );
  }

  /** Returns the ms until it next needs a call, or undefined once it is over. */
  service(): number | undefined {
    const { runner } = this.#context;
    if (runner.showState !== this.#showState) return void this.end();
    if (!this.#session.ready) return this.#session.service();
    const line = this.#nextLine();
    if (line === undefined) return undefined;
    this.#session.execute(line);
    this.#showState = runner.showState;
    return 0;
  }

  /** Lets a line that is under way clean up, as a save must. */
  end(): void {
    this.#session.abandonReply();
  }

  #nextLine(): string | undefined {
    this.#line++;
    return this.#lines.next().value as string | undefined;
  }
}

/** Replaces everything with a file's lines up to its script, unless it has errors. `lines` may be read twice. */
export function loadShow(
  { runner, system }: CommandContext,
  lines: Iterable<string>,
): { faults: ShowError[]; firstLiveLine?: number } {
  let draft = runner.draft();
  const read = (until?: number): FileReader =>
    new FileReader(draft, () => system.feedWatchdog()).read(lines, until);

  const { faults, firstLiveLine } = read();
  if (faults.length > 0) return { faults };
  if (firstLiveLine !== undefined) {
    draft = runner.draft();
    read(firstLiveLine);
  }
  runner.adopt(draft);
  return { faults, firstLiveLine };
}
