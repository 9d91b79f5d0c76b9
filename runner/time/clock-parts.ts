/** The clock chips. The SDK's drivers read and set them; this table holds what those drivers leave undone. */
import type { ClockPartName } from "../board.js";

/** Some bits of one register. */
export interface RegisterBits {
  readonly register: number;
  readonly mask: number;
}

export interface ClockPart {
  readonly address: number;
  readonly maxHz: number;
  /** While any of these is set, the driver's time cannot be trusted. They are cleared when the time is set. */
  readonly doubts: readonly RegisterBits[];
}

const bits = (register: number, mask: number): RegisterBits => Object.freeze({ register, mask });

export const clockParts: Readonly<Record<ClockPartName, ClockPart>> = Object.freeze({
  // OSF says that the oscillator has stopped, as with a dead battery. The driver would also misread a 12-hour time.
  ds3231: Object.freeze({
    address: 0x68,
    maxHz: 400_000,
    doubts: Object.freeze([bits(0x0f, 0x80), bits(0x02, 0x40)]),
  }),
});

export const clockPartNames = Object.freeze(Object.keys(clockParts) as ClockPartName[]);
