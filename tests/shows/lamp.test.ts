import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, readShow, startShow } from "../support/show.js";

test("the lamp's buttons step its white at one summed current, and dim it", () => {
  const show = startShow(readShow("lamp"));
  const press = (button: string) => {
    show.type(`sim input ${button} low\nwait 50ms\nsim input ${button} high\nwait 1100ms`);
    const [cold, warm] = [show.microamps("head.14"), show.microamps("head.15")];
    return { coldPart: cold / (cold + warm), total: 8 * (cold + warm) };
  };
  show.advance(1100);
  // 4000 K is 250 mireds, which is 56 % of the way from 370 to 154.
  for (const coldPart of [0.56, 1, 0]) {
    const light = press("tint");
    assertNear(light.coldPart, coldPart, 0.01);
    assert.ok(light.total > 290_000 && light.total <= 300_000);
  }
  // A lightness of 60 is 28 % of the light.
  assertNear(press("dimmer").total, 0.28 * 300_000, 2500);
});
