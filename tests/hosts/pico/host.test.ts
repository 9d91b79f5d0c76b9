import assert from "node:assert/strict";
import { before, describe, test } from "node:test";
import { GPIOPinState } from "rp2040js";
import { skipWithoutEmulator } from "../../support/firmware.js";
import { EmulatedPico } from "../../../tools/emulator/pico/pico.js";
import { builtInCases } from "./built-ins.js";
import { bootProbe, buildProbe, PROBE_SHOW, probeWiring as wiring } from "./support.js";

describe("the Pico's host, alone on the emulator", { skip: skipWithoutEmulator() }, () => {
  let image;
  before(async () => {
    image = await buildProbe("pico");
  });
  const boot = () => bootProbe(image);

  test("the app runs within 30 ms of power-up, and what it printed waits for a terminal", () => {
    const pico = new EmulatedPico({ image, wiring });
    pico.usb.setOpen(false);
    pico.run(1000);
    assert.equal(pico.usb.text, "");
    pico.usb.setOpen(true);
    pico.run(100);
    assert.ok(Number(/^started at (\d+)\n$/.exec(pico.usb.text)?.[1]) < 30, pico.usb.text);
  });

  test("the built-in show arrives byte for byte", () => {
    assert.equal(boot().ask("show"), PROBE_SHOW);
  });

  test("100 frames a second of 7 ms each start within 0.2 ms of their time, and the core sleeps between", (t) => {
    const { pico, ask } = boot();
    const starts = [];
    pico.gpio[2].addListener((state) => state === GPIOPinState.High && starts.push(pico.nowMs));
    ask("frames 7");
    const busyBefore = pico.busyMs;
    pico.run(1000);
    const lateMs = starts.map((time, index) => time - Math.floor(starts[0]) - 10 * index);
    t.diagnostic(`late by ${Math.min(...lateMs).toFixed(3)} to ${Math.max(...lateMs).toFixed(3)} ms`);
    assert.ok(starts.length >= 99 && lateMs.every((ms) => ms >= 0 && ms < 0.2), `${lateMs}`);
    assert.ok(pico.busyMs - busyBefore < 750);
  });

  test("a byte is announced within a millisecond", () => {
    const { pico, ask } = boot();
    ask("sink 1 0");
    pico.usb.send("x");
    assert.ok(pico.runUntil(() => pico.usb.text.includes("sum"), 10, 0.05) < 1);
  });

  test("44 frames of 518 bytes a second take under a tenth of the core", (t) => {
    const { pico, ask } = boot();
    ask(`sink ${44 * 518} 0`);
    const busyBefore = pico.busyMs;
    for (let frame = 0; frame < 44; frame++) {
      pico.usb.send(new Uint8Array(518));
      pico.run(1000 / 44);
    }
    t.diagnostic(`${(pico.busyMs - busyBefore).toFixed(1)} ms a second`);
    assert.equal(pico.usb.text, "sum 0\n");
    assert.ok(pico.busyMs - busyBefore < 100);
  });

  test("bytes that come faster than they are read make the PC wait, and none is lost", () => {
    const { pico, ask } = boot();
    const bytes = Uint8Array.from({ length: 10_000 }, (_, index) => (index * index) >> 3);
    ask(`sink ${bytes.length} 1`);
    pico.usb.send(bytes);
    pico.run(50);
    assert.ok(pico.usb.unsent > 0);
    pico.runUntil(() => pico.usb.text.includes("\n"));
    assert.equal(pico.usb.text, `sum ${bytes.reduce((sum, byte) => (sum * 31 + byte) & 0xffffff, 0)}\n`);
  });

  test("a write to a PC that does not read returns at once, and what it took arrives later", () => {
    const { pico, ask } = boot();
    pico.usb.take();
    pico.usb.stall(true);
    const busyBefore = pico.busyMs;
    pico.usb.send("flood 4\r");
    pico.run(600);
    assert.ok(pico.busyMs - busyBefore < 30);
    pico.usb.stall(false);
    pico.run(10);
    const arrived = pico.usb.take();
    assert.ok(arrived.length < 4096);
    assert.equal(arrived, ".".repeat(Number(ask("starts"))));
  });

  test("no packet is offered in the last 200 µs of a USB frame (erratum RP2040-E15)", () => {
    const { pico } = boot();
    // The workaround learns when frames start only while a packet waits, so one is made to.
    pico.usb.stall(true);
    pico.usb.send("flood 1\r");
    pico.run(50.3 - (pico.nowMs % 1));
    const offeredUs = [];
    pico.usb.onPacketOffered = (frameUs) => offeredUs.push(frameUs);
    pico.usb.stall(false);
    pico.run(5);
    assert.ok(offeredUs.length >= 15 && offeredUs.every((us) => us < 820), `${offeredUs}`);
  });

  test("an input with no pull has none, although the pin starts with a pull-down", () => {
    const { pico, ask } = boot();
    assert.ok(pico.gpio[15].pulldownEnabled);
    ask("input 15");
    assert.deepEqual([pico.gpio[15].pulldownEnabled, pico.gpio[15].pullupEnabled], [false, false]);
  });

  for (const [index, [name, compute]] of Object.entries(builtInCases).entries()) {
    test(`XS agrees with Node: ${name}`, () => {
      assert.deepEqual(JSON.parse(boot().ask(`builtIn ${index}`)!), JSON.parse(JSON.stringify(compute())));
    });
  }

  test("closing the terminal does not reboot, but 1200 baud enters the boot loader", () => {
    const { pico, ask } = boot();
    for (const open of [false, true, false, true]) {
      pico.usb.setOpen(open);
      pico.run(50);
    }
    pico.usb.setBaud(115200);
    pico.run(10);
    assert.ok(Number(ask("ticks")) > 200);
    assert.deepEqual(pico.endings, []);
    pico.usb.setBaud(1200);
    pico.run(10);
    assert.deepEqual(pico.endings, ["boot loader"]);
  });

  test("the count of failed starts outlives a reboot, but not a power cut", () => {
    const { pico, ask } = boot();
    ask("starts 2");
    pico.usb.send("reboot\r");
    pico.runUntil(() => pico.endings.length > 0);
    assert.equal(ask("starts"), "2");
    pico.powerCycle();
    assert.equal(ask("starts"), "0");
  });

  test("the watchdog is off until it is fed, and then allows 8 s", () => {
    const { pico, ask } = boot();
    pico.run(20_000);
    for (let i = 0; i < 3; i++) {
      ask("feed");
      pico.run(7900);
    }
    assert.deepEqual(pico.endings, []);
    pico.run(200);
    assert.deepEqual(pico.endings, ["watchdog"]);
  });

  test("all that freeBytes promises can be had, and objects leave room for later buffers", (t) => {
    const { pico, ask } = boot();
    const free = Number(ask("free"));
    const objects = Number(ask("objects"));
    ask("forget");
    const buffers = Number(ask("buffers"));
    t.diagnostic(`${free} bytes free: ${objects} objects, and then ${buffers} buffers of 900 bytes`);
    assert.ok(free > 90_000 && objects * 10 * 16 > 0.9 * free && buffers * 900 > 40_000);
    ask("objects");
    assert.deepEqual(pico.endings, []);
  });

  test("opening SPI leaves the chain deselected, and pin 0 as it was", () => {
    const { pico, ask } = boot();
    ask("low 0");
    ask("spi");
    assert.deepEqual([pico.board.pin(17).level, pico.board.pin(0).level], [1, 0]);
  });

  test("files are replaced, read, renamed and removed, and outlive a power cut", () => {
    const { pico, ask } = boot();
    for (const line of ["create 1 3 7", "create 1 2 8", "create 2 1 9", "rename 1 2", "remove 5"]) {
      assert.equal(ask(line), "undefined");
    }
    pico.powerCycle();
    assert.deepEqual(["size 1", "size 2", "read 2 2000"].map(ask), ["undefined", "2048", "48 8"]);
    assert.match(ask("read 2 2048")!, /^0 /);
    assert.match(ask("rename 1 2")!, /^error/);
  });

  test("a file that does not fit is an error that says so, and its room comes back", () => {
    const { ask } = boot();
    assert.equal(ask("create 1 300 1"), "error: the store is full");
    ask("remove 1");
    assert.equal(ask("create 1 200 1"), "undefined");
  });
});
