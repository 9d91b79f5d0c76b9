/** A host in real time, with virtual chips and a folder for storage. */
import { createHash } from "node:crypto";
import type { Clock, Host } from "../../system/host.js";
import { VirtualBoard } from "../virtual/board.js";
import { VirtualSystem } from "../virtual/system.js";
import { anyBoard } from "../../cli/boards/pinouts.js";
import type { StreamPort } from "./stream-port.js";
import { FileStorage } from "./storage.js";

class RealClock implements Clock {
  onWake?: () => void;
  readonly #startMs = performance.now();
  readonly #sleeper = new Int32Array(new SharedArrayBuffer(4));
  #timer?: NodeJS.Timeout;

  /** Since power-up, with a fraction. */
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

  /** OLA takes two boards with one number for the same, and remembers its patches by number. */
  constructor(address: string) {
    super();
    this.serialNumber = createHash("sha256").update(address).digest().readUInt32LE();
  }
}

export class DesktopHost implements Host {
  readonly clock = new RealClock();
  readonly board = new VirtualBoard({
    now: () => this.clock.now(),
    delay: (ms) => this.clock.delay(ms),
    pinout: anyBoard,
  });
  readonly simulator = this.board.simulator;
  readonly system: DesktopSystem;
  readonly storage: FileStorage;

  constructor(
    readonly serial: StreamPort,
    storeFolder: string,
    readonly builtInShow?: Uint8Array,
  ) {
    this.system = new DesktopSystem(serial.address);
    this.storage = new FileStorage(storeFolder);
  }
}
