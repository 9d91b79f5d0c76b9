/**
 * What a program that drives any mix of parts, such as Glowbus's runner, may ask of drivers and banks.
 * The classes document each member. open.ts makes objects of these types.
 */
import type { Blink, BlinkWish } from "./common/blink.js";
import type { Driver } from "./common/driver.js";
import type { Mode } from "./constant-current/driver.js";
import type { FaultMasks } from "./constant-current/faults.js";
import type { ConstantCurrentPart } from "./constant-current/part.js";
import type { GradationWish } from "./gradation/groups.js";

export type { ConstantCurrentPart, Driver, FaultMasks };

/** The constant-current chips of one bus. */
export interface ChipBank {
  readonly registers: Uint8Array;
  readonly readable: boolean;
  readonly needsFlush: boolean;
  readonly bytesSent: number;
  flush(): void;
  flushInBackground(): number;
  finishSending(): void;
  close(): void;
}

/** A bank whose chips are read all at once. */
export interface ChipChain extends ChipBank {
  readonly broken: boolean;
  readonly refreshLength: number;
  declareLength(length: number): void;
  measureLength(): number;
  readStatus(): Uint8Array;
  refresh(count: number): boolean;
}

export interface GradationControl {
  start(group: number, channels: readonly number[], wish: GradationWish): unknown;
  stop(group: number): void;
  release(channels: readonly number[]): void;
}

/** A chip that regulates each channel's current, and dims it. */
export interface DimmingDriver extends Driver {
  readonly part: ConstantCurrentPart;
  readonly bank: ChipBank;
  readonly pwmOffset: number;
  readonly irefOffset: number;
  readonly maxIref: number;
  readonly maxMicroamps: number;
  readonly groupAvailable: boolean;
  readonly outputsEnabled: boolean;
  /** Only on a part that has gradation. */
  readonly gradation?: GradationControl;
  setLevel(channel: number, level: number): void;
  getLevel(channel: number): number;
  setCurrent(channel: number, microamps: number): number;
  getCurrent(channel: number): number;
  setModes(channels: number, mode: Mode): void;
  litChannels(among: number): number;
  getMode(channel: number): Mode;
  setUnused(channel: number): void;
  blinkGroup(wish: BlinkWish): Blink;
  sendFirst(): void;
  snapshotCurrent(): () => number;
  judgeableChannels(among?: number): number;
  readFaultMasks(among?: number): FaultMasks;
  clearFaults(): void;
  /** Only on a part that finds faults in a test. */
  runFaultTest?(): FaultMasks;
}

/** A chip whose pins are on, off, blinking or inputs. */
export interface SwitchingDriver extends Driver {
  readonly needsFlush: boolean;
  configure(settings: { inputs: number }): void;
  setMask(on: number): void;
  blink(pins: readonly number[], wish: BlinkWish): Blink;
  dim(pins: readonly number[], duty: number): Blink;
  readInputs(among: number): number;
}
