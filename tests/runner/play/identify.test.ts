import assert from "node:assert/strict";
import { test } from "node:test";
import { picture } from "../../support/rigs.js";
import { ONE_CHIP, type Show, startShow } from "../../support/show.js";

const SHOW = `${ONE_CHIP}chip p pca9552 bus=wires address=0x60\nunused a.1\ninput b p.1
scene lit\nset all on\neffect a.5 blink period=1s engine=chip\nend\nplay lit\nmaster 0%\nblackout on`;

const litChannels = (show: Show) =>
  Object.entries(picture(show)).flatMap(([chip, currents]) =>
    currents.flatMap((current, i) => (current > 0 ? `${chip}.${i}` : [])),
  );

test("identify lights each channel in turn, alone and dimly, whatever the master, and then the show is back", () => {
  const show = startShow(SHOW);
  show.type("identify a.0-2,p.0-2 hold=500ms\nwait 250ms");
  assert.equal(show.share("a.0").toFixed(2), "0.25");
  for (const channel of ["a.0", "a.2", "p.0", "p.2"]) {
    assert.deepEqual([litChannels(show), show.events()], [[channel], [`identify ${channel}`]]);
    show.advance(500);
  }
  assert.deepEqual([litChannels(show), show.events(), show.board.violations], [[], [], []]);
  assert.equal(show.json("status").blackout, true);
});

for (const ending of ["release", "identify off", "unused a.20"]) {
  test(`"${ending}" ends it`, () => {
    const show = startShow(SHOW);
    show.type("master 100%\nblackout off\nidentify hold=forever\nwait 5s");
    assert.deepEqual(litChannels(show), ["a.0"]);
    assert.match(show.type("status").join("\n"), /^identify: /m);
    show.type(`${ending}\nwait 30ms`);
    assert.ok(litChannels(show).length > 30);
  });
}

test("identify refuses a target with nothing to light, and is not for rules", () => {
  const show = startShow(SHOW);
  assert.match(show.error("identify a.1"), /no channel to light/);
  assert.match(show.error("identify a hold=0s"), /hold must be from 10ms/);
  assert.match(show.error("when b falls identify"), /a rule cannot identify/);
});
