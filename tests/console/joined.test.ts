import assert from "node:assert/strict";
import { test } from "node:test";
import { complete } from "../../console/completion.js";
import { times } from "../support/rigs.js";
import { ONE_CHIP, type Show, startShow } from "../support/show.js";

const RIG = `${ONE_CHIP}input b pin=15\nscene lit\nset @ on\nend\n`;
const lit = (show: Show) => (
  show.advance(20),
  times(8, (n) => (show.share(`a.${n}`) > 0.9 ? n : "")).join("")
);
const state = (show: Show) => [
  lit(show),
  show.type("dump"),
  show.json("status").layers.map(({ name }) => name),
];

test("joined commands get one reply and appear in one frame", () => {
  const show = startShow(RIG);
  show.advance(100);
  const { frames } = show.json("status");
  assert.deepEqual(show.ask("set a.0 on;start lit on=a.1 ; play lit on=a.2 layer=1; # three"), ["ok"]);
  assert.equal(lit(show), "012");
  assert.equal(show.json("status").frames, frames + 1);
});

test("they start at the same time, however slow the board", () => {
  const show = startShow(RIG);
  const slowly = (layer) => (player) => (show.clock.delay(3), player.play("lit", { layer }));
  show.runner.together([slowly(0), slowly(1)]);
  const [first, second] = show.json("status").layers;
  assert.equal(first.stepMs, second.stepMs);
});

test("if any is wrong, none acts", () => {
  const show = startShow(`${RIG}start lit on=a.7`);
  const before = state(show);
  const good =
    "set a.0 on; flash a.1 hold=9s; master 10% 90%; blackout; curve cie; fps 5; limit 1mA; speed 2; stop";
  const wrong = {
    "set nowhere on": /unknown target/,
    "play lit layer=8": /0 to 7/,
    "pause lit": /lit is not playing/,
    "set a.0 50": /ambiguous/,
    status: /";" joins only playing commands/,
    "when b falls stop": /";" joins only playing commands/,
    "flsh a": /did you mean "flash"/,
    "effect a.2 blink engine=chip; effect a.3 blink period=2s engine=chip": /1 blink engine/,
  };
  for (const [line, message] of Object.entries(wrong)) {
    assert.match(show.error(`${good}; ${line}`), message);
    assert.deepEqual(state(show), before, line);
  }
  assert.match(show.error("status; stop"), /";" joins only playing commands/);
  show.type("master 10% 90%; stop");
  assert.equal(show.json("status").master, 0.1);
});

test("each is checked against what the ones before it will have done", () => {
  const show = startShow(RIG + times(63, (i) => `start lit on=a.${8 + (i % 16)} layer=${i >> 4}`).join("\n"));
  assert.match(show.error("start lit on=a.0; start lit on=a.1"), /too many started looks/);
  assert.equal(lit(show), "");
  show.type("stop layer=3; start lit on=a.0; start lit on=a.1; pause lit on=a.1");
  assert.equal(lit(show), "01");
  assert.match(show.error("play lit on=a.2; resume lit on=a.1"), /not playing on a.1/);
});

test("after when, all belong to the rule, which the dump keeps and which guards what it names", () => {
  const show = startShow(`${RIG}light l a.2\nwhen b falls set a.0 on;start lit on=l`);
  assert.equal(lit(show), "");
  show.type("sim input b low");
  show.advance(50);
  assert.equal(lit(show), "02");
  assert.ok(show.type("dump").includes("when b falls set a.0 on; start lit on=l"));
  show.type("stop");
  assert.match(show.error("remove l"), /in use by when b falls/);
  assert.match(show.error("when b rises stop; play nothing"), /unknown scene or show/);
});

test("a scene's lines cannot be joined", () => {
  const show = startShow(RIG);
  show.type("scene s");
  assert.match(show.error("set a.0 on; set a.1 on"), /one line each/);
});

test("Tab completes the command after a ;, and the target of on=", () => {
  const { runner } = startShow(`${RIG}light left a.0`);
  assert.deepEqual(complete("stop; fla", runner), ["flash"]);
  assert.deepEqual(complete("when b falls stop;start l", runner), ["lit"]);
  assert.deepEqual(complete("stop; start lit on=le", runner), ["on=left"]);
});
