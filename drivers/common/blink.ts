/** The nearest blink that a chip's own engine can make. */
import { checkNumber } from "./check.js";

export interface BlinkWish {
  periodMs: number;
  /** The share of the period that the LED is on, from 0 to 1. The default is 0.5. */
  duty?: number;
}

export interface Blink {
  /** What the chip will really do, if its oscillator is true. */
  readonly periodMs: number;
  readonly duty: number;
  /** False if the wished period lies more than half a step outside the range. */
  readonly reachable: boolean;
  readonly minPeriodMs: number;
  readonly maxPeriodMs: number;
  /** For GRPFREQ, or PSCn on a PCA9552. */
  readonly periodRegister: number;
  /** For GRPPWM, or PWMn on a PCA9552. */
  readonly dutyRegister: number;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

/** Both kinds of engine count 1 to 256 ticks, and have 256 duties that start at `leastOn` / 256. */
function nearestBlink(
  wish: BlinkWish,
  tickHz: number,
  leastOn: number,
  encode: (on: number) => number,
): Blink {
  const wishedTicks = Math.round((checkNumber("periodMs", wish.periodMs, 0) * tickHz) / 1000);
  const ticks = clamp(wishedTicks, 1, 256);
  const on = clamp(Math.round(checkNumber("duty", wish.duty ?? 0.5, 0, 1) * 256), leastOn, leastOn + 255);
  return {
    periodMs: (ticks * 1000) / tickHz,
    duty: on / 256,
    reachable: ticks === wishedTicks,
    minPeriodMs: 1000 / tickHz,
    maxPeriodMs: 256_000 / tickHz,
    periodRegister: ticks - 1,
    dutyRegister: encode(on) | 0,
  };
}

/** For the constant-current parts (PCA9956B §7.3.4, §7.3.5). */
export function nearestGroupBlink(wish: BlinkWish): Blink {
  return nearestBlink(wish, 15.26, 0, (on) => on);
}

/** For the PCA9552, whose duty register counts the time off. */
export function nearestPCA9552Blink(wish: BlinkWish): Blink {
  return nearestBlink(wish, 44, 1, (on) => 256 - on);
}

export function checkReachable(blink: Blink): Blink {
  if (blink.reachable) return blink;
  throw new RangeError(
    `periodMs must be from ${Math.round(blink.minPeriodMs)} to ${Math.round(blink.maxPeriodMs)}`,
  );
}
