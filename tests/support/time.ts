// What the tests of the time of day and of remembering share.
import { start } from "../../main.js";
import type { Show } from "./show.js";

/** Gives the local time of an instant by the time zone database, as the number that `Date.UTC` would. */
export function localClockOf(timeZone: string) {
  const format = new Intl.DateTimeFormat("sv", { timeZone, dateStyle: "short", timeStyle: "medium" });
  return (utcMs: number) => Date.parse(`${format.format(utcMs).replace(" ", "T")}Z`);
}

/** Lets time pass with the board on, but without the cost of its frames and polls. It ends with `runMs` of those. */
export function skip(show: Show, ms: number, runMs = 50) {
  show.clock.delay(Math.max(0, ms - runMs));
  show.advance(Math.min(ms, runMs));
}

/** Takes the power from the board and the LED chips for that long. Only the storage and the clock chip keep anything. */
export function cutPower(show: Show, outageMs = 1000) {
  show.glowbus.close();
  show.board.closeAll();
  show.clock.delay(outageMs);
  for (const chip of show.board.chips) chip.brownout();
  show.system.failedStarts = 0;
  show.glowbus = start(show);
  show.runner = show.glowbus.runner;
  show.advance(100);
}
