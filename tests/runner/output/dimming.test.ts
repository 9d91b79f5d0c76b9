import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { start } from "../../../main.js";
import { assertNear, readShow, type Show, startShow } from "../../support/show.js";

const PLACES = {
  pca9956b: "bus=wires address=0x15",
  pca9955: "bus=wires address=0x68",
  pca9955b: "bus=wires address=0x15",
  pca9952: "bus=wires address=0x61",
  pca9745b: "bus=chain position=0",
};

function chip(part: keyof typeof PLACES, options: string, curve = "linear") {
  const show = startShow(
    `bus wires i2c\nbus chain spi\nchip a ${part} ${PLACES[part]} rext=1k ${options}\ncurve ${curve}`,
  );
  show.advance(10);
  return show;
}

/** The model's current at each of the 16-bit levels, 16 at a time. */
function sweep(show: Show, levels: number[]) {
  const currents: number[] = [];
  for (let at = 0; at < levels.length; at += 16) {
    const batch = levels.slice(at, at + 16);
    batch.forEach((level, channel) => show.runner.set(`a.${channel}`, level / 65535));
    show.runner.flush();
    currents.push(...batch.map((_, channel) => show.microamps(`a.${channel}`)));
  }
  return currents;
}

const range = (step: number) => Array.from({ length: Math.floor(65535 / step) + 1 }, (_, i) => i * step);

const CURVES = {
  linear: (x: number) => x,
  "gamma 2.2": (x: number) => x ** 2.2,
  cie: (x: number) => (x > 0.08 ? ((100 * x + 16) / 116) ** 3 : (100 * x) / 903.3),
};

for (const curve of Object.keys(CURVES)) {
  for (const dimming of ["deep", "pwm"]) {
    test(`with curve ${curve} and dimming=${dimming}, 0 is off, all else gives light, and light never falls`, () => {
      const currents = sweep(chip("pca9956b", `current=20mA dimming=${dimming}`, curve), range(1));
      assert.equal(currents[0], 0);
      assert.ok(currents[1] > 0);
      assert.equal(
        currents.findIndex((current, level) => current < currents[level - 1]),
        -1,
      );
      assert.ok(currents[65535] <= 20_000);
    });
  }
}

test("at 20 mA and 1 kΩ, deep dimming spans at least 2,000 to 1, and PWM alone about 32 to 1", () => {
  for (const part of Object.keys(PLACES) as (keyof typeof PLACES)[]) {
    const span = (dimming: string) => {
      const [least, most] = sweep(chip(part, `current=20mA dimming=${dimming}`), [1, 65535]);
      return most / least;
    };
    assert.ok(span("deep") >= 2000, part);
    assertNear(span("pwm"), 32, 0.5, part);
  }
});

test("above 1 % the mean current is within 2 % of the ideal, for any current of 10 IREF steps or more", () => {
  const levels = [...range(3).filter((level) => level < 9000), ...range(257).filter((level) => level > 9000)];
  for (const steps of [10, 11, 12, 13, 17, 31, 64, 88, 129, 200, 255]) {
    for (const [curve, ideal] of Object.entries(CURVES)) {
      const part = steps % 2 ? "pca9745b" : "pca9956b";
      const currents = sweep(chip(part, `current=${steps * 225}uA`, curve), levels);
      levels.forEach((level, i) => {
        const share = ideal(level / 65535);
        assert.ok(i === 0 || currents[i] >= currents[i - 1]);
        if (share > 0.01)
          assertNear(
            currents[i] / (share * steps * 225),
            1,
            0.02,
            `${steps} steps, ${curve}, level ${level}:`,
          );
      });
    }
  }
});

test("dimming=pwm never changes the current of a lit LED", () => {
  const show = chip("pca9956b", "current=20mA dimming=pwm");
  for (const level of range(771)) {
    sweep(show, [level]);
    assert.equal(show.board.chip("a").register(0x22), 88);
  }
});

test("between two writes an LED never gets more than the larger of its old and new currents", () => {
  const level = fc.oneof(fc.nat(65535), fc.nat(20_000), fc.nat(600));
  const frames = fc.array(fc.array(level, { minLength: 16, maxLength: 16 }), { maxLength: 12 });
  for (const part of Object.keys(PLACES) as (keyof typeof PLACES)[]) {
    const property = fc.property(frames, (list) => {
      const show = chip(part, "current=20mA");
      const now = () => Array.from({ length: 16 }, (_, channel) => show.microamps(`a.${channel}`));
      for (const levels of list) {
        const before = now();
        const between: number[][] = [];
        show.board.onTransfer = () => void between.push(now());
        const after = sweep(show, levels);
        for (const seen of between)
          seen.forEach((current, i) => assert.ok(current <= Math.max(before[i], after[i]), part));
      }
      assert.deepEqual(show.board.violations, []);
    });
    fc.assert(property, { seed: 7, numRuns: 25 });
  }
});

test("power-up into a dark show raises no output, whether the chips are cold or were left lit", () => {
  const rig = readShow("tour").replace("play cycle", "");
  for (const leftLit of [false, true]) {
    const first = startShow(
      leftLit ? `${rig}set all 60%\neffect stars breathe engine=chip\neffect left.0 blink engine=chip` : rig,
    );
    // The gradation that is left running is on its way down, so that time alone raises nothing.
    first.advance(leftLit ? 600 : 0);
    first.glowbus.close();
    if (!leftLit)
      first.board.fit({
        buses: [...first.runner.showState.rig.wiring.buses.values()],
        chips: first.runner.showState.rig.wiring.chips,
      });

    const peaks = () =>
      first.board.chips.flatMap((model) =>
        Array.from({ length: model.channelCount }, (_, i) => model.peakMicroamps(i)),
      );
    const events: unknown[] = [];
    let before = peaks();
    assert.equal(before.some(Boolean), leftLit);
    first.board.onTransfer = () => {
      const now = peaks();
      if (now.some((current, i) => current > before[i])) events.push(`raised at ${first.clock.nowMs} ms`);
      before = now;
    };
    start(first, { show: rig }).runner.onEvent((event) => events.push(event));
    first.advance(1000);
    assert.deepEqual([peaks().some(Boolean), events, first.board.violations], [false, [], []]);
  }
});
