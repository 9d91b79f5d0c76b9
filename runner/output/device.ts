/** A chip of the rig together with its driver. Masks have a bit for each of the chip's channels. */
import type { ConstantCurrentDriver } from "../../drivers/constant-current/driver.js";
import type { PCA9552 } from "../../drivers/pca9552.js";
import type { Chip } from "../rig/chip.js";

/** "failed" is a transfer that went wrong and has not been tried again. "lost" has been, and is reported. */
export type Condition = "ok" | "failed" | "lost";

interface Driven {
  chip: Chip;
  condition: Condition;
  hot?: boolean;
  /** Why it failed last. */
  trouble?: string;
  /** Unused channels and inputs. */
  skipped: number;
}

export interface CurrentDevice extends Driven {
  readonly driver: ConstantCurrentDriver;
  readonly switches?: undefined;
  /** Channels that were switched off for a fault. */
  switchedOff?: number;
  /** Channels on the group's blink, and on a gradation group. */
  blinking?: number;
  gradating?: number;
  /** The longest period that one of its engines runs. */
  enginePeriodMs?: number;
}

export interface SwitchDevice extends Driven {
  readonly driver: PCA9552;
  readonly switches: true;
  blinks: readonly { readonly pins: number; readonly periodMs: number; readonly duty: number }[];
  /** Pins that an engine dims, and the duties, in 256, that it gives them. */
  dimmed: number;
  dims: readonly { readonly pins: number; readonly duty: number }[];
  /** A digest of the dimmed pins' shares in the last frame. */
  dimSum?: number;
  /** The pins that were lit in the last frame, or -1 to have them staged again. */
  lit: number;
}

export type Device = CurrentDevice | SwitchDevice;

export function setBitsOf(mask: number): number[] {
  const bits: number[] = [];
  for (let bit = 0; mask >> bit; bit++) if ((mask >> bit) & 1) bits.push(bit);
  return bits;
}

/** Stages the output mode of the channels in `changed`, as the device's masks have it. */
export function stageModes(
  { driver, skipped, switchedOff = 0, blinking = 0 }: CurrentDevice,
  changed: number,
): void {
  for (const channel of setBitsOf(changed & ~skipped)) {
    const bit = 1 << channel;
    driver.setMode(channel, switchedOff & bit ? "off" : blinking & bit ? "group" : "pwm");
  }
}

/** Takes channels out of use, or back into it. */
export function stageSkipped(device: Device, skipped: number): void {
  const before = device.skipped;
  device.skipped = skipped;
  if (device.switches) {
    device.driver.configure({ inputs: skipped });
    device.lit = -1;
    return;
  }
  const { driver } = device;
  for (const channel of setBitsOf(skipped & ~before)) {
    driver.setLevel(channel, 0);
    driver.setUnused(channel);
  }
  for (const channel of setBitsOf(before & ~skipped)) driver.setCurrent(channel, driver.maxMicroamps);
  stageModes(device, before & ~skipped);
}
