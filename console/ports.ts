/** What the console needs from a host. */
import type { ClipSpec } from "../runner/index.js";

/** A serial port. Neither direction ever blocks. */
export interface SerialPort {
  /** Whether the console starts with echo and editing, as on a board, or plain, as on a pipe. */
  readonly human: boolean;
  /** Moves bytes that have arrived into `into[from..to)`, and returns their count. The rest wait in the port. */
  read(into: Uint8Array, from: number, to: number): number;
  /** Sends as much of `bytes[from..to)` as there is room for, and returns that count. */
  write(bytes: Uint8Array, from: number, to: number): number;
  /** Whether bytes have arrived, and `onReadable` will be called as soon as the event loop runs. */
  readonly waiting?: boolean;
  /** The host calls this from its event loop when new bytes have arrived. */
  onReadable?: () => void;
}

/** A few flat files. Every method throws when the medium fails or is full. */
export interface Storage {
  /** Undefined when there is no such file. */
  size(name: string): number | undefined;
  /** Fills `into` from `position`, and returns the count, which is short only at the end of the file. */
  read(name: string, position: number, into: Uint8Array): number;
  /** Starts the file empty. Its content is durable once `close` returns. */
  create(name: string): { write(bytes: Uint8Array): void; close(): void };
  /**
   * Writes over a file that is no longer than `bytes`, in one step. Only a medium on which that wears less than `create`
   * and `rename` needs to have it.
   */
  overwrite?(name: string, bytes: Uint8Array): void;
  /** The size of the flash over which writes are spread. It is left out where writing wears nothing. */
  readonly flashBytes?: number;
  /** Replaces `to` in one step: after a power cut it is the old file or the new one. */
  rename(from: string, to: string): void;
  /** Does nothing when there is no such file. */
  remove(name: string): void;
}

/** The most that is programmed at once. */
export const FLASH_PAGE_BYTES = 256;

/** A region of flash for clips, in sectors of 4 KB. Both methods throw when the medium fails. */
export interface ClipFlash {
  /** The whole region, to be read in place. It shows what is written. */
  readonly bytes: Uint8Array;
  /** Sets all the bits of the sector at that offset. */
  erase(offset: number): void;
  /** Writes a page, or the start of one, in a sector that has been erased. */
  program(offset: number, bytes: Uint8Array): void;
}

/** Where a host has clips. Nothing is called until a clip is used. */
export interface ClipSources {
  /** Without it, no clip can be stored. */
  openClipFlash?(): ClipFlash;
  /** The stored copies that were built into the image. */
  builtInClips?(): Uint8Array[];
  /** On a PC: a stored copy that is made from the file itself. Undefined if there is no such file. */
  clipFromFile?(spec: ClipSpec): Uint8Array | undefined;
}

export interface System {
  /** Such as "pico" or "desktop". */
  readonly name: string;
  /** 32 bits that tell this board from others, for lighting software. */
  readonly serialNumber?: number;
  /** 31 bits that differ at every call and every start. A host without them plays a show the same on every run. */
  entropy?(): number;
  /** How many starts in a row have crashed early. The count outlives a crash or a reboot, but not a power cut. */
  failedStarts: number;
  /** Why the board restarted, as in "the watchdog fired". Undefined after a power-up or a restart that was asked for. */
  readonly restartCause?: string;
  /** The free bytes of the heap. With `collect` it collects garbage first, which is slower but counts them all. */
  freeBytes(collect: boolean): number;
  /** The bytes of the heap in use, garbage included. Only a host whose garbage collection is slow needs to give it. */
  readonly usedBytes?: number;
  /** Called at least once a second. The first call arms the watchdog, which allows 8 s. */
  feedWatchdog(): void;
  reboot(): void;
}

/** The back door of virtual chips. Each method throws a RangeError that says why when it cannot comply. */
export interface Simulator {
  led(chip: string, channel: number, state: "open" | "short" | "mend"): void;
  chip(chip: string, event: "unplug" | "plug" | "brownout" | "overheat" | "cool"): void;
  /** Drives a PCA9552 pin, or a board pin when `chip` is undefined. */
  input(chip: string | undefined, pin: number, high: boolean): void;
  /** Puts a voltage on a board pin, as a share of the converter's range. */
  analogInput?(pin: number, level: number): void;
  /** "drain" is a power cut with a flat battery. */
  clockChip?(event: "unplug" | "plug" | "drain"): void;
  /** Has a device hold SDA low until the bus is clocked free. */
  jam(bus: string): void;
}
