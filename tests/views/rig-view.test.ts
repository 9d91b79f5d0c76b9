import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { arrange } from "../../views/shared/layout.js";
import { peakComponent } from "../../views/shared/leds.js";
import { RigView } from "../../views/shared/rig-view.js";
import { playingText } from "../../views/shared/style.js";
import { assertNear, FULL_MICROAMPS, ONE_CHIP, readShow, startShow } from "../support/show.js";

function watch(text: string) {
  const show = startShow(text);
  const view = new RigView(show.board);
  show.advance(50);
  /** Types lines, and reads the chips. */
  function after(lines: string) {
    if (lines) show.type(lines);
    return view.read(show.runner);
  }
  after("");
  const led = (name: string) =>
    [...view.lights, ...view.chips].flatMap(({ leds }) => leds).find((each) => each.name === name)!;
  return { show, view, after, led };
}

test("18.4 % of the current looks half as bright, as CIE L* has it", () => {
  const { after, led } = watch(ONE_CHIP);
  after("set a.0 18.4%\nset a.1 on");
  assertNear(peakComponent(led("a.0").color), 127.5, 2);
  assert.equal(peakComponent(led("a.1").color), 255);
  assert.equal(led("a.2").color, 0);
});

test("a colour LED has its colour, whatever the order of its wires", () => {
  const { after, led } = watch(`${ONE_CHIP}light lamp a.0-2 color=grb\ncurve cie`);
  after("set lamp #ff8000");
  assert.equal(led("lamp").color >> 16, 0xff);
  assertNear((led("lamp").color >> 8) & 0xff, 0x80, 2);
  after("release\nset a.0 on");
  assert.equal(led("lamp").color, 0x00ff00);
  assert.equal(led("a.0").color, 0x00ff00);
});

test("the white of an RGBW LED adds to its colours", () => {
  const { after, led } = watch(`${ONE_CHIP}light lamp a.0-3 color=rgbw`);
  after("set a.3 on");
  assert.equal(led("lamp").color, 0xffffff);
  // Red has twice the light of the others, and half the light is L* 76.
  after("set a.0 on");
  assert.equal(led("lamp").color, 0xffc2c2);
});

test("the chip is drawn, and not what the runner meant", () => {
  const { show, after, led } = watch(ONE_CHIP);
  after("set a.0 on");
  show.board.chip("a").brownout();
  after("");
  assert.equal(led("a.0").color, 0);
  show.advance(5000);
  // Half the resistor gives twice the current (PCA9956B §7.3.13.1).
  show.board.chip("a").wiring = { ...show.board.chip("a").wiring, rextOhms: 500 };
  after("");
  assert.equal(led("a.0").mark, "overdriven");
});

test("an open LED takes no current, a shorted one does, and both are dark and marked", () => {
  const { view, after, led } = watch(ONE_CHIP);
  after("set a.0-2 on\nsim open a.0\nsim short a.1");
  assert.deepEqual([led("a.0").color, led("a.1").color], [0, 0]);
  assertNear(view.microamps, 2 * FULL_MICROAMPS, FULL_MICROAMPS / 100);
  assert.deepEqual(view.faultSummaries(), ["a.0 open", "a.1 short"]);
  after("sim unplug a");
  assert.deepEqual(view.faultSummaries(), ["a unplugged"]);
});

test("the strips follow the rig, with what is in no light after the lights", () => {
  const { view, after } = watch(ONE_CHIP);
  const rigKey = () => view.lights.map(({ name, leds }) => `${name} ${leds.length}`);
  assert.deepEqual(rigKey(), ["a 24"]);
  after("light bar a.0-7");
  assert.deepEqual(rigKey(), ["bar 8", "a 16"]);
  after("light lamp a.5-10 color=rgb\nunused a.20-23");
  assert.deepEqual(rigKey(), ["bar 8", "lamp 2", "a 9"]);
  assert.equal(view.all.leds.length, 5 + 2 + 9);
  after("clear");
  assert.deepEqual(rigKey(), []);
});

test("at any size, each LED has a place of its own within the width", () => {
  const { view } = watch(readShow("tour"));
  const sizes = fc.record({ width: fc.integer({ min: 100, max: 2000 }), height: fc.nat(1000) });
  const check = (size: { width: number; height: number }) => {
    const { placedLeds } = arrange(view.lights, { x: 0, y: 0, ...size }, size.width / 32);
    assert.equal(placedLeds.length, 8 + 32 + 32 + 16);
    placedLeds.forEach(({ x, y, pitch }, i) => {
      assert.ok(x - pitch / 2 >= 0 && x + pitch / 2 <= size.width);
      for (const other of placedLeds.slice(i + 1))
        assert.ok(Math.max(Math.abs(x - other.x), Math.abs(y - other.y)) >= (pitch + other.pitch) / 2);
    });
  };
  fc.assert(fc.property(sizes, check), { seed: 1, numRuns: 50 });
});

test("names are drawn with the capitals that they were defined with", () => {
  const { view, after } = watch(`bus b i2c
chip Sign pca9956b bus=b address=0x15 rext=1k current=18mA
light H sign.0-3
light O sign.4-7
scene Hello\nset h on\nend
show Greeting\nstep hello hold=forever\nend
play greeting`);
  assert.equal(playingText(after("sim open sign.9")), "Greeting 1/1 Hello");
  assert.deepEqual(
    view.lights.map(({ name }) => name),
    ["H", "O", "Sign"],
  );
  assert.equal(view.lights[0].leds[1].name, "H.1");
  assert.deepEqual(view.faultSummaries(), ["Sign.9 open"]);
});
