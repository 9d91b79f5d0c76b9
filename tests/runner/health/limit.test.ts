import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { dmx, ramp } from "../../console/streams/frames.js";
import { fuzzing, playing, RIG } from "../../support/lines.js";
import { ALL_PARTS, times, totalMicroamps } from "../../support/rigs.js";
import { assertNear, ONE_CHIP, startShow } from "../../support/show.js";

test("limit scales all outputs together, and uses nearly all of its budget", () => {
  const show = startShow(`${ALL_PARTS}set all 50%\nset p56.0 on\nlimit 600mA`);
  show.advance(20);
  assertNear(totalMicroamps(show), 594_000, 6000);
  assertNear(show.microamps("p56.0") / show.microamps("far.3"), 2, 0.04);
  assert.equal(show.microamps("pins.0"), 10_000);
  show.type("limit off");
  show.advance(20);
  assert.equal(show.share("far.3"), 0.5);
});

test("a show under the budget is left alone", () => {
  const show = startShow(`${ONE_CHIP}set a.0-3 50%\nlimit 40mA`);
  show.advance(20);
  assert.equal(totalMicroamps(show), 39_600);
});

test("the sum stays under the budget in every frame, with streams, engines, faint levels and both dimmings", () => {
  const budget = fc.oneof(fc.nat(300), fc.nat(20_000), fc.nat(900_000));
  const act = fc.oneof({ weight: 6, arbitrary: playing }, fc.nat(255), fc.constant("set all 0.01%"));
  const acts = fc.array(act, { minLength: 5, maxLength: 25, size: "max" });
  fc.assert(
    fc.property(budget, fc.constantFrom("deep", "pwm"), acts, (microamps, dimming, given) => {
      const rig = RIG.map((line) => (line.includes("rext") ? `${line} dimming=${dimming}` : line));
      const show = startShow(
        `${rig.join("\n")}\nlimit ${microamps}uA\nscene s1\neffect all wave\nend\nplay s1`,
      );
      for (const each of given) {
        if (typeof each === "number") show.serial.send(dmx(ramp(90, each)));
        else if (!each.startsWith("limit")) show.ask(each);
        const most = Math.max(...times(12, () => (show.advance(10), totalMicroamps(show))));
        assert.ok(most <= microamps, `${most} µA after ${each}`);
      }
    }),
    fuzzing(25),
  );
});
