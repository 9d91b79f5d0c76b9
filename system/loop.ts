/** Runs the runner and the console from a host's one timer, and keeps its watchdog fed. */
import type { Console } from "../console/console.js";
import { messageOf } from "../runner/checks.js";
import type { Runner } from "../runner/runner.js";
import type { Host } from "./host.js";

/** The timer fires at least this often, for the watchdog and so that no wrap of the ticks is missed. */
const LONGEST_SLEEP_MS = 1000;
/** A start that has run this long counts as good. */
const STEADY_MS = 10_000;
/** The console does up to this many pieces of work in a row, while no frame is due. */
const MOST_TURNS = 64;
/** After this many unexpected errors in a row, a restart is the better cure. */
const MOST_ERRORS = 5;
/** The garbage of a few commands. It is collected before the heap fills, which could be in the midst of one. */
const UNTIDY_BYTES = 24 * 1024;

export class Loop {
  readonly #host: Host;
  #runner: Runner | undefined;
  #console: Console | undefined;
  #ticks: number;
  #nowMs = 0;
  #busy = false;
  /** When the console next needs a call, if nothing arrives first. */
  #consoleMs = 0;
  /** When the runner next needs one. */
  #runnerMs = 0;
  #fedMs = -Infinity;
  #steady = false;
  #errors = 0;
  /** What was in use after the last collection, and whether much has been added since. */
  #tidyBytes = 0;
  #untidy = false;

  constructor(host: Host) {
    this.#host = host;
    this.#ticks = host.clock.ticks() | 0;
    host.system.feedWatchdog();
  }

  /** Milliseconds since the start. Unlike the host's ticks, they never wrap. */
  readonly now = (): number => {
    const ticks = this.#host.clock.ticks() | 0;
    const passed = (ticks - this.#ticks) | 0;
    this.#ticks = ticks;
    return passed > 0 ? (this.#nowMs += passed) : this.#nowMs;
  };

  start(runner: Runner, console: Console): void {
    const { clock, serial } = this.#host;
    this.#runner = runner;
    this.#console = console;
    clock.onWake = () => this.#run(false);
    serial.onReadable = () => {
      this.#consoleMs = 0;
      this.#run(true);
    };
    runner.onChange = () => this.#wakeSoon();
    console.onOutput = () => {
      this.#consoleMs = 0;
      this.#wakeSoon();
    };
    // From the timer, so that an app can finish its own set-up before the first frame.
    clock.wakeAfter(1);
  }

  stop(): void {
    this.#runner = this.#console = this.#host.clock.onWake = this.#host.serial.onReadable = undefined;
  }

  /** For changes from outside the loop, such as an app's. */
  #wakeSoon(): void {
    if (this.#busy || !this.#runner) return;
    this.#consoleMs = 0;
    this.#host.clock.wakeAfter(1);
  }

  #run(hasInput: boolean): void {
    const runner = this.#runner;
    const console = this.#console;
    if (this.#busy || !runner || !console) return;
    this.#busy = true;
    let dueMs = 0;
    try {
      if (this.#untidy && !hasInput) this.#tidy(runner);
      dueMs = this.#work(runner, console, hasInput);
      this.#errors = 0;
    } catch (error) {
      if (++this.#errors >= MOST_ERRORS) throw error;
      console.event(`internal error: ${messageOf(error)}`);
    } finally {
      this.#busy = false;
    }
    if (!this.#runner) return;
    const nowMs = this.now();
    if (nowMs - this.#fedMs >= LONGEST_SLEEP_MS / 2) this.#feed(nowMs);
    const sleepMs = this.#untidy ? 1 : dueMs - nowMs;
    this.#host.clock.wakeAfter(
      sleepMs > LONGEST_SLEEP_MS ? LONGEST_SLEEP_MS : sleepMs > 1 ? Math.ceil(sleepMs) : 1,
    );
  }

  /**
   * What the runner has due goes first, unless input has just come: a command should be in the very next frame.
   * The console has at least one turn, and then what it changed is shown.
   */
  #work(runner: Runner, console: Console, hasInput: boolean): number {
    const { serial } = this.#host;
    let nowMs = this.now();
    let runnerMs = this.#runnerMs;
    if (!hasInput || runner.showState.changed) {
      runnerMs = runner.tick(nowMs, serial);
      if (this.#consoleMs < Infinity) nowMs = this.now();
    }
    let served = false;
    for (let turn = 0; turn < MOST_TURNS && this.#consoleMs < Infinity; turn++) {
      if (nowMs < this.#consoleMs || (turn > 0 && nowMs >= runnerMs) || !this.#runner) break;
      this.#consoleMs = Infinity;
      const waitMs = console.service(nowMs);
      this.#consoleMs = Math.min(this.#consoleMs, nowMs + waitMs);
      served = true;
      nowMs = this.now();
    }
    this.#runnerMs = served && this.#runner ? runner.tick(nowMs, serial) : runnerMs;
    if (served) this.#weighGarbage();
    return this.#runnerMs < this.#consoleMs ? this.#runnerMs : this.#consoleMs;
  }

  #weighGarbage(): void {
    const usedBytes = this.#host.system.usedBytes ?? 0;
    if (usedBytes < this.#tidyBytes) this.#tidyBytes = usedBytes;
    this.#untidy = usedBytes > this.#tidyBytes + UNTIDY_BYTES;
  }

  /** Collects the garbage, unless a command is still being read or shown. Frames may never leave it a pause. */
  #tidy({ showState }: Runner): void {
    if (this.now() >= this.#consoleMs || showState.urgentChannel !== undefined) return;
    const { system } = this.#host;
    system.freeBytes(true);
    this.#tidyBytes = system.usedBytes ?? 0;
    this.#untidy = false;
  }

  #feed(nowMs: number): void {
    const { system } = this.#host;
    this.#fedMs = nowMs;
    system.feedWatchdog();
    // Changes of step leave garbage too.
    this.#weighGarbage();
    if (this.#steady || nowMs < STEADY_MS) return;
    this.#steady = true;
    system.failedStarts = 0;
  }
}
