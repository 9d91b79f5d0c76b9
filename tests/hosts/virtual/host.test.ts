import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { createVirtualHost } from "../../../hosts/virtual/host.js";
import { MemoryStorage } from "../../../hosts/virtual/storage.js";
import { bytes, hex } from "./rig.js";

test("the timer fires late by lateMs, each time it comes due, and ticks wrap as an int32", () => {
  const { clock } = createVirtualHost({ lateMs: 3, startTicks: 2 ** 31 - 20 });
  const ticks: number[] = [];
  clock.onWake = () => {
    ticks.push(clock.ticks());
    clock.wakeAfter(10);
  };
  clock.wakeAfter(10);
  clock.advance(30);
  assert.deepEqual(ticks, [2 ** 31 - 7, -(2 ** 31) + 6]);
  assert.deepEqual([clock.nowMs, clock.nextWakeMs], [30, 39]);
  assert.throws(() => clock.wakeAfter(0), RangeError);
  assert.throws(() => clock.advance(NaN), RangeError);
});

test("a delay moves time on without firing the timer", () => {
  const { clock, board } = createVirtualHost();
  const times: number[] = [];
  clock.onWake = () => times.push(clock.nowMs);
  clock.wakeAfter(1);
  board.delay(1.5);
  assert.deepEqual(times, []);
  clock.advance(0);
  assert.deepEqual([times, clock.nextWakeMs], [[1.5], Infinity]);
});

test("serial input waits until it is read, and output stalls without room", () => {
  const { serial } = createVirtualHost();
  const into = new Uint8Array(4);
  serial.onReadable = () => serial.read(into, 1, 3);
  serial.send("abc");
  assert.deepEqual([hex(into), serial.unread], ["00 61 62 00", 1]);
  serial.room = 3;
  assert.deepEqual([serial.write(into, 0, 4), serial.write(into, 3, 4)], [3, 0]);
  assert.equal(hex(serial.takeBytes()), "00 61 62");
  assert.equal(serial.write(into, 3, 4), 1);
});

test("text matches Node's UTF-8 both ways, split at any byte", () => {
  const property = fc.property(fc.string({ unit: "binary" }), fc.nat(), (text, seed) => {
    const { serial, builtInShow } = createVirtualHost({ show: text });
    const encoded = new TextEncoder().encode(text);
    assert.deepEqual(builtInShow, encoded);
    const split = seed % (encoded.length + 1);
    serial.write(encoded, 0, split);
    const first = serial.takeText();
    serial.write(encoded, split, encoded.length);
    assert.equal(first + serial.takeText(), text);
  });
  fc.assert(property, { seed: 8 });
});

test("bytes that are not UTF-8 become replacement characters", () => {
  const { serial } = createVirtualHost();
  serial.write(bytes("e7 41 80 ff 42"), 0, 5);
  assert.equal(serial.takeText(), "\ufffdA\ufffd\ufffdB");
});

test("storage keeps files, replaces them by renaming, and fills up", () => {
  const storage = new MemoryStorage(5);
  storage.plant("show", "ab");
  const file = storage.create("new");
  assert.throws(() => file.write(bytes("01 02 03 04")), /full/);
  file.close();
  storage.rename("new", "show");
  storage.remove("absent");
  const into = new Uint8Array(4);
  assert.deepEqual([storage.read("show", 1, into), hex(into)], [2, "02 03 00 00"]);
  assert.deepEqual([storage.names, storage.size("new")], [["show"], undefined]);
  assert.throws(() => storage.read("new", 0, into), /no file new/);
});

test("a power cut after each step of a save leaves just the steps before it", () => {
  const outcomes = [0, 1, 2, 3, 4, 5].map((steps) => {
    const storage = new MemoryStorage();
    storage.cutPowerAfter(steps);
    try {
      const file = storage.create("new");
      file.write(bytes("01 02"));
      file.close();
      storage.rename("new", "show");
    } catch {
      assert.throws(() => storage.size("show"), /lost its power/);
    }
    storage.restorePower();
    const kept = createVirtualHost({ storage }).storage;
    return kept.names.map((name) => `${name}:${hex(kept.peek(name)!)}`).join();
  });
  assert.deepEqual(outcomes, ["", "new:", "new:01", "new:01 02", "new:01 02", "show:01 02"]);
});

test("the system counts reboots, and reports the free bytes that it is given", () => {
  const { system } = createVirtualHost();
  system.free = 1234;
  system.reboot();
  assert.deepEqual([system.reboots, system.freeBytes()], [1, 1234]);
});
