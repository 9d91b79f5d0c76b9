/** An app that runs on the emulated Pico and calls its host directly, so that the host is tested alone. */
import { createHost } from "glowbus/host";
import { builtInCases } from "./built-ins.js";

const { board, clock, serial, storage, system, builtInShow } = createHost();
const WIRES = { name: "wires", kind: "i2c", hz: 400_000 };
const CHAIN = { name: "chain", kind: "spi", hz: 10_000_000 };
const inbox = new Uint8Array(1024);
let line = "";
let sink;
let hoard;
let i2cHz = WIRES.hz;

function say(text) {
  const bytes = new Uint8Array(ArrayBuffer.fromString(`${text}\n`));
  serial.write(bytes, 0, bytes.length);
}

function withDevice(address, use) {
  const options = board.i2c({ ...WIRES, hz: i2cHz });
  const device = new options.io({ ...options, address });
  try {
    return use(device);
  } finally {
    device.close();
  }
}

/** Keeps things of one kind for as long as the host says that there is room, and returns their count. */
function fillMemory(make) {
  let count = 0;
  while (system.freeBytes(false) > 1024 || system.freeBytes(true) > 1024) {
    hoard = { next: hoard, kept: make() };
    count++;
  }
  return count;
}

/** Ways to crash, which run from the timer so that nothing catches them. */
const crashes = [
  () => {
    for (;;) hoard = { next: hoard, kept: new ArrayBuffer(900) };
  },
  function recurse() {
    return 1 + recurse();
  },
  () => {
    throw new Error("nobody catches this");
  },
  // XS builds the text of JSON in the C heap.
  () => JSON.stringify(".".repeat(70_000)),
  // Each call from a built-in back into JavaScript takes C stack.
  function recurseThroughC() {
    return [0].map(recurseThroughC);
  },
];

const commands = {
  name: () => system.name,
  cause: () => system.restartCause,
  crash(index) {
    clock.onWake = crashes[index];
    clock.wakeAfter(5);
  },
  builtIn: (index) => JSON.stringify(Object.values(builtInCases)[index]()),
  hz: (hz) => (i2cHz = hz),
  /** Reads `count` registers with a repeated START. */
  registers: (address, first, count) =>
    withDevice(address, (device) => {
      device.write(Uint8Array.of(first), false);
      return new Uint8Array(device.read(count)).join();
    }),
  /** Writes a byte with no STOP, and then these to another address. */
  interrupt: (kept, address, ...bytes) =>
    withDevice(kept, (first) =>
      withDevice(address, (second) => {
        first.write(Uint8Array.of(0), false);
        second.write(Uint8Array.from(bytes));
      }),
    ),
  input: (pin) => void new board.Digital({ pin, mode: board.Digital.Input }),
  ticks: () => clock.ticks(),
  show: () => String.fromArrayBuffer(builtInShow.slice().buffer),
  starts: (count) => (system.failedStarts = count ?? system.failedStarts),
  reboot: () => system.reboot(),
  feed: () => system.feedWatchdog(),
  free: () => system.freeBytes(true),
  objects: () => fillMemory(() => ({ a: 1, b: 2, c: 3, d: 4, e: 5, f: 6 })),
  buffers: () => fillMemory(() => new ArrayBuffer(900)),
  forget: () => (hoard = undefined),
  write: (address, ...bytes) => withDevice(address, (device) => void device.write(Uint8Array.from(bytes))),
  unjam: () => board.freeBus(WIRES),
  low: (pin) => void new board.Digital({ pin, mode: board.Digital.Output, initialValue: 0 }),
  spi() {
    const options = board.spi(CHAIN);
    new options.io(options);
  },
  /** Every 10 ms, holds pin 2 high for `workMs`. */
  frames(workMs) {
    const pin = new board.Digital({ pin: 2, mode: board.Digital.Output });
    let due = clock.ticks() + 10;
    clock.onWake = () => {
      pin.write(1);
      board.delay(workMs);
      pin.write(0);
      due += 10;
      clock.wakeAfter(Math.max(1, due - clock.ticks()));
    };
    clock.wakeAfter(10);
  },
  /** Takes the next `count` bytes in bulk, and reports a checksum of them if `checked`. */
  sink: (count, checked) => void (sink = { left: count, checked, sum: 0 }),
  /** Writes `kilobytes` to the port, and returns how many bytes it took. */
  flood(kilobytes) {
    let taken = 0;
    for (let i = 0; i < kilobytes; i++) taken += serial.write(inbox.fill(0x2e), 0, inbox.length);
    system.failedStarts = taken;
  },
  /** Writes a file of `kilobytes` that all hold `byte`. */
  create(name, kilobytes, byte) {
    const file = storage.create(`file${name}`);
    for (let i = 0; i < kilobytes; i++) file.write(inbox.fill(byte));
    file.close();
  },
  /** Writes smaller and smaller files until not one more block fits. */
  crowd() {
    for (let name = 100, kilobytes = 64; kilobytes >= 1; name++) {
      try {
        commands.create(name, kilobytes, 0);
      } catch {
        storage.remove(`file${name}`);
        kilobytes >>= 2;
      }
    }
  },
  size: (name) => storage.size(`file${name}`),
  read: (name, position) => `${storage.read(`file${name}`, position, inbox)} ${inbox[0]}`,
  rename: (from, to) => storage.rename(`file${from}`, `file${to}`),
  remove: (name) => storage.remove(`file${name}`),
};

function execute(text) {
  const [verb, ...values] = text.split(" ");
  try {
    say(`${commands[verb](...values.map(Number))}\nok`);
  } catch (error) {
    say(`error: ${error.message}`);
  }
}

function drain() {
  const count = serial.read(inbox, 0, Math.min(inbox.length, sink.left));
  if (sink.checked) for (let i = 0; i < count; i++) sink.sum = (sink.sum * 31 + inbox[i]) & 0xffffff;
  sink.left -= count;
  if (sink.left > 0) return count > 0;
  say(`sum ${sink.sum}`);
  sink = undefined;
  return true;
}

function readCharacter() {
  if (serial.read(inbox, 0, 1) === 0) return false;
  if (inbox[0] !== 13) line += String.fromCharCode(inbox[0]);
  else {
    execute(line);
    line = "";
  }
  return true;
}

serial.onReadable = () => {
  while (sink ? drain() : readCharacter());
};
say(`started at ${clock.ticks()}`);
