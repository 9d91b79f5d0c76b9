import assert from "node:assert/strict";
import { register } from "node:module";
import { test } from "node:test";
import { start } from "../../../main.js";
import { assertNoViolations, gives, scenes, tour, tourWiring } from "../../support/tour.js";
import { natives, powerUp, World } from "./stand-ins.js";

register("./resolve.js", import.meta.url);
Object.assign(globalThis, { native: (name) => natives[name] });
const { createHost } = await import("../../../hosts/esp32/host.js");

const chain = { name: "chain", kind: "spi", hz: 10_000_000 };

/** A host with the tour's chips on its buses, and no firmware running. */
function bareHost() {
  const world = powerUp(new World(""));
  world.board.fit(tourWiring);
  world.nowMs = 20;
  return { world, board: createHost().board };
}

function boot({ startTicks = 0, files = new Map(), show = tour } = {}) {
  const world = powerUp(new World(show, startTicks));
  world.files = files;
  world.board.fit(tourWiring);
  // An ESP32 takes longer than this to reach the app, and the chips are awake by then.
  world.nowMs = 20;
  const host = createHost();
  start(host);
  return { world, host };
}

function reaches(world, done, limitMs) {
  for (let ms = 0; ms < limitMs && !done(world.board); ms += 10) world.advance(10);
  return done(world.board);
}

function command(world, line) {
  world.sent = "";
  world.type(`${line}\r`);
  world.advance(100);
  return world.sent;
}

test("the tour plays through the SDK's classes on one timer, across the wrap of the ticks", () => {
  const { world } = boot({ startTicks: 2 ** 31 - 3000 });
  for (const [name, shown] of Object.entries(scenes)) assert.ok(reaches(world, shown, 9000), name);
  assert.equal(world.timersMade, 1);
  assert.ok(world.nowMs - world.fedMs <= 1000);
  assertNoViolations(world.board);
});

test("a line typed on the UART gets its reply and lights its LED", () => {
  const { world } = boot();
  assert.match(command(world, "set far.3 on"), /\nok\r\n/);
  assert.ok(gives(world.board, "far.3", 15) && gives(world.board, "near.3", 0));
});

test("a saved show starts after a power cycle, also when it replaced a longer one", () => {
  const { world } = boot();
  for (const line of ["save", "stop", "remove cycle", "play day", "save"])
    assert.match(command(world, line), /\nok/);
  assert.ok(reaches(boot({ files: world.files }).world, scenes.day, 200));
});

test("a save that the store silently cuts short is an error that keeps the old show", () => {
  const { world } = boot();
  command(world, "play day");
  command(world, "save");
  const used = [...world.files.values()].reduce((sum, { length }) => sum + length, 0);
  world.files.set("/filler", Buffer.alloc(64 * 1024 - used - 10));
  command(world, "play night");
  assert.match(command(world, "save"), /error: .*full/);
  assert.ok(reaches(boot({ files: world.files }).world, scenes.day, 200));
});

test("a stuck bus is freed, and the chips show the frame again within a second", () => {
  const { world } = boot();
  world.advance(100);
  world.board.simulator.jam("wires");
  command(world, "set sign.0 on");
  assert.ok(reaches(world, (board) => gives(board, "sign.0", 20), 900));
});

test("an I2C time-out fits a burst of every register of a PCA9956B, and little more", () => {
  const { board } = boot().host;
  for (const hz of [10_000, 100_000, 400_000]) {
    // The address, the control byte and registers 00h to 46h, at 9 clocks each.
    const burstMs = ((2 + 0x47) * 9 * 1000) / hz;
    const { timeout } = board.i2c({ name: "wires", kind: "i2c", hz });
    assert.ok(timeout > burstMs + 1 && timeout < 2 * burstMs + 3, `${timeout} ms at ${hz} Hz`);
  }
});

test("a chain with no wire back is opened with no input pin at all", () => {
  assert.ok(!("in" in boot().host.board.spi({ name: "chain", kind: "spi", hz: 1e6, in: "none" })));
});

test("a wait is never shorter than asked, wherever in a tick it starts", () => {
  const { world, board } = bareHost();
  for (const startMs of [100, 200.5, 300.999]) {
    for (const ms of [0.5, 1, 2]) {
      world.nowMs = startMs;
      board.delay(ms);
      const waitedMs = world.nowMs - startMs;
      assert.ok(waitedMs >= ms && waitedMs <= ms + 2, `${waitedMs} ms for ${ms}`);
    }
  }
});

test("the select line is high from the start, and low only from a write to its flush", () => {
  const { world, board } = bareHost();
  const options = board.spi(chain);
  const spi = new options.io(options);
  assert.deepEqual(world.selectLevels, [1]);
  const frame = Uint8Array.of(0xff, 0xff, 0xff, 0xff);
  spi.write(frame);
  spi.flush(false);
  assert.deepEqual(world.selectLevels, [1, 0]);
  spi.flush(true);
  assert.deepEqual(world.selectLevels, [1, 0, 1]);
  assert.deepEqual([...frame], [0xff, 0xff, 0xff, 0xff], "a write must leave its bytes alone");
});

test("a chain that is closed, or that fails to open, leaves its select pin free", () => {
  const options = bareHost().board.spi(chain);
  assert.throws(() => new options.io({ ...options, port: 7 }), /invalid port/);
  new options.io(options).close();
  assert.doesNotThrow(() => new options.io(options));
});

test("no bus runs faster than the show says, nor I2C above 400 kHz", () => {
  const show = tour.replace("hz=10MHz", "hz=15MHz");
  for (const [asked, mostHz] of [
    ["hz=390kHz", 390_000],
    ["hz=123kHz", 123_000],
  ] as const) {
    const { world } = boot({ show: show.replace("hz=400kHz", asked) });
    assert.ok(reaches(world, scenes.dawn, 2000));
    const { hz } = world.board.bus("wires");
    assert.ok(hz <= mostHz && hz > 0.99 * mostHz, `${hz} Hz`);
    assert.equal(Math.round(world.board.bus("chain").hz), 13_333_333);
  }
  assert.equal(bareHost().board.i2c({ name: "wires", kind: "i2c", hz: 1_000_000 }).hz, 400_000);
});

test("every register read has a repeated start, which only the SDK's writeRead gives", () => {
  const { world } = boot();
  let reads = 0;
  world.board.onTransfer = ({ direction }) => (reads += direction === "r" ? 1 : 0);
  world.advance(3000);
  assert.ok(reads > 0);
  assert.equal(world.readsAfterStop, 0);
});
