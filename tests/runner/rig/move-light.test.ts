import assert from "node:assert/strict";
import { test } from "node:test";
import { times } from "../../support/rigs.js";
import { ONE_CHIP, type Show, startShow } from "../../support/show.js";

const RIG = `${ONE_CHIP}light ramp a.0-2\nlight tip ramp.2\ngroup both tip,a.9\nscene s\nset ramp.0,both on\nend\nplay s\n`;
const lit = (show: Show, chip = "a") => (
  show.advance(50),
  times(10, (n) => (show.share(`${chip}.${n}`) > 0.9 ? n : "")).join("")
);

function assertDumpRebuilds(show: Show) {
  const dump = show.type("dump");
  const fed = startShow(dump.join("\n"));
  assert.deepEqual(fed.type("dump"), dump);
  assert.equal(lit(fed), lit(show));
}

test("what uses a light follows it to other channels, and an override on the old ones is released", () => {
  const show = startShow(`${RIG}set ramp.1 on`);
  assert.equal(lit(show), "0129");
  show.type("light ramp a.6-4");
  assert.equal(lit(show), "469");
  assertDumpRebuilds(show);
});

test("it can move to a chip or a light that was defined after it, or onto itself", () => {
  const show = startShow(
    `${RIG}chip b pca9956b bus=wires address=0x16 rext=1k current=20mA\nlight spare a.5-7`,
  );
  show.type("light ramp b.0-2");
  assert.deepEqual([lit(show), lit(show, "b")], ["9", "02"]);
  assertDumpRebuilds(show);
  show.type("light ramp spare\nlight ramp ramp.1,ramp.0,ramp.2");
  assert.equal(lit(show), "679");
  assertDumpRebuilds(show);
});

test("a change that its users could not bear is refused, and changes nothing", () => {
  const show = startShow(`${RIG}light pair ramp.0,a.8\nlight c a.10-15 color=rgb\nplay s on=c layer=1`);
  const dump = show.type("dump");
  assert.match(
    show.error("light ramp a.4-7"),
    /in use by light tip, so it must keep its 3 LEDs, and this line gives it 4/,
  );
  assert.match(show.error("light c a.10-11"), /must keep a color=/);
  assert.match(
    show.error("light ramp a.8-6"),
    /light pair is made of it, and cannot follow: a.8 is in the light twice/,
  );
  assert.deepEqual([show.type("dump"), lit(show)], [dump, "029"]);
});

test("a light that nothing uses keeps its name against a second definition", () => {
  assert.match(startShow(`${ONE_CHIP}light l a.0`).error("light l a.1"), /remove/);
});

test("its places stay", () => {
  const show = startShow(`${RIG}place ramp 0,0 5,0 5,5`);
  show.type("light ramp a.3-5");
  assert.ok(show.type("dump").includes("place ramp 0,0 5,0 5,5"));
});
