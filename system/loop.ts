/** Calls the scheduler from a host's one timer and its serial port, and keeps the watchdog fed. */
import type { Console } from "../console/console.js";
import { messageOf, type Scheduler } from "../runner/index.js";
import { GarbagePolicy } from "./garbage.js";
import type { Host } from "./host.js";

/** The timer fires at least this often, for the watchdog and so that no wrap of the ticks is missed. */
const LONGEST_SLEEP_MS = 1000;
/** A start that has run this long counts as good. */
const GOOD_START_MS = 10_000;
/** After this many unexpected errors in a row, a restart is the better cure. */
const MOST_ERRORS = 5;

export class Loop {
  readonly #host: Host;
  readonly #garbage: GarbagePolicy;
  #scheduler: Scheduler | undefined;
  #console: Console | undefined;
  #lastTicks: number;
  #nowMs = 0;
  #running = false;
  #watchdogFedMs = -Infinity;
  #startWasGood = false;
  #errorsInARow = 0;

  constructor(host: Host) {
    this.#host = host;
    this.#garbage = new GarbagePolicy(host.system);
    this.#lastTicks = host.clock.ticks() | 0;
    host.system.feedWatchdog();
  }

  /** Milliseconds since the start. Unlike the host's ticks, they never wrap. */
  readonly now = (): number => {
    const ticks = this.#host.clock.ticks() | 0;
    const passed = (ticks - this.#lastTicks) | 0;
    this.#lastTicks = ticks;
    return passed > 0 ? (this.#nowMs += passed) : this.#nowMs;
  };

  start(scheduler: Scheduler, console: Console): void {
    const { clock, serial } = this.#host;
    this.#scheduler = scheduler;
    this.#console = console;
    scheduler.setOtherWork({ console, input: serial, memory: this.#garbage });
    scheduler.onWorkAdded = () => {
      if (!this.#scheduler) return;
      if (clock.wakeAtOnce) clock.wakeAtOnce();
      else clock.wakeAfter(1);
    };
    console.onOutput = () => scheduler.consoleHasWork();
    clock.onWake = () => this.#run(false);
    serial.onReadable = () => this.#run(true);
    // The first run comes from the timer, so that an app can finish its own set-up before the first frame.
    clock.wakeAfter(1);
  }

  stop(): void {
    this.#scheduler?.setOtherWork(undefined);
    this.#scheduler = this.#console = this.#host.clock.onWake = this.#host.serial.onReadable = undefined;
  }

  #run(inputArrived: boolean): void {
    const scheduler = this.#scheduler;
    if (!scheduler) return;
    // A virtual port can deliver input from within a run.
    if (this.#running) return scheduler.consoleHasWork();
    this.#running = true;
    let dueMs = 0;
    try {
      dueMs = scheduler.run(inputArrived);
      this.#errorsInARow = 0;
    } catch (error) {
      if (++this.#errorsInARow >= MOST_ERRORS) throw error;
      this.#console?.event(`internal error: ${messageOf(error)}`);
    } finally {
      this.#running = false;
    }
    if (this.#scheduler) this.#sleepUntil(dueMs);
  }

  #sleepUntil(dueMs: number): void {
    const nowMs = this.now();
    if (nowMs - this.#watchdogFedMs >= LONGEST_SLEEP_MS / 2) this.#doPeriodicChores(nowMs);
    const sleepMs = dueMs - nowMs;
    const { clock } = this.#host;
    if (sleepMs > 1) clock.wakeAfter(sleepMs > LONGEST_SLEEP_MS ? LONGEST_SLEEP_MS : Math.ceil(sleepMs));
    else if (sleepMs > 0 || !clock.wakeAtOnce) clock.wakeAfter(1);
    else clock.wakeAtOnce();
  }

  #doPeriodicChores(nowMs: number): void {
    const { system } = this.#host;
    this.#watchdogFedMs = nowMs;
    system.feedWatchdog();
    // A show's steps leave garbage even when no command comes.
    this.#garbage.measureGarbage();
    if (this.#startWasGood || nowMs < GOOD_START_MS) return;
    this.#startWasGood = true;
    system.failedStarts = 0;
  }
}
