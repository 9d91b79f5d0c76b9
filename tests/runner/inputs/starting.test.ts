// Rules for the levels that are found at the start, and their fades.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, ONE_CHIP, startShow } from "../../support/show.js";

const scene = (name: string, cue: string) => `scene ${name}\n${cue}\nend\n`;
const RIG = `${ONE_CHIP}input b pin=15\ninput k pin=26 analog=on
${scene("lit", "set a.0 on")}${scene("dim", "set a.0 20%")}${scene("other", "set a.1 on")}${scene("dark", "set a.0 off")}
show dusk\nstep dim fade=2s hold=forever\nend\n`;

/** The most that a.0 ever has in the first second, and what a.0 and a.1 have at its end. */
function firstSecond(lines: string) {
  let most = 0;
  const show = startShow(RIG + lines, {
    prepare: ({ board }) => {
      board.onTransfer = () => (most = Math.max(most, board.chip("a").currentMicroamps(0) / 19_800));
    },
  });
  show.until(1003);
  assert.deepEqual(show.events(), []);
  return { show, most, first: show.share("a.0"), second: show.share("a.1") };
}

for (const [lines, share] of [
  ["play lit\nwhen b high master 20% fade=2s", 0.2],
  ["play lit\nwhen b high master -80% fade=2s", 0.2],
  ["play lit\nwhen k below 50% master 20% fade=2s", 0.2],
  ["play lit\nfollow k from=20%", 0.2],
  ["play lit\nwhen b high blackout on fade=2s", 0],
  ["play lit\nwhen b high stop lit fade=2s", 0],
  ["play lit\nwhen b high set a.0 20% fade=2s", 0.2],
  ["play lit\nwhen b high play dim fade=2s", 0.2],
  ["play lit\nwhen b high play dusk", 0.2],
  ["play lit\nwhen b high start dim layer=1 fade=2s", 0.2],
  ["play lit\nwhen b high set a.1 on; set a.0 off fade=2s", 0],
  ["set a.0 on\nwhen b high release fade=2s", 0],
] as const) {
  test(`what is darkened is never lit: ${lines.replace("\n", ", ")}`, () => {
    const { most, first } = firstSecond(lines);
    assertNear(most, share, 0.005);
    assertNear(first, share, 0.005);
  });
}

for (const lines of [
  "play lit\nmaster 20%\nwhen b high master 100% fade=2s",
  "play dim\nwhen b high play lit fade=2s",
  "play dim\nwhen b high set a.0 on fade=2s",
  "play lit\nplay dim layer=1\nwhen b high stop dim fade=2s",
]) {
  test(`a fade up runs as usual: ${lines.replaceAll("\n", ", ")}`, () =>
    assertNear(firstSecond(lines).first, 0.6, 0.01));
}

test("of a crossfade, what goes out is never lit and what comes in fades", () => {
  const { most, second } = firstSecond("play lit\nwhen b high play other fade=2s");
  assert.equal(most, 0);
  assertNear(second, 0.5, 0.01);
});

test("after the start, the same rule fades down", () => {
  const { show } = firstSecond("play lit\nwhen b high master 20% fade=2s\nwhen b low master 100%");
  show.type("sim input b low\nwait 100ms\nsim input b high\nwait 1025ms");
  assertNear(show.share("a.0"), 0.6, 0.01);
});
