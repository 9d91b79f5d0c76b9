/** The SDK's modules as they behave on an ESP32, with the chip models behind them, and the host's C functions. */
import { VirtualBoard } from "../../../hosts/virtual/board.js";

const SPI_HOSTS = [1, 2];
const SELECT_PIN = 5;
const PERIPHERAL_HZ = 80e6;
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
  /** Each level that the chain's select line has been given. */
  selectLevels: number[] = [];
  readsAfterStop = 0;
  /** The open background senders, by number. */
  senders: ({ isSPI: boolean; hz: number; failed: Set<number> } | undefined)[] = [];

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
  // It ends at a tick, of which the first can come at once.
  delay: (ms) => (world.nowMs = Math.max(world.nowMs, Math.floor(world.nowMs) + Math.trunc(ms))),
};

export const Digital = new Proxy(Object, {
  get: (_, mode) => world.board.Digital[mode],
  construct(_, [options]) {
    const pin = new world.board.Digital(options);
    if (options.pin !== SELECT_PIN) return pin;
    driveSelect(options.initialValue ?? 0);
    return { write: driveSelect, close: () => pin.close() };
  },
});

/** For the modules that no test here opens. peripherals.test.ts has the real ones. */
export function OnlyInQemu() {
  throw new Error("this module has no stand-in");
}

export const System = { info: () => ({ total: STORE_BYTES }) };

function driveSelect(level) {
  world.selectLevels.push(level);
  if (level) world.board.spiBus("chain").deselect();
  else world.board.spiBus("chain").select();
}

/** The clock is rounded up to whole halves of a period. */
const resultingI2CHz = (hz) => PERIPHERAL_HZ / (2 * Math.floor(PERIPHERAL_HZ / hz / 2));

/** Every call ends with a STOP, whatever the caller asks. */
export class I2C {
  #bus = world.board.i2cBus("wires");
  #address;
  #timeoutMs;

  constructor({ data, clock, hz, address, timeout = 400 }) {
    if (data !== 21 || clock !== 22 || !(hz > 0)) throw new RangeError("nothing is wired that way");
    world.claim(`address ${address}`);
    [this.#address, this.#timeoutMs] = [address, timeout];
    this.#bus.hz = resultingI2CHz(hz);
  }

  write(bytes) {
    const acknowledged = this.#transfer(() => this.#send(bytes));
    if (bytes.length === 0) return acknowledged ? undefined : 1;
    if (!acknowledged) throw new Error("write failed");
  }

  read(into) {
    world.readsAfterStop++;
    if (!this.#transfer(() => this.#receive(into))) throw new Error("read failed");
    return into.length;
  }

  /** The only call that makes a repeated start. */
  writeRead(bytes, into) {
    if (!this.#transfer(() => this.#send(bytes) && this.#receive(into))) throw new Error("writeRead failed");
    return into.length;
  }

  close() {
    world.open.delete(`address ${this.#address}`);
  }

  #send(bytes) {
    return this.#bus.start(this.#address, false) && bytes.every((byte) => this.#bus.write(byte));
  }

  #receive(into) {
    if (!this.#bus.start(this.#address, true)) return false;
    into.set(into.map(() => this.#bus.read()));
    return true;
  }

  #transfer(body) {
    if (this.#bus.jammed) world.nowMs += this.#timeoutMs;
    const acknowledged = body();
    this.#bus.stop();
    return acknowledged;
  }
}

/**
 * A select pin is low from construction, and `flush(true)` raises it only after a transfer. The clock is the
 * nearest that a divider gives, which may be the faster one.
 */
export class SPI {
  #bus = world.board.spiBus("chain");
  #hasSelect;
  #transferred = false;

  constructor(options) {
    const { clock, out, select = SELECT_PIN, port, hz, active = 0, mode = 0 } = options;
    if (!SPI_HOSTS.includes(port)) throw new RangeError("invalid port");
    if ("in" in options && options.in !== 19) throw new RangeError("invalid pin");
    if (`${[clock, out, select, active, mode]}` !== "18,23,5,0,0") throw new RangeError("not wired that way");
    world.claim("the SPI controller");
    const [faster, slower] = [Math.floor, Math.ceil].map(
      (round) => PERIPHERAL_HZ / round(PERIPHERAL_HZ / hz),
    );
    this.#bus.hz = faster - hz < hz - slower ? faster : slower;
    this.#hasSelect = "select" in options;
    if (this.#hasSelect) driveSelect(0);
  }

  /** The real one mostly works, but sooner or later it never returns. */
  write() {
    throw new Error("the SDK's task has missed the end of this transfer");
  }

  transfer(bytes) {
    if (bytes.length > 1024) throw new RangeError("more than the DMA takes");
    if (this.#hasSelect && !this.#transferred) driveSelect(0);
    this.#transferred = true;
    bytes.set(bytes.map((byte) => this.#bus.exchange(byte)));
  }

  flush(deselect) {
    if (!deselect || !this.#transferred) return;
    this.#transferred = false;
    if (this.#hasSelect) driveSelect(1);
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

/** A batch takes no time here. The real senders are C, which background.test.ts runs in QEMU. */
const senderNatives = {
  glowbus_sender_open(isSPI, clockPin, otherPin, hz) {
    if (`${[clockPin, otherPin]}` !== (isSPI ? "18,5" : "22,21")) throw new RangeError("not wired that way");
    return world.senders.push({ isSPI, hz, failed: new Set() }) - 1;
  },
  glowbus_sender_send(batch, length, number) {
    const { isSPI, hz, failed } = world.senders[number]!;
    if (!isSPI) world.board.i2cBus("wires").hz = resultingI2CHz(hz);
    for (let at = 0; at < length; at += 2 + batch[at + 1]) {
      const [address, bytes] = [batch[at], batch.subarray(at + 2, at + 2 + batch[at + 1])];
      if (isSPI) sendToChain(bytes);
      else if (!failed.has(address) && !sendToAddress(address, bytes)) failed.add(address);
    }
    return 1;
  },
  glowbus_sender_finish() {},
  glowbus_sender_take_failure(number) {
    const { failed } = world.senders[number]!;
    const [address = -1] = failed;
    failed.delete(address);
    return address;
  },
  glowbus_sender_close: (number) => (world.senders[number] = undefined),
};

function sendToChain(bytes) {
  driveSelect(0);
  for (const byte of bytes) world.board.spiBus("chain").exchange(byte);
  driveSelect(1);
}

function sendToAddress(address, bytes) {
  const bus = world.board.i2cBus("wires");
  const acknowledged = bus.start(address, false) && bytes.every((byte) => bus.write(byte));
  bus.stop();
  return acknowledged;
}

export const natives = {
  ...senderNatives,
  glowbus_esp32_variant: () => "esp32",
  glowbus_restart_cause: () => undefined,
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
