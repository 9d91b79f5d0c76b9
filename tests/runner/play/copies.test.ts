import assert from "node:assert/strict";
import { test } from "node:test";
import { times } from "../../support/rigs.js";
import { assertNear, ONE_CHIP, type Show, startShow } from "../../support/show.js";

const RAMPS = `${ONE_CHIP}light left a.0-2\nlight right a.3-5
${times(3, (i) => `scene p${i}\nset @ off\nset @.${i} on\nend\n`).join("")}
scene lit\nset @ on\nend
scene half\nset @ 50%\nend
show hit\nstep p0 hold=100ms\nstep p1 hold=100ms\nstep p2 hold=100ms\nend
`;

const lit = (show: Show) => times(8, (n) => (show.share(`a.${n}`) > 0.9 ? n : "")).join("") || "-";

/** What is lit in the middle of each of the next stretches of 100 ms. */
const watch = (show: Show, count: number) =>
  times(count, () => {
    show.advance(50);
    const seen = lit(show);
    show.advance(50);
    return seen;
  }).join(" ");

const after = (lines: string, count: number) => watch(startShow(RAMPS + lines), count);

test("@ is the target of on=, and all without one", () => {
  assert.equal(after("play hit on=right", 4), "3 4 5 5");
  assert.equal(after("play hit on=a.7,left.2-1", 3), "7 2 1");
  assert.equal(after("play hit", 3), "0 1 2");
  assert.equal(after("play lit", 1), "01234567");
});

test("LEDs that the target lacks are skipped, and named targets ignore on=", () => {
  assert.equal(after("play hit on=a.4-5", 3), "4 5 -");
  assert.equal(after("scene s\nset @.1-9,a.7 on\nend\nplay s on=right", 1), "457");
  assert.equal(after("scene s\neffect @.9-0 chase period=300ms\nend\nplay s on=right", 3), "5 4 3");
});

test("@ counts the LEDs of a mixed target, and plain ones take a colour's brightest part", () => {
  const show = startShow(`${ONE_CHIP}light c a.1-6 color=rgb\ngroup g a.0,c,a.7
    scene s\nset @.3-2 #00ff00\nend\nplay s on=g`);
  assert.equal(watch(show, 1), "57");
});

test("@ is refused where it could never be given a target", () => {
  const show = startShow(RAMPS);
  for (const line of ["group g @", "light l @.0", "stream @", "unused @.1"])
    assert.match(show.error(line), /@ stands for the on= of a look/);
  show.type("scene s");
  assert.match(show.error("set @.x on"), /is not a target/);
});

test("a look that plays on a target follows its scene and its target at once", () => {
  const show = startShow(`${RAMPS}group g a\nplay lit on=right\nscene lit\nset @.0 on\nend`);
  assert.equal(watch(show, 1), "3");
  show.type("scene lit\nset @.1 on\nend");
  assert.equal(watch(show, 1), "4");
  show.type("play lit on=g\nunused a.0-1");
  assert.equal(watch(show, 1), "3");
  assert.match(show.error("remove g"), /in use by lit on layer 0/);
});

test("speed=, repeat= and step= change how a show plays", () => {
  assert.equal(after("play hit speed=0.5", 5), "0 0 1 1 2");
  assert.equal(after("play hit repeat=2", 7), "0 1 2 0 1 2 2");
  assert.equal(after("play hit step=3 repeat=forever", 5), "2 0 1 2 0");
  const mixed = "show mixed order=shuffle\nstep p0 hold=100ms\nstep p1 hold=100ms\nstep p2 hold=100ms\nend\n";
  for (const step of [1, 2, 3]) {
    const seen = after(`${mixed}play mixed step=${step}`, 3).split(" ");
    assert.equal(seen[0], `${step - 1}`);
    assert.equal(seen.sort().join(""), "012");
  }
  const show = startShow(RAMPS);
  assert.match(show.error("play hit step=4"), /from 1 to 3, not 4/);
  assert.match(show.error("play lit repeat=2"), /no length, so it cannot repeat/);
  assert.match(show.error("play hit on=nowhere"), /unknown target/);
});

test("for= ends a look with its fade, and says so", () => {
  const show = startShow(`${RAMPS}play lit on=left for=1s fade=200ms speed=1`);
  show.until(990);
  assert.deepEqual([lit(show), show.events()], ["012", []]);
  show.until(1105);
  assertNear(show.share("a.0"), 0.5, 0.03);
  show.until(1220);
  assert.deepEqual([show.share("a.0"), show.events()], [0, ["done lit on left"]]);
});

test("with restart=off a look carries on, and its for= counts anew", () => {
  const show = startShow(`${RAMPS}play hit repeat=forever for=200ms`);
  assert.equal(watch(show, 1), "0");
  show.type("play hit restart=off for=300ms");
  assert.equal(watch(show, 4), "1 2 0 -");
  show.type("play hit restart=off");
  assert.equal(watch(show, 2), "0 1");
  show.type("play hit restart=off on=right");
  assert.equal(watch(show, 1), "3");
});

test("a started show covers its layer, leaves when it ends, and says so", () => {
  const show = startShow(`${RAMPS}play lit on=a.0-5\nstart hit on=left`);
  assert.equal(watch(show, 1), "0345");
  show.type("start hit on=right");
  assert.equal(watch(show, 4), "13 24 0125 012345");
  assert.deepEqual(show.events(), ["done hit on left", "done hit on right"]);
  assert.equal(show.json("status").layers.length, 1);
});

test("a started show goes on to the look that then= names, on the same target", () => {
  const show = startShow(`${RAMPS}show x then=lit\nstep p0 hold=100ms\nend\nstart x on=right`);
  assert.equal(watch(show, 3), "3 345 345");
  assert.deepEqual(show.events(), []);
});

test("starting the same look on the same target replaces that copy, and puts it on top", () => {
  const show = startShow(`${RAMPS}start hit on=left\nstart lit on=a.0-1`);
  assert.equal(watch(show, 1), "01");
  show.type("start hit on=left");
  assert.equal(watch(show, 4), "0 1 2 01");
  assert.deepEqual(show.events(), ["done hit on left"]);
});

test("play replaces the whole layer in one fade, and leaves other layers", () => {
  const show = startShow(`${RAMPS}start lit on=a.0\nstart lit on=a.1\nstart lit on=a.2 layer=1`);
  show.type("play half on=a.1,a.3 fade=1s");
  show.advance(505);
  [0.5, 0.75, 1, 0.25].forEach((share, n) => assertNear(show.share(`a.${n}`), share, 0.02));
  show.advance(600);
  assert.deepEqual(show.type("dump").slice(-2), ["play half on=a.1,a.3", "start lit on=a.2 layer=1"]);
});

test("commands reach every copy, unless on= or layer= picks some", () => {
  const expected = {
    "stop hit": "- -",
    "stop hit on=left": "3 4",
    "stop layer=1": "0 1",
    "stop on=right": "0 1",
    "pause hit": "03 03",
    "pause hit on=right": "03 13",
    "pause\nresume hit on=right": "03 04",
    "next hit": "14 25",
    "next on=left": "13 24",
    "speed 0.5 hit on=left": "03 04",
  };
  const both = "start hit on=left\nstart hit on=right layer=1\n";
  for (const [lines, seen] of Object.entries(expected)) assert.equal(after(both + lines, 2), seen, lines);
  assert.equal(startShow(RAMPS + both).error("pause hit on=a.7"), "hit is not playing on a.7");
});

test("64 looks can be started, and one more is refused until one leaves", () => {
  const line = (i: number) => `start lit on=a.${i % 16} layer=${i >> 4}`;
  const show = startShow(RAMPS + times(64, line).join("\n"));
  assert.equal(show.json("status").layers.length, 64);
  assert.equal(show.error(line(64)), "too many started looks: the limit is 64");
  show.type(`${line(3)}\nplay lit layer=7`);
  // Copies that only fade out make way, however many there are.
  show.type("stop layer=3 fade=1h");
  for (let i = 0; i < 24; i++) show.type(`start lit on=a.${i} layer=5\nstop layer=5 fade=1h`);
  assert.ok(show.runner.showState.tracks.list.length <= 72);
});

test("an app may play the next look when it hears that one is done", () => {
  const show = startShow(`${RAMPS}start hit on=left`);
  show.runner.onEvent((event) => {
    if (event.kind === "done" && event.on === "left") show.runner.start("hit", { on: "right" });
  });
  assert.equal(watch(show, 7), "0 1 2 3 4 5 -");
});

test("a dump keeps what a file started, but not what a command started and has ended", () => {
  const show = startShow(`${RAMPS}start hit on=left speed=2`);
  show.type("start hit on=right\nplay lit layer=2 for=1min fade=1s");
  const played = () => show.type("dump").filter((line) => /^(play|start)/.test(line));
  const kept = ["start hit on=left speed=2", "play lit layer=2 for=1min fade=1s"];
  assert.deepEqual(played(), [kept[0], "start hit on=right", kept[1]]);
  show.advance(1000);
  assert.deepEqual(played(), kept);
});

test("what lasts is given with its waiting step, and what ends by itself is not", () => {
  const show = startShow(`${RAMPS}show modes\nstep p0 hold=forever\nstep p1 hold=forever\nend
    show intro then=lit\nstep p0 hold=1s\nend
    play modes on=left\nnext\nstart hit\nstart hit on=right repeat=forever speed=2\nplay lit layer=1 for=1h\nplay intro layer=2`);
  show.advance(1100);
  show.type("start hit");
  assert.deepEqual(
    [...show.runner.showState.tracks.lasting()],
    [
      { name: "modes", layer: 0, on: "left", speed: 1, step: 2 },
      { name: "hit", layer: 0, started: true, on: "right", repeat: Infinity, speed: 2 },
      { name: "lit", layer: 2, speed: 1 },
    ],
  );
});

test("level= on play, start and step dims as the master does, and the levels multiply", () => {
  const rig = `${ONE_CHIP}curve cie\nlight l a.0-2 color=rgb\nscene s\nset l #ff6010\nset a.3 80% level=50%\nend\n`;
  const currents = (lines: string) => {
    const show = startShow(`${rig}show x\nstep s hold=1s level=50%\nend\n${lines}`);
    show.advance(20);
    return times(4, (n) => show.microamps(`a.${n}`));
  };
  const expected = currents("play s\nmaster 40%");
  assert.ok(expected[0] > 0 && expected[3] > 0);
  for (const lines of ["play s level=40%", "start s level=40%", "play x level=80%"])
    currents(lines).forEach((microamps, n) => assertNear(microamps, expected[n], expected[n] * 0.02, lines));
});

test("a dimmed look covers what is below, and only on its own channels", () => {
  const show = startShow(`${RAMPS}play lit\nstart lit on=a.1 level=25%\nstart lit on=a.2 level=0`);
  show.advance(20);
  [1, 0.25, 0].forEach((share, n) => assertNear(show.share(`a.${n}`), share, 0.01));
  assert.ok(show.type("dump").includes("start lit on=a.1 level=25%"));
});

test("still copies cost a frame nothing, and show again as soon as one of them changes", () => {
  const show = startShow(RAMPS + times(32, (i) => `start half on=a.${i % 8} layer=${i >> 3}\n`).join(""));
  const { canvas } = show.runner.showState;
  const { kernel } = canvas;
  let paints = 0;
  canvas.kernel = { ...kernel, paint: (...values) => (paints++, kernel.paint(...values)) };
  show.type("flash a.0 hold=10s");
  show.advance(50);
  paints = 0;
  assert.deepEqual([watch(show, 2), paints], ["0 0", 0]);
  assertNear(show.share("a.7"), 0.5, 0.01);
  show.type("scene half\nset @ on\nend");
  assert.equal(watch(show, 1), "01234567");
  show.type("start hit on=right layer=4");
  assert.equal(watch(show, 4), "012367 012467 012567 01234567");
});
