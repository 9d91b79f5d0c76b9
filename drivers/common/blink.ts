/** The nearest blink that a chip's own engine can make. */
import { checkRange } from "./check.js";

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

/** A part's blink engines. Each has a period of 1 to 256 ticks, and a duty in 256ths. */
export interface BlinkEngines {
  readonly count: number;
  readonly tickHz: number;
  /** Whether the duty register gives the time that the LED is on, or the time that it is off. */
  readonly dutyCounts: "on" | "off";
}

/** The group blink of the constant-current parts (PCA9956B §7.3.4, §7.3.5). */
export const GROUP_BLINK: BlinkEngines = Object.freeze({ count: 1, tickHz: 15.26, dutyCounts: "on" });
export const PCA9552_BLINK: BlinkEngines = Object.freeze({ count: 2, tickHz: 44, dutyCounts: "off" });

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

export function nearestBlink({ tickHz, dutyCounts }: BlinkEngines, wish: BlinkWish): Blink {
  const wishedTicks = Math.round((checkRange("periodMs", wish.periodMs, 0) * tickHz) / 1000);
  const ticks = clamp(wishedTicks, 1, 256);
  const leastOn = dutyCounts === "on" ? 0 : 1;
  const on = clamp(Math.round(checkRange("duty", wish.duty ?? 0.5, 0, 1) * 256), leastOn, leastOn + 255);
  return {
    periodMs: (ticks * 1000) / tickHz,
    duty: on / 256,
    reachable: ticks === wishedTicks,
    minPeriodMs: 1000 / tickHz,
    maxPeriodMs: 256_000 / tickHz,
    periodRegister: ticks - 1,
    dutyRegister: (dutyCounts === "on" ? on : 256 - on) | 0,
  };
}

export function nearestGroupBlink(wish: BlinkWish): Blink {
  return nearestBlink(GROUP_BLINK, wish);
}

export function nearestPCA9552Blink(wish: BlinkWish): Blink {
  return nearestBlink(PCA9552_BLINK, wish);
}

export function checkReachable(blink: Blink): Blink {
  if (blink.reachable) return blink;
  throw new RangeError(
    `periodMs must be from ${Math.round(blink.minPeriodMs)} to ${Math.round(blink.maxPeriodMs)}`,
  );
}
