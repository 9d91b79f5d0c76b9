/** How much of the heap must stay free, so that nothing that a board has accepted can exhaust it later. */
import type { System } from "../console/ports.js";
import type { MemoryBudget, RigSize } from "../runner/index.js";

/**
 * Kept free at all times for what is never asked for: reading a line, a slice of a reply, the port's queues, and the
 * small objects of steps and fades. The bytes for each channel are the snapshots of the stream and of the overrides.
 */
const PLAYING_RESERVE = Object.freeze({ bytes: 12 * 1024, bytesPerChannel: 8 });
/** Definitions leave more, so that a full board can still play, fade and take a `set`. */
const DEFINING_RESERVE = Object.freeze({ bytes: 16 * 1024, bytesPerChannel: 16 });
/** The show to start with may take this much more, since a saved one must load even if a new release needs a little more memory itself. */
const STARTING_ALLOWANCE_BYTES = 6 * 1024;
/** What a chip's driver will take once it is opened. Its share of the frame buffers fits in the reserve. */
const BYTES_PER_DRIVER = 640;

/**
 * An open driver's memory is part objects and part buffers, so it lowers the free memory by less than a driver that is
 * still to be opened is charged. Definitions leave the difference free, or a show that was typed might not load again.
 */
const RELOADING_BYTES_PER_DRIVER = 340;

export class MemoryPolicy implements MemoryBudget {
  /** What drives the LEDs now. A draft needs memory beside it. */
  running: { readonly drivenChips: number; readonly showState: { readonly rig: RigSize } } | undefined;
  /** True while the show to start with is loaded. */
  starting = false;
  readonly #system: Pick<System, "freeBytes">;

  constructor(system: Pick<System, "freeBytes">) {
    this.#system = system;
  }

  hasRoomToDefine(rig: RigSize, bytes: number): boolean {
    const { running } = this;
    const reloading = rig === running?.showState.rig ? running.drivenChips * RELOADING_BYTES_PER_DRIVER : 0;
    return this.#hasRoom(rig, bytes + reloading, DEFINING_RESERVE);
  }

  hasRoomToPlay(rig: RigSize, bytes: number): boolean {
    return this.#hasRoom(rig, bytes, PLAYING_RESERVE);
  }

  #hasRoom(rig: RigSize, bytes: number, reserve: { bytes: number; bytesPerChannel: number }): boolean {
    const { running } = this;
    const channels = Math.max(rig.channelCount, running?.showState.rig.channelCount ?? 0);
    const unopenedDrivers = Math.max(0, rig.chipCount - (running?.drivenChips ?? 0));
    let needed =
      bytes + reserve.bytes + channels * reserve.bytesPerChannel + unopenedDrivers * BYTES_PER_DRIVER;
    if (this.starting) needed -= STARTING_ALLOWANCE_BYTES;
    // Collecting the garbage takes milliseconds, so it is done only when the quick count falls short.
    return this.#system.freeBytes(false) >= needed || this.#system.freeBytes(true) >= needed;
  }
}
