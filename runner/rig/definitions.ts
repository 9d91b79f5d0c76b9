/** The things that a rig has names for, and how to look them up. */
import type { Bus, ClockChipWiring } from "../board.js";
import type { Kernel } from "../kernel/kernel.js";
import type { RigSize } from "../memory.js";
import type { Chip } from "./chip.js";
import type { Light } from "./light.js";
import type { Target } from "./target.js";
import type { Wiring } from "./wiring.js";

export interface Group {
  readonly kind: "group";
  readonly name: string;
  readonly text: string;
  /** How many channels it can come to have. */
  readonly mostChannels: number;
}

export type Named = Chip | Light | Group;

export interface InputOptions {
  /** A pin of a chip that has inputs, such as "panel.9". */
  readonly channel?: string;
  /** Or a pin of the board. */
  readonly pin?: number;
  /** "up" by default. A chip's pin has none of its own, and needs a resistor. */
  readonly pull?: "up" | "down" | "none";
  /** 20 ms by default. */
  readonly debounceMs?: number;
  /** The level of a button that is pressed: "high" with a pull-down, and otherwise "low". */
  readonly active?: "low" | "high";
  /** How long a press must last to be a hold. 600 ms by default. */
  readonly longMs?: number;
  /** How soon a second press must come to make a double click. 300 ms by default. */
  readonly gapMs?: number;
  /** Whether the pin's voltage is read, as a level from 0 to 1. */
  readonly analog?: boolean;
  /** How long an analog input takes to follow a step. 200 ms by default. */
  readonly smoothMs?: number;
  /** An analog input's hysteresis. 0.03 by default. */
  readonly band?: number;
}

export interface Input extends InputOptions {
  readonly name: string;
  /** The index of `channel`. */
  readonly index?: number;
}

/** Why a channel gives no light. */
export const UNUSED = 1;
export const INPUT = 2;

export interface WiringLookup extends Pick<Wiring, "chipsOn" | "chipAt" | "label" | "chipsAfterGaps"> {
  readonly buses: ReadonlyMap<string, Bus>;
  readonly chips: readonly Chip[];
  readonly clockChip?: ClockChipWiring;
}

/** A rig that can be asked but not changed. */
export interface RigLookup extends RigSize {
  readonly wiring: WiringLookup;
  readonly kernel: Kernel;
  /** Chips, lights and groups, in the order of their definition. */
  readonly named: ReadonlyMap<string, Named>;
  readonly groupCount: number;
  readonly lights: readonly Light[];
  readonly inputs: ReadonlyMap<string, Input>;
  /** By channel: 0, UNUSED or INPUT. */
  readonly skipped: ArrayLike<number>;
  /** Goes up whenever a target may have come to mean other channels. */
  readonly version: number;
  /** Throws if there is no chip of that name. */
  chip(name: string): Chip;
  /** The LEDs that a target means now. `on` is what `@` stands for; without it `@` is refused. */
  resolve(target: string, on?: Target | "all"): Target;
  /** Keeps what `make` works out from the rig, until the rig changes. */
  cached<T>(key: string, make: () => T): T;
  /** A bit for each of the chip's channels that is unused or an input. */
  skippedMask(chip: Chip): number;
  /** How many of the chip's channels are neither unused nor inputs. */
  usedChannels(chip: Chip): number;
}
