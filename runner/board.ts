/** What the runner needs from a board, and how it describes the wiring to one. */
import type { BackgroundSender } from "../drivers/common/sender.js";
import type { DigitalClass, I2COptions, SPIOptions } from "../drivers/io.js";
import type { PartName } from "../drivers/parts.js";

export type { PartName };

/** A pin that is left out is the board's default. */
export interface I2CBus {
  readonly name: string;
  readonly kind: "i2c";
  readonly hz: number;
  readonly data?: number;
  readonly clock?: number;
}

export interface SPIBus {
  readonly name: string;
  readonly kind: "spi";
  readonly hz: number;
  readonly clock?: number;
  readonly out?: number;
  readonly in?: number | "none";
  readonly select?: number;
}

export type Bus = I2CBus | SPIBus;

/** How one chip is wired. */
export interface ChipWiring {
  readonly name: string;
  readonly part: PartName;
  readonly bus: string;
  /** On an I²C bus: the 7-bit address. */
  readonly address?: number;
  /** On an SPI bus: 0 is the chip whose SDI is wired to the microcontroller. */
  readonly position?: number;
  readonly rextOhms?: number;
  readonly oe?: number;
  readonly reset?: number;
}

export type ClockPartName = "ds3231";

export interface ClockChipWiring {
  readonly part: ClockPartName;
  readonly bus: string;
}

/** The part of ECMA-419's real-time clock class that the runner uses. */
export interface ClockChipDriver {
  /** In milliseconds since 1970. Undefined if the chip says that it does not know. */
  time: number | undefined;
  close(): void;
}

export interface BoardWiring {
  readonly clockChip?: ClockChipWiring;
  readonly buses: readonly Bus[];
  readonly chips: readonly ChipWiring[];
}

/** Which pins a board has and what they can do. It touches no hardware, so the desktop can check for any board. */
export interface Pinout {
  /**
   * The pins that the bus takes, defaults included. Throws a RangeError that says why if this board cannot
   * run it beside `others`. The runner itself refuses a pin that is taken twice.
   */
  busPins(bus: Bus, others: readonly Bus[]): number[];
  /** Throws a RangeError if the board lacks the pin, or the pin cannot serve that way. */
  checkPin(pin: number, use: "input" | "output"): void;
  /** Throws a RangeError if an input pin has no converter. Without it, any pin has one. */
  checkAnalogPin?(pin: number): void;
  /**
   * Why the board cannot truly give a bus that `busPins` accepts, if that is so. `glowbus check --board` refuses such a
   * bus. A board only warns, because a show that it has saved must go on loading.
   */
  busWarning?(bus: Bus): string | undefined;
  /** The same for a pin that `checkPin` accepts. `pull` is given for an input. */
  pinWarning?(pin: number, use: "input" | "output", pull?: "up" | "down" | "none"): string | undefined;
}

/** The part of ECMA-419's Analog class that the runner uses. */
export interface Analog {
  /** In bits. */
  readonly resolution: number;
  read(): number;
  close(): void;
}

export type AnalogClass = new (settings: { pin: number }) => Analog;

/** The bits of what `EdgeLatch.take` returns. */
export const ROSE = 1;
export const FELL = 2;

/** Catches the edges of input pins between two polls. */
export interface EdgeLatch {
  /** Starts or stops watching a pin that is open as an input. It returns false for a pin that cannot be watched. */
  watch(pin: number, watched: boolean): boolean;
  /** Which edges the pin has had since the last call. */
  take(pin: number): number;
  /** Whether a pin has interrupted since the last call of this or of `onEdge`, which must wait for the event loop. */
  takeInterrupt?(): boolean;
}

export interface Board {
  readonly pinout: Pinout;
  readonly Digital: DigitalClass;
  readonly Analog?: AnalogClass;
  /** `onEdge` is called from the event loop, after a watched pin's first edge since its `take`. */
  openEdgeLatch?(onEdge: () => void): EdgeLatch;
  /** The class and settings for a device on the bus, all but its address. */
  i2c(bus: I2CBus): I2COptions;
  spi(bus: SPIBus): SPIOptions;
  /**
   * Opens what sends the bus's frames in the background, on a board that can. A bus has one at most. It is opened
   * before any device on the bus, and sends only while one is open.
   */
  openSender?(bus: Bus): BackgroundSender;
  /** Throws if the chip does not answer, here or later. */
  openClockChip?(part: ClockPartName, bus: I2CBus): ClockChipDriver;
  /** Blocks, for the waits that a data sheet demands. */
  delay(ms: number): void;
  /** If a device holds SDA low, clocks it free and returns true. Quick otherwise. Open devices stay usable. */
  freeBus(bus: I2CBus): boolean;
  /** Called with the whole wiring before a changed rig is driven, so that virtual chips can be fitted. */
  fit?(wiring: BoardWiring): void;
}
