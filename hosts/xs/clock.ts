import Time from "time";
import Timer from "timer";
import type { Clock } from "../../system/host.js";

/** One SDK timer that is scheduled again for each wake. A repeating one would catch up on missed ticks in a burst. */
export class TimerClock implements Clock {
  onWake?: () => void;
  declare wakeAtOnce?: () => void;
  readonly #timer: Timer;

  /** `ownsCore` says that no other task waits for the processor. */
  constructor(ownsCore = false) {
    if (ownsCore) this.wakeAtOnce = () => Timer.schedule(this.#timer, 0, 1);
    this.#timer = Timer.repeat((timer) => {
      Timer.schedule(timer);
      this.onWake?.();
    }, 1);
    Timer.schedule(this.#timer);
  }

  ticks(): number {
    return Time.ticks;
  }

  wakeAfter(ms: number): void {
    // Without a repeat interval the SDK would delete the timer when it fires.
    Timer.schedule(this.#timer, ms, ms);
  }
}
