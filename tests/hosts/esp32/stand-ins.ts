/** The SDK's modules as they behave on an ESP32, with the chip models behind them, and the host's C functions. */
import { VirtualBoard } from "../../../hosts/virtual/board.js";

const SPI_HOSTS = [1, 2];
const STORE_BYTES = 64 * 1024;

/** Everything outside the JavaScript heap. */
export class World {
  nowMs = 0;
  readonly board = new VirtualBoard({ now: () => this.nowMs, delay: (ms) => (this.nowMs += ms) });
  timers = new Set<{ dueMs: number; repeatMs: number; callback(timer: unknown): void }>();
  timersMade = 0;
  files = new Map<string, Buffer>();
  open = new Set<string>();
  port;
  received = Buffer.alloc(0);
  sent = "";
  failedStarts = 0;
  fedMs = 0;

  constructor(
    readonly show: string,
    readonly startTicks = 0,
  ) {}

  advance(ms: number): void {
    const endMs = this.nowMs + ms;
    for (;;) {
      const [timer] = [...this.timers].sort((a, b) => a.dueMs - b.dueMs);
      if (!timer || timer.dueMs > endMs) break;
      this.nowMs = Math.max(this.nowMs, timer.dueMs);
      // Missed ticks are made up, and a timer with no repeat interval is deleted.
      timer.dueMs += timer.repeatMs;
      timer.callback(timer);
      if (timer.repeatMs === 0) this.timers.delete(timer);
    }
    this.nowMs = Math.max(this.nowMs, endMs);
  }

  type(text: string): void {
    this.received = Buffer.concat([this.received, Buffer.from(text)]);
    this.port.onReadable();
  }

  claim(what: string): void {
    if (this.open.has(what)) throw new RangeError(`${what} in use`);
    this.open.add(what);
  }
}

let world: World;
export const powerUp = (next: World) => (world = next);

export const config = {
  show: "start.show",
  kernel: "typescript",
  baud: 115200,
  pins: {},
  file: { root: "/" },
};

export function Resource() {
  return new TextEncoder().encode(world.show).buffer;
}

export const Time = {
  get ticks() {
    return (world.startTicks + Math.floor(world.nowMs)) | 0;
  },
};

export const Timer = {
  repeat(callback, ms) {
    const timer = { dueMs: world.nowMs + ms, repeatMs: ms, callback };
    world.timersMade++;
    world.timers.add(timer);
    return timer;
  },
  schedule(timer, ms = Infinity, repeatMs = ms === Infinity ? -1 : 0) {
    if (!world.timers.has(timer)) throw new SyntaxError("invalid timer");
    Object.assign(timer, { dueMs: world.nowMs + ms, repeatMs });
  },
  delay: (ms) => (world.nowMs += Math.trunc(ms)),
};

export const Digital = new Proxy(Object, {
  get: (_, mode) => world.board.Digital[mode],
  construct: (_, [options]) => new world.board.Digital(options),
});

/** Every transfer ends with a STOP, whatever the caller asks. */
export class I2C {
  #bus = world.board.i2cBus("wires");
  #address;
  #timeoutMs;

  constructor({ data, clock, hz, address, timeout = 400 }) {
    if (data !== 21 || clock !== 22 || !(hz > 0)) throw new RangeError("nothing is wired that way");
    world.claim(`address ${address}`);
    [this.#address, this.#timeoutMs, this.#bus.hz] = [address, timeout, hz];
  }

  write(bytes) {
    const acknowledged = this.#transfer(false, () => bytes.every((byte) => this.#bus.write(byte)));
    if (bytes.length === 0) return acknowledged ? undefined : 1;
    if (!acknowledged) throw new Error("write failed");
  }

  read(into) {
    const fill = () => into.forEach((_, index) => (into[index] = this.#bus.read())) ?? true;
    if (!this.#transfer(true, fill)) throw new Error("read failed");
    return into.length;
  }

  close() {
    world.open.delete(`address ${this.#address}`);
  }

  #transfer(read, body) {
    if (this.#bus.jammed) world.nowMs += this.#timeoutMs;
    const acknowledged = this.#bus.start(this.#address, read) && body();
    this.#bus.stop();
    return acknowledged;
  }
}

/** The chain is selected from construction, and by each transfer, until `flush(true)`. */
export class SPI {
  #bus = world.board.spiBus("chain");

  constructor(options) {
    const { clock, out, select, port, hz, active = 0, mode = 0 } = options;
    if (!SPI_HOSTS.includes(port)) throw new RangeError("invalid port");
    if ("in" in options && options.in !== 19) throw new RangeError("invalid pin");
    if (`${[clock, out, select, active, mode]}` !== "18,23,5,0,0") throw new RangeError("not wired that way");
    world.claim("the SPI controller");
    this.#bus.hz = hz;
    this.#bus.select();
  }

  write(bytes) {
    this.#bus.select();
    for (const byte of bytes) this.#bus.exchange(byte);
  }

  transfer(bytes) {
    if (bytes.length > 1024) throw new RangeError("unsupported byteLength");
    this.#bus.select();
    bytes.set(bytes.map((byte) => this.#bus.exchange(byte)));
  }

  flush(deselect) {
    if (deselect) this.#bus.deselect();
  }

  close() {
    world.open.delete("the SPI controller");
  }
}

/** Opening does not truncate, a read at the end throws, and `close` says nothing when it has no room. */
export class File {
  position = 0;
  #path;
  #bytes;

  constructor(path, write = false) {
    if (write && !world.files.has(path)) world.files.set(path, Buffer.alloc(0));
    if (!world.files.has(path)) throw new Error("LFS_ERR: -2");
    [this.#path, this.#bytes] = [path, world.files.get(path)];
  }

  get length() {
    return this.#bytes.length;
  }

  read(_type, count) {
    if (this.position >= this.length) throw new Error("read past end of file");
    return Uint8Array.from(this.#bytes.subarray(this.position, (this.position += count))).buffer;
  }

  write(buffer) {
    const bytes = new Uint8Array(buffer);
    const before = this.#bytes.subarray(0, this.position);
    this.#bytes = Buffer.concat([before, bytes, this.#bytes.subarray((this.position += bytes.length))]);
  }

  close() {
    const used = [...world.files].reduce(
      (sum, [path, { length }]) => sum + (path === this.#path ? 0 : length),
      0,
    );
    if (used + this.length <= STORE_BYTES) world.files.set(this.#path, this.#bytes);
  }

  static exists = (path) => world.files.has(path);
  static delete = (path) => world.files.delete(path);

  static rename(path, name) {
    if (world.files.has(path)) world.files.set(`/${name}`, world.files.get(path)!);
    return world.files.delete(path);
  }
}

export const natives = {
  glowbus_serial_open() {
    world.port = this;
  },
  glowbus_serial_waiting: () => false,
  glowbus_serial_read(into, from, to) {
    const count = world.received.copy(into, from, 0, to - from);
    world.received = world.received.subarray(count);
    return count;
  },
  glowbus_serial_write(bytes, from, to) {
    world.sent += Buffer.from(bytes.subarray(from, to));
    return to - from;
  },
  glowbus_serial_number: () => 0x1234abcd,
  glowbus_get_failed_starts: () => world.failedStarts,
  glowbus_set_failed_starts: (count) => (world.failedStarts = count),
  glowbus_used_bytes: () => 40_000,
  glowbus_free_bytes: () => 60_000,
  glowbus_feed_watchdog: () => (world.fedMs = world.nowMs),
  glowbus_free_bus: (data, clock) => data === 21 && clock === 22 && world.board.freeBus({ name: "wires" }),
};
