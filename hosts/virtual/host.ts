/** A whole host in memory and in virtual time. */
import type { Storage } from "../../console/ports.js";
import type { Pinout } from "../../runner/board.js";
import type { Host } from "../../system/host.js";
import { VirtualBoard } from "./board.js";
import { MemoryFlash } from "./clip-flash.js";
import { VirtualClock } from "./clock.js";
import { MemorySerial } from "./serial.js";
import { MemoryStorage } from "./storage.js";
import { VirtualSystem } from "./system.js";
import { asUtf8Bytes } from "./utf8.js";

export interface VirtualHostOptions<S extends Storage = MemoryStorage> {
  /** The built-in show. */
  readonly show?: string | Uint8Array;
  readonly human?: boolean;
  /** What `clock.ticks()` gives at power-up. */
  readonly startTicks?: number;
  /** How late each timer fires. */
  readonly lateMs?: number;
  /** Pass an earlier host's storage to power up again with what it saved. */
  readonly storage?: S;
  /** The same for its clips. */
  readonly clipFlash?: MemoryFlash;
  readonly pinout?: Pinout;
}

export interface VirtualHost<S extends Storage = MemoryStorage> extends Host {
  readonly board: VirtualBoard;
  readonly clock: VirtualClock;
  readonly serial: MemorySerial;
  readonly storage: S | MemoryStorage;
  openClipFlash(): MemoryFlash;
  readonly system: VirtualSystem;
  readonly simulator: VirtualBoard["simulator"];
}

export function createVirtualHost<S extends Storage = MemoryStorage>(
  options: VirtualHostOptions<S> = {},
): VirtualHost<S> {
  const clock = new VirtualClock(options.startTicks, options.lateMs);
  const board = new VirtualBoard({
    now: () => clock.nowMs,
    delay: (ms) => clock.delay(ms),
    pinout: options.pinout,
  });
  let { clipFlash } = options;
  return {
    board,
    clock,
    serial: new MemorySerial(options.human),
    storage: options.storage ?? new MemoryStorage(),
    openClipFlash: () => (clipFlash ??= new MemoryFlash()),
    system: new VirtualSystem(),
    builtInShow: options.show === undefined ? undefined : asUtf8Bytes(options.show),
    simulator: board.simulator,
  };
}
