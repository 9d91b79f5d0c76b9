/** The console: bytes from the serial port in, calls on the runner, replies and events out. */
import { type Kernel, type Runner, runToEnd } from "../runner/index.js";
import { forget, save } from "./commands/storage.js";
import { complete } from "./completion.js";
import type { CommandContext } from "./language/context.js";
import type { ShowError } from "./language/file-reader.js";
import type { SerialPort, Simulator, Storage, System } from "./ports.js";
import { eventText } from "./reports/events.js";
import { loadShow, ShowScript } from "./script.js";
import { Session } from "./session.js";
import { startShow } from "./startup.js";
import type { ClipStore } from "./store/clip-store.js";
import { ShowStore } from "./store/store.js";
import type { Interpreter } from "./terminal/interpreter.js";
import { Terminal } from "./terminal/terminal.js";
import { splitLines } from "./encoding.js";

export interface ConsolePorts {
  readonly serial: SerialPort;
  readonly storage: Storage;
  readonly system: System;
  readonly simulator?: Simulator;
  readonly kernel?: Kernel;
}

/** Time for the reply to `reboot` to leave. */
const REBOOT_DELAY_MS = 50;

function interpreterFor(session: Session, isRebooting: () => boolean): Interpreter {
  return {
    get ready(): boolean {
      // A line that ran just before the restart would get an `ok` and be forgotten.
      return session.ready && !isRebooting();
    },
    get prompt(): string {
      return session.prompt;
    },
    execute: (line) => session.execute(line),
    executeQuickLines: (text, most) => session.executeLedLines(text, most),
    reject: (reason) => session.reject(reason),
    cancel: () => session.cancel(),
    complete: (start) => complete(start, session.reader.controls),
  };
}

export class Console {
  /** Called when there is output that needs a `service`. */
  onOutput: (() => void) | undefined;
  readonly #context: CommandContext;
  readonly #now: () => number;
  readonly #terminal: Terminal;
  readonly #session: Session;
  #script: ShowScript | undefined;
  #rebootMs: number | undefined;

  constructor(
    runner: Runner,
    { serial, storage, system, simulator, kernel }: ConsolePorts,
    now: () => number,
    clips: () => ClipStore,
  ) {
    this.#now = now;
    this.#context = {
      runner,
      system,
      simulator,
      store: new ShowStore(storage, () => system.feedWatchdog()),
      clips,
      notice: undefined,
      reboot: () => (this.#rebootMs = now() + REBOOT_DELAY_MS),
      setHuman: (human) => (terminal.human = human),
    };
    const replies = {
      get congested(): boolean {
        return terminal.congested;
      },
      print: (line: string): void => terminal.print(line),
      printPart: (text: string): void => terminal.printPart(text),
      close: (error?: string): void => terminal.printClosing(error),
    };
    this.#session = new Session(this.#context, replies, now);
    const sink = {
      get greeting(): boolean {
        return runner.showState.stream.settings.greeting;
      },
      receive: (values: Uint8Array, from: number, to: number): void => runner.receive(values, from, to),
    };
    const interpreter = interpreterFor(this.#session, () => this.#rebootMs !== undefined);
    const terminal: Terminal = new Terminal({
      port: serial,
      interpreter,
      sink,
      serialNumber: system.serialNumber,
      kernel,
    });
    this.#terminal = terminal;
    runner.onEvent((event) => this.event(eventText(event)), { ranges: true });
    if (system.restartCause) this.event(`restarted: ${system.restartCause}`);
  }

  /** Loads the saved show, or else the built-in one. */
  start(builtInShow: Uint8Array | undefined): void {
    const builtIn = builtInShow && { [Symbol.iterator]: () => splitLines(builtInShow)[Symbol.iterator]() };
    const notice = (this.#context.notice = startShow(this.#context, builtIn, (lines) => this.load(lines)));
    if (notice) this.event(notice);
  }

  /** Replaces everything with a show file, unless it has errors. `lines` may be read more than once. */
  load(lines: Iterable<string>): ShowError[] {
    const { faults, firstLiveLine } = loadShow(this.#context, lines);
    if (faults.length === 0) this.#script?.end();
    if (firstLiveLine !== undefined)
      this.#script = new ShowScript(this.#context, lines, firstLiveLine, this.#terminal, this.#now);
    return faults;
  }

  save(): void {
    runToEnd(save(this.#context), () => this.#context.system.feedWatchdog());
  }

  forget(): void {
    forget(this.#context);
  }

  /** Tells the user of a problem: as an event now, and in `status` from then on. */
  setNotice(text: string): void {
    this.#context.notice = text;
    this.event(text);
  }

  event(text: string): void {
    this.#terminal.event(text);
    this.onOutput?.();
  }

  /** Does a small piece of work. Returns the ms until the next is due. */
  service(nowMs: number): number {
    if (this.#rebootMs !== undefined && nowMs >= this.#rebootMs) return this.#reboot();
    const session = this.#session;
    let dueMs = this.#terminal.service(nowMs);
    if (!session.ready) dueMs = Math.min(dueMs, session.service());
    if (this.#script) dueMs = Math.min(dueMs, this.#runScript(this.#script));
    return this.#rebootMs === undefined ? dueMs : Math.min(dueMs, this.#rebootMs - nowMs);
  }

  #runScript(script: ShowScript): number {
    const dueMs = script.service();
    if (dueMs === undefined) this.#script = undefined;
    return dueMs ?? Infinity;
  }

  #reboot(): number {
    const { system } = this.#context;
    this.#rebootMs = undefined;
    this.#context.runner.storeState();
    system.failedStarts = 0;
    system.reboot();
    return Infinity;
  }
}
