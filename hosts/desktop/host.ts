/** A host in real time, with virtual chips and a folder for storage. */
import { createHash } from "node:crypto";
import type { Pinout } from "../../runner/board.js";
import type { Clock, Host } from "../../system/host.js";
import { VirtualBoard } from "../virtual/board.js";
import { VirtualSystem } from "../virtual/system.js";
import type { StreamPort } from "./stream-port.js";
import { FileFlash } from "./file-flash.js";
import { FolderStorage } from "./folder-storage.js";

class RealClock implements Clock {
  onWake?: () => void;
  readonly #startMs = performance.now();
  readonly #sleeper = new Int32Array(new SharedArrayBuffer(4));
  #timer?: NodeJS.Timeout;

  /** The milliseconds since power-up, with a fraction. */
  now(): number {
    return performance.now() - this.#startMs;
  }

  ticks(): number {
    return Math.floor(this.now());
  }

  wakeAfter(ms: number): void {
    this.stop();
    this.#timer = setTimeout(() => this.onWake?.(), ms);
  }

  /** Blocks for at least this long: the models hold drivers to the data sheets' times. */
  delay(ms: number): void {
    const endMs = this.now() + ms;
    while (this.now() < endMs) Atomics.wait(this.#sleeper, 0, 0, endMs - this.now());
  }

  stop(): void {
    clearTimeout(this.#timer);
  }
}

class DesktopSystem extends VirtualSystem {
  override name = "desktop";
  readonly serialNumber: number;

  /** The number comes from the port's address, because OLA tells boards apart, and keeps their patches, by it. */
  constructor(address: string) {
    super();
    this.serialNumber = createHash("sha256").update(address).digest().readUInt32LE();
  }
}

export class DesktopHost implements Host {
  readonly clock = new RealClock();
  readonly board: VirtualBoard;
  readonly simulator: VirtualBoard["simulator"];
  readonly system: DesktopSystem;
  readonly storage: FolderStorage;

  constructor(
    readonly serial: StreamPort,
    storeFolder: string,
    readonly builtInShow?: Uint8Array,
    pinout?: Pinout,
  ) {
    const { clock } = this;
    this.board = new VirtualBoard({ now: () => clock.now(), delay: (ms) => clock.delay(ms), pinout });
    this.simulator = this.board.simulator;
    this.system = new DesktopSystem(serial.address);
    this.storage = new FolderStorage(storeFolder);
  }

  openClipFlash(): FileFlash {
    return new FileFlash(this.storage.folder);
  }
}
