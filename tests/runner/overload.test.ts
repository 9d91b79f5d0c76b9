// What the runner does when it cannot afford what it has accepted. The board's memory and speed are made up here.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ONE_CHIP, startShow } from "../support/show.js";

const SCENES = `${ONE_CHIP}scene low\nset a.0 25%\nend\nscene high\nset a.0 75%\nend\n`;

/** A board on which each look at the clock takes that long. */
function slowBoard(show: string, msPerLook: number, effects = {}) {
  const speed = { msPerLook: 0, extraMs: 0 };
  const started = startShow(show, {
    effects,
    prepare({ clock }) {
      const ticks = clock.ticks.bind(clock);
      clock.ticks = () => ticks() + Math.floor((speed.extraMs += speed.msPerLook));
    },
  });
  started.advance(20);
  speed.msPerLook = msPerLook;
  return { ...started, speed };
}

for (const [title, level] of [
  ["one level", () => "on"],
  ["changing levels", (i) => `${1 + (i % 90)}%`],
] as const) {
  test(`timed sets of ${title} on one LED, each shorter than the last, never fill the table`, () => {
    const show = startShow(`${ONE_CHIP}input b pin=15\nwhen b falls set a.1 50% for=1s`);
    show.type("set a.0 25% for=2000s");
    for (let i = 0; i < 300; i++) show.type(`set a.0 ${level(i)} for=${1000 - i}s`);
    show.type("sim input b low");
    show.advance(100);
    assert.equal(show.share("a.1"), 0.5);
    show.advance(1001_000);
    assert.equal(show.share("a.0"), 0.25);
  });
}

test("with no memory for a snapshot, an interrupted fade jumps to its end, with an event", () => {
  const show = startShow(SCENES);
  show.type("play high fade=10s");
  show.advance(100);
  show.system.free = 1000;
  show.type("play low fade=1s");
  show.advance(500);
  assert.ok(Math.abs(show.share("a.0") - 0.5) < 0.02);
  assert.match(show.events().join(), /a fade jumps to its end/);
});

test("with no memory, a rule's timed set fails with an event, and commands that free memory still work", () => {
  const show = startShow(`${SCENES}input b pin=15\nwhen b falls set a.1 on for=1s\nplay low`);
  show.advance(50);
  show.system.free = 1000;
  show.type("sim input b low");
  show.advance(100);
  assert.match(show.events().join(), /a rule of input b failed: there is not enough memory/);
  assert.equal(show.share("a.0"), 0.25);
  show.type("release\nstop\nremove scene high\nclear");
});

test("with no memory for a stream, its frames are ignored with one event, until streams are set up again", () => {
  const show = startShow(ONE_CHIP);
  const send = () => (show.runner.receive(Uint8Array.of(255)), show.advance(20), show.share("a.0"));
  show.system.free = 1000;
  assert.deepEqual([send(), send()], [0, 0]);
  assert.equal(show.events().filter((event) => /memory for a stream/.test(event)).length, 1);
  show.system.free = Infinity;
  show.type("stream all");
  assert.ok(send() > 0.99);
});

test("an app's definition is refused too when memory is short", () => {
  const show = startShow(ONE_CHIP);
  show.system.free = 1000;
  assert.throws(() => show.runner.defineScene("x", []), /not enough memory/);
});

test("steps that come faster than the board can take them leave the console alive, with one event", () => {
  const ring =
    "show x\nstep low hold=10ms\nend\nshow y then=x\nstep high hold=10ms\nend\nshow x then=y\nstep low hold=10ms\nend\n";
  const show = slowBoard(SCENES + ring, 1);
  show.type("play x\nspeed 100");
  show.advance(1000);
  assert.equal(show.events().filter((event) => /come too fast/.test(event)).length, 1);
  show.type("stop");
  show.advance(20);
  assert.equal(show.share("a.0"), 0);
});

test("a layer that takes seconds to paint is stopped with an event, and the others play on", () => {
  const heavy = () => ((show.speed.extraMs += 500), 1);
  const show = slowBoard(`${SCENES}scene slow\n${"effect a.1 heavy\n".repeat(40)}end\nplay low`, 0, {
    heavy,
  });
  show.type("play slow layer=1");
  show.advance(100);
  assert.match(show.events().join(), /layer 1 is stopped/);
  assert.ok(show.speed.extraMs < 4000);
  assert.deepEqual([show.share("a.0"), show.share("a.1")], [0.25, 0]);
});

test("many rules fire in order, with frames between them", () => {
  const show = slowBoard(`${ONE_CHIP}input b pin=15\neffect a.0 breathe`, 0);
  const framesSeen: number[] = [];
  const order: number[] = [];
  for (let i = 0; i < 50; i++)
    show.runner.when("b", "falls", () => {
      show.speed.extraMs += 10;
      order.push(i);
      framesSeen.push(show.runner.scheduler.pacer.frames);
    });
  show.advance(20);
  show.type("sim input b low");
  show.advance(500);
  assert.deepEqual(order, [...Array(50).keys()]);
  assert.ok(new Set(framesSeen).size >= 20);
});

test("a show that is loaded while the old one's rules wait still gets no frame before its own rules", () => {
  const show = slowBoard(`${ONE_CHIP}input b pin=15`, 0);
  let fired = 0;
  for (let i = 0; i < 20; i++) show.runner.when("b", "falls", () => ((show.speed.extraMs += 20), fired++));
  show.advance(20);
  show.board.simulator.input(undefined, 15, false);
  while (fired === 0) show.advance(1);
  let most = 0;
  show.board.onTransfer = () => (most = Math.max(most, show.share("a.0")));
  show.glowbus.load(`${SCENES}input b pin=15\nwhen b low blackout on\nplay high`);
  show.advance(100);
  assert.ok(fired < 20);
  assert.equal(most, 0);
});

test("a scene whose target cannot grow for want of memory keeps its channels, with an event", () => {
  const show = startShow(`${ONE_CHIP}unused a.1\nscene s\nset a,a.0 50%\nend\nplay s`);
  show.system.free = 1000;
  show.type("remove unused a.1");
  show.advance(50);
  assert.deepEqual([show.share("a.0"), show.share("a.1")], [0.5, 0]);
  assert.match(show.events().join(), /not enough memory for scene s/);
});
