/** Talks to a board's console as a program: one line, then its reply. */
import { BUSY_REPLY } from "../ports/loopback.js";
import { endsReply, LineSplitter, requestSyncMarker, newSyncMarker, toConsoleLine } from "./replies.js";
import { openConnection, type Connection, type PortOptions } from "./open.js";

const CTRL_C = "\x03";
const ADALIGHT_GREETING = "Ada";

/**
 * How long each attempt to synchronize waits. Together they outlast a torn stream frame, and a board that
 * restarts when its port opens.
 */
const SYNC_WAITS_MS = [700, 700, 1200, 2400];
/** A board works silently through `commit` and `save`, which take seconds for a large show. */
const REPLY_WAIT_MS = 60_000;
const RESTORE_WAIT_MS = 1000;

export interface Reply {
  readonly output: string[];
  /** What followed `error:`, if the line failed. */
  readonly error?: string;
}

export class RemoteConsole {
  #onLost?: () => void;
  onEvent?: (line: string) => void;
  /** Why the connection failed, once it has. */
  failure?: Error;
  /** Resolves when the connection is lost. */
  readonly lost = new Promise<void>((resolve) => (this.#onLost = resolve));
  #onLine?: (line: string) => void;
  #onFailure?: (failure: Error) => void;
  #receivedAnything = false;

  private constructor(readonly connection: Connection) {
    const splitter = new LineSplitter();
    const lose = (): Error => this.#fail(`lost the connection to ${connection.name}`);
    connection.stream.on("error", lose).on("end", lose).on("close", lose);
    connection.stream.on("data", (bytes: Buffer) => {
      this.#receivedAnything = true;
      for (const line of splitter.split(bytes)) {
        if (line === BUSY_REPLY) this.#fail(`${connection.name} is busy: another program has it open`);
        else if (line.startsWith("event:")) this.onEvent?.(line);
        else if (line !== ADALIGHT_GREETING) this.#onLine?.(line);
      }
    });
  }

  /** Opens the port and does `work` with the console in plain mode. Puts it back in human mode afterwards. */
  static async use<T>(options: PortOptions, work: (remote: RemoteConsole) => Promise<T>): Promise<T> {
    const remote = new RemoteConsole(await openConnection(options));
    try {
      await remote.#synchronize();
      return await work(remote).finally(() => remote.#restoreHumanMode());
    } finally {
      await remote.connection.close();
    }
  }

  async ask(line: string, waitMs = REPLY_WAIT_MS): Promise<Reply> {
    const output: string[] = [];
    const lastLine = await this.#exchange(toConsoleLine(line), waitMs, (heard) => {
      if (!endsReply(heard)) output.push(heard);
      return endsReply(heard);
    });
    if (lastLine === undefined) throw this.#fail(`the board on ${this.connection.name} stopped answering`);
    return lastLine === "ok" ? { output } : { output, error: lastLine.slice("error:".length).trim() };
  }

  /** Gives a line's output, and throws if the line fails. */
  async expectOk(line: string): Promise<string[]> {
    const { output, error } = await this.ask(line);
    if (error !== undefined) throw new Error(`the board refused ${line}: ${error}`);
    return output;
  }

  #fail(message: string): Error {
    this.failure ??= new Error(message);
    this.#onFailure?.(this.failure);
    this.#onLost?.();
    return this.failure;
  }

  /**
   * Brings the console to a known state from any other. Ctrl-C ends a half-typed line, a block, a transaction
   * or a wait. Old replies may still be on their way, so a marker shows where they end.
   */
  async #synchronize(): Promise<void> {
    const markerPrefix = newSyncMarker();
    let answersLate = false;
    for (const [attempt, waitMs] of SYNC_WAITS_MS.entries()) {
      const marker = `${markerPrefix}x${attempt}`;
      const isAnswer = (line: string): boolean => {
        const ours = line.startsWith("error:") && line.includes(markerPrefix);
        answersLate ||= ours;
        return ours && line.includes(marker);
      };
      if (await this.#exchange(`${CTRL_C}console plain\n${requestSyncMarker(marker)}`, waitMs, isAnswer))
        return;
      // It is Glowbus, but a busy one, and another try would only queue behind this one.
      if (answersLate && (await this.#exchange("", REPLY_WAIT_MS, isAnswer))) return;
    }
    const advice = this.#receivedAnything
      ? "Something is talking, but not Glowbus at this speed. Check the port and --baud"
      : "Check that it is the right port, and that the board runs Glowbus (glowbus flash)";
    throw new Error(`no answer from ${this.connection.name}. ${advice}`);
  }

  /** Ctrl-C drops whatever an error left open. It is no error if the board has gone. */
  async #restoreHumanMode(): Promise<void> {
    await this.#exchange(`${CTRL_C}console human\n`, RESTORE_WAIT_MS, (line) => line.endsWith("ok")).catch(
      () => undefined,
    );
  }

  /** Sends text, and gives the first line that `isLast` accepts, or undefined when the time is up. */
  async #exchange(
    text: string,
    waitMs: number,
    isLast: (line: string) => boolean,
  ): Promise<string | undefined> {
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise((resolve, reject) => {
        if (this.failure) throw this.failure;
        this.#onFailure = reject;
        this.#onLine = (line) => {
          if (!isLast(line)) return;
          this.#onLine = undefined;
          resolve(line);
        };
        if (waitMs < Infinity) timer = setTimeout(resolve, waitMs, undefined);
        this.connection.stream.write(text);
      });
    } finally {
      clearTimeout(timer);
    }
  }
}
