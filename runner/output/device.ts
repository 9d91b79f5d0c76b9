/**
 * A device is a chip of the rig together with its driver. This is all that the rest of the runner knows of one.
 * Every mask has a bit for each of the chip's channels.
 */
import type { DimmingDriver, Driver } from "../../drivers/interfaces.js";
import type { Chip } from "../rig/chip.js";

/**
 * A device is "failed" after one transfer has gone wrong. After a second try fails too it is "lost", which is
 * reported.
 */
export type DeviceCondition = "ok" | "failed" | "lost";

/** A buffer that a frame's duties and gains are written to. The chips of a bank share one. */
export interface FrameSink {
  readonly registers: Uint8Array;
  /**
   * Starts to send the frame, and returns the milliseconds until it is out. `shares` has each channel's share of its
   * current, by its index in the rig.
   */
  flushInBackground(shares: Int32Array): number;
}

/** Where a device's channels lie in its sink, and what they may be given. See "segment" in kernel/formats.ts. */
export interface OutputLayout {
  readonly dutyOffset: number;
  readonly gainOffset: number;
  readonly maxDuty: number;
  readonly maxGain: number;
  readonly gainStep: number;
  /** The channels whose gain may fall below its maximum. */
  readonly deepDimming: number;
}

export type EngineKind = "blink" | "gradation";

/** What one of a chip's engines can run. */
export interface Pattern {
  readonly kind: EngineKind;
  /** Equal patterns have equal keys, and share an engine. */
  readonly key: string;
  readonly periodMs: number;
  readonly duty: number;
  /** For a gradation: what the driver is asked for. */
  readonly ramp?: { readonly rampMs: number; readonly tolerance: number };
}

/** A pattern on an engine, and the channels that follow it. */
export interface EngineUse {
  readonly pattern: Pattern;
  mask: number;
  /** The gradation group, once it runs. */
  group?: number;
}

/** Pins that a fast blink dims, and its duty in 256ths. */
export interface BlinkDimming {
  readonly pins: number;
  readonly duty: number;
}

/** The side of a device that finds faulty LEDs. */
export interface LedSensor {
  readonly chip: Chip;
  readonly driver: DimmingDriver;
  readonly condition: DeviceCondition;
  readonly skipped: number;
  /** The channels that are switched off for a fault. */
  readonly switchedOff?: number;
  /** The channels on the blink engine, with its period, and those on a gradation group. */
  readonly blinking?: number;
  readonly blinkPeriodMs?: number;
  readonly gradating?: number;
  /** The channels whose error flags may be false, until the flags are next cleared. */
  falselyFlagged?: number;
  setSwitchedOff(mask: number): void;
}

const NO_DIMMING: readonly BlinkDimming[] = Object.freeze([]);

/** The `declare`d fields take no RAM until they are set. */
export abstract class Device {
  chip: Chip;
  abstract readonly driver: Driver;
  condition: DeviceCondition = "ok";
  /** Unused channels and inputs. */
  skipped = 0;
  declare hot?: boolean;
  /** Why it failed last. */
  declare trouble?: string;
  /** It has not answered since it was opened, so nothing has lit it. */
  declare neverAnswered?: boolean;
  /** A write may not have reached it, so its light is not known. */
  declare missedWrites?: boolean;

  constructor(chip: Chip) {
    this.chip = chip;
  }

  abstract get sink(): FrameSink;
  abstract get layout(): OutputLayout;
  /** Whether its current is known, and so falls under `limit`. */
  abstract get regulatesCurrent(): boolean;
  /** Whether a flush is due although no level has changed. */
  abstract get needsFlush(): boolean;

  /** Takes channels out of use, or back into it. */
  abstract setSkipped(mask: number): void;
  /**
   * Stages the change from one set of uses to another. An engine whose pattern stays is left running.
   * Returns whether `layout` has changed.
   */
  abstract stageEngines(before: readonly EngineUse[], after: readonly EngineUse[]): boolean;
  /** The mean current that is staged for a channel, at its peak if an engine runs it. Null if it is not known. */
  abstract microampsOf(channel: number): number | null;
  /** Notes the present light. The function gives its current later, or undefined if all was dark. */
  abstract snapshotLight(): () => number | undefined;

  /** Undefined if the chip cannot detect faults. */
  get ledSensor(): LedSensor | undefined {
    return undefined;
  }

  /** Whether the registers can be read. */
  get readable(): boolean {
    return true;
  }

  /** Whether an engine of a kind that the part has can be used now. */
  engineIsAvailable(_kind: EngineKind): boolean {
    return true;
  }

  /** The pins that are to be dimmed by blinking, which only a chip without PWM needs. */
  get dimmedPins(): number {
    return 0;
  }

  setDimmedPins(_mask: number): void {}

  /** How those pins are dimmed at present. */
  get dimming(): readonly BlinkDimming[] {
    return NO_DIMMING;
  }

  /** The levels of the input pins in `mask`, or -1 while they cannot be read. */
  readInputs(_mask: number): number {
    return -1;
  }

  /** Has the next frame start with this chip, on a bus where chips take turns. */
  sendFirst(): void {}
}

export function setBitsOf(mask: number): number[] {
  const bits: number[] = [];
  for (let bit = 0; mask >> bit; bit++) if ((mask >> bit) & 1) bits.push(bit);
  return bits;
}

/** For a mask of up to 24 bits. */
export function countBits(mask: number): number {
  // Sums of 2, 4 and then 8 bits, side by side. A loop over the bits would take XS ten times as long.
  mask -= (mask >> 1) & 0x555555;
  mask = (mask & 0x333333) + ((mask >> 2) & 0x333333);
  mask = (mask + (mask >> 4)) & 0x0f0f0f;
  return (mask + (mask >> 8) + (mask >> 16)) & 0xff;
}

export function allChannelsOf({ partTable }: Chip): number {
  return (1 << partTable.channels) - 1;
}
