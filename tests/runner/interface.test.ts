import assert from "node:assert/strict";
import { test } from "node:test";
import { ONE_CHIP, startShow } from "../support/show.js";

test("the TypeScript calls give the show that the same console lines do", () => {
  const lines = [
    "bus wires i2c hz=1MHz",
    "chip a pca9956b bus=wires address=0x15 rext=1k current=20mA",
    "light l a.0-5 color=grb white=#ffeedd",
    "group g l,a.6",
    "unused a.23",
    "input b pin=15 pull=down",
    "scene x",
    "  set g 50%",
    "  effect l wave period=2s high=#ff0000 low=none",
    "end",
    "show s repeat=forever order=bounce",
    "  step x fade=1s hold=forever ease=in",
    "end",
    "curve gamma 2.2",
    "fps 50",
    "limit 1A",
    "master 80%",
    "stream l start=4",
    "play s layer=3",
  ];
  const called = startShow("");
  const { runner } = called;
  runner.addBus("wires", "i2c", { hz: 1e6 });
  runner.addChip("a", "pca9956b", { bus: "wires", address: 0x15, rextOhms: 1000, currentMicroamps: 20_000 });
  runner.addLight("l", "a.0-5", { color: "grb", white: "#ffeedd" });
  runner.addGroup("g", "l, a.6");
  runner.markUnused("a.23");
  runner.addInput("b", { pin: 15, pull: "down" });
  runner.defineScene("x", [
    { target: "g", value: 0.5 },
    { target: "l", effect: "wave", periodMs: 2000, high: "red", low: "none" },
  ]);
  runner.defineShow("s", [{ scene: "x", fadeMs: 1000, holdMs: Infinity, ease: "in" }], {
    repeat: Infinity,
    order: "bounce",
  });
  runner.curve(2.2);
  runner.fps(50);
  runner.limit(1e6);
  runner.master(0.8);
  runner.stream("l", { start: 4 });
  runner.play("s", { layer: 3 });
  assert.deepEqual(called.glowbus.dump(), lines);

  const typed = startShow(lines.join("\n"));
  for (const show of [called, typed]) show.until(1500);
  for (const channel of ["a.0", "a.1", "a.4", "a.6"])
    assert.equal(called.microamps(channel), typed.microamps(channel));
  assert.ok(called.microamps("a.6") > 0);
});

test("a call wakes a runner that is idle, and an app can save and forget", () => {
  const show = startShow(ONE_CHIP);
  show.until(5001);
  show.runner.defineScene("x", [{ target: "a.0", value: 0.5 }]);
  show.runner.play("x");
  show.advance(2);
  assert.equal(show.share("a.0"), 0.5);

  show.glowbus.save();
  const again = startShow("", { storage: show.storage });
  again.advance(20);
  assert.equal(again.share("a.0"), 0.5);
  again.glowbus.forget();
  assert.deepEqual(startShow("", { storage: show.storage }).glowbus.dump(), []);
});

test("an app cannot save a show that could not start, and what was saved stays", () => {
  const { runner, glowbus, storage } = startShow(ONE_CHIP);
  const saved = glowbus.dump();
  glowbus.save();
  runner.addBus("chain", "spi");
  runner.addChip("far", "pca9745b", { bus: "chain", position: 1, rextOhms: 1000, currentMicroamps: 20_000 });
  assert.throws(() => glowbus.save(), { name: "RangeError", message: /not saved: .*has a gap/ });
  assert.deepEqual(startShow("", { storage }).glowbus.dump(), saved);
});

test("a bad argument throws, names itself and changes nothing", () => {
  const { runner, glowbus } = startShow(`${ONE_CHIP}scene x\nend`);
  const before = glowbus.dump();
  const calls: [() => void, RegExp][] = [
    [() => runner.set("a.0", 50), /level must be from 0 to 1/],
    [() => runner.set("a.0", NaN), /level/],
    [() => runner.set("a.24", 1), /a\.24/],
    [() => runner.play("x", { layer: 1.5 }), /layer/],
    [() => runner.play("x", { fadeMs: -1 }), /fade/],
    [() => runner.master([0.5, 2]), /master/],
    [
      () =>
        runner.defineScene("x", [
          { target: "a", value: 1 },
          { target: "b", value: 1 },
        ]),
      /"b"/,
    ],
  ];
  for (const [call, message] of calls)
    assert.throws(call, (error) => error instanceof RangeError && message.test(error.message));
  assert.deepEqual(glowbus.dump(), before);
});
