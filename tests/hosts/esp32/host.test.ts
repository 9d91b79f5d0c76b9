import assert from "node:assert/strict";
import { register } from "node:module";
import { test } from "node:test";
import { start } from "../../../main.js";
import { assertNoViolations, gives, scenes, tour, tourWiring } from "../../support/tour.js";
import { natives, powerUp, World } from "./stand-ins.js";

register("./resolve.js", import.meta.url);
Object.assign(globalThis, { native: (name) => natives[name] });
const { createHost } = await import("../../../hosts/esp32/host.js");

function boot({ startTicks = 0, files = new Map() } = {}) {
  const world = powerUp(new World(tour, startTicks));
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
  for (const hz of [10_000, 100_000, 400_000, 1_000_000]) {
    // The address, the control byte and registers 00h to 46h, at 9 clocks each.
    const burstMs = ((2 + 0x47) * 9 * 1000) / hz;
    const { timeout } = board.i2c({ name: "wires", kind: "i2c", hz });
    assert.ok(timeout > burstMs + 1 && timeout < 2 * burstMs + 3, `${timeout} ms at ${hz} Hz`);
  }
});

test("a chain with no wire back is opened with no input pin at all", () => {
  assert.ok(!("in" in boot().host.board.spi({ name: "chain", kind: "spi", hz: 1e6, in: "none" })));
});
