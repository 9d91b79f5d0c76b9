/** How long a bus needs for its traffic. */
import type { Bus } from "../board.js";
import type { Chip } from "../rig/chip.js";
import { isConstantCurrent } from "../rig/parts.js";
import type { OpenBus } from "./opener.js";

/** On I²C each byte takes a ninth bit, for its acknowledgement. */
export function wireMs(bus: Bus, bytes: number): number {
  return (bytes * (bus.kind === "i2c" ? 9 : 8) * 1000) / bus.hz;
}

/** Deep dimming changes a channel's IREF as well as its PWM. */
function registersOf({ partTable, dimming }: Chip): number {
  if (!isConstantCurrent(partTable)) return partTable.channels / 4;
  return dimming === "pwm" ? partTable.channels : 2 * partTable.channels;
}

/** The time for a frame in which every channel changes. */
export function busyMs(bus: Bus, chips: readonly Chip[]): number {
  if (bus.kind === "i2c")
    return wireMs(
      bus,
      chips.reduce((sum, chip) => sum + 2 + registersOf(chip), 0),
    );
  return wireMs(bus, 2 * chips.length * Math.max(0, ...chips.map(registersOf)));
}

const WINDOW_MS = 1000;

/** Keeps the `load` of each bus up to date. */
export class BusLoad {
  #sinceMs = 0;

  sample(buses: readonly OpenBus[], nowMs: number): void {
    const spanMs = nowMs - this.#sinceMs;
    if (spanMs < WINDOW_MS) return;
    this.#sinceMs = nowMs;
    for (let i = 0; i < buses.length; i++) {
      const openBus = buses[i];
      const { bytesSent } = openBus.bank;
      openBus.load = Math.min(
        1,
        wireMs(openBus.bus, (bytesSent - openBus.sampledBytes) & 0x7fffffff) / spanMs,
      );
      openBus.sampledBytes = bytesSent;
    }
  }
}
