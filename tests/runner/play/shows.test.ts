import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, ONE_CHIP, readShow, type Show, startShow } from "../../support/show.js";

// Scene sN lights channel N alone.
const SCENES = ONE_CHIP + [0, 1, 2, 3].map((n) => `scene s${n}\nset a.${n} on\nend\n`).join("");
const showOf = (header: string, scenes = [0, 1, 2], times = "hold=100ms") =>
  `show ${header}\n${scenes.map((n) => `step s${n} ${times}\n`).join("")}end\n`;

const lit = (show: Show) => [0, 1, 2, 3].filter((n) => show.share(`a.${n}`) > 0.9).join("") || "-";

/** What is lit in the middle of each of the next stretches of 100 ms. */
function watch(show: Show, count: number) {
  let seen = "";
  while (count-- > 0) {
    show.advance(50);
    seen += lit(show);
    show.advance(50);
  }
  return seen;
}

test("repeat, order and then decide the steps", () => {
  const expected = {
    "": "01222222",
    "repeat=2": "01201222",
    "repeat=forever": "01201201",
    "then=stop": "012-----",
    "then=s3": "01233333",
    "order=bounce": "01210000",
    "order=bounce repeat=forever": "01210121",
    "order=bounce repeat=2 then=stop": "012101210-",
  };
  for (const [options, steps] of Object.entries(expected))
    assert.equal(watch(startShow(`${SCENES}${showOf(`x ${options}`)}play x`), steps.length), steps, options);
});

test("a shuffle plays every step once a cycle, never one twice in a row, and in varying orders", () => {
  const seen = watch(
    startShow(`${SCENES}${showOf("x order=shuffle repeat=forever", [0, 1, 2, 3])}play x`),
    120,
  );
  const cycles = seen.match(/..../g)!;
  for (const cycle of cycles) assert.equal([...cycle].sort().join(""), "0123");
  assert.doesNotMatch(seen, /(.)\1/);
  assert.ok(new Set(cycles).size > 10);
});

test("shows can lead to each other, but not in a ring of no length", () => {
  const show = startShow(
    `${SCENES}${showOf("x", [0])}${showOf("y then=x", [1, 2])}${showOf("x then=y", [0])}play x`,
  );
  assert.equal(watch(show, 7), "0120120");
  show.type(`${showOf("p", [0], "")}${showOf("q then=p", [1], "")}show p then=q\nstep s0`);
  assert.match(show.error("end"), /no length/);
  show.type("show z repeat=forever\nstep s0");
  assert.match(show.error("end"), /no length/);
});

test("1,000 steps of 50 ms, with every timer 3 ms late, end at 50 s within a frame", () => {
  const steps = Array.from({ length: 250 }, (_, i) => i % 2);
  const show = startShow(`${SCENES}${showOf("x repeat=4 then=s3", steps, "hold=50ms")}play x`, { lateMs: 3 });
  show.until(49_999);
  assert.equal(lit(show), "1");
  show.until(50_010);
  assert.equal(lit(show), "3");
});

test("a day of the tour ends in the right step, within a frame", () => {
  // At 5 frames a second the day takes seconds. Steps keep their own time, whatever the frame rate.
  const show = startShow(`${readShow("tour")}\nfps ${process.env.GLOWBUS_FULL_DAY ? 100 : 5}`, { lateMs: 1 });
  // A cycle is 12 s, so the day ends where one begins; `day` starts 2 s into it, and lights meter.7.
  show.until(86_400_000 - 1000);
  show.type("fps 100");
  show.until(86_400_000 + 1999);
  assert.equal(show.microamps("panel.8"), 0);
  show.advance(21);
  assert.ok(show.microamps("panel.8") > 0);
  const [{ scene, cycle, stepMs }] = show.json("status").layers;
  assert.deepEqual([scene, cycle], ["day", 7201]);
  assertNear(stepMs, 20, 10);
  assert.deepEqual(show.board.violations, []);
});

test("a show that is far behind lands on the right step at once", () => {
  const show = startShow(`${SCENES}${showOf("x repeat=forever")}play x`);
  show.advance(10);
  show.clock.delay(3_600_000 + 140);
  show.advance(1);
  assert.equal(lit(show), "1");
});

test("pause halts a show and its effects, and resume goes on from there", () => {
  const show = startShow(
    `${SCENES}scene b\neffect a.5 blink period=200ms\nend\n${showOf("x")}play x\nplay b layer=1`,
  );
  show.until(80);
  show.type("pause");
  assert.equal(watch(show, 5), "00000");
  assert.ok(show.share("a.5") > 0.9);
  show.type("resume x");
  assert.equal(watch(show, 2), "12");
  assert.ok(show.share("a.5") > 0.9);
  assert.match(show.error("pause s3"), /not playing/);
});

test("next ends a hold that is forever, with the next step's fade", () => {
  const show = startShow(`${SCENES}${showOf("x then=stop", [0, 1], "fade=200ms hold=forever")}play x`);
  show.until(5000);
  show.type("next");
  show.advance(105);
  assertNear(show.share("a.0"), 0.5, 0.03);
  assertNear(show.share("a.1"), 0.5, 0.03);
  show.advance(1000);
  show.type("next x");
  assert.equal(watch(show, 1), "-");
});

test("next steps through a paused show, which stays paused", () => {
  const show = startShow(`${SCENES}${showOf("x", [0, 1, 2], "fade=40ms")}play x`);
  show.until(39);
  show.type("pause\nnext");
  assert.equal(watch(show, 3), "111");
});

test("speed scales a show from where it stands, and holds for later ones", () => {
  const show = startShow(`${SCENES}${showOf("x repeat=forever")}play x`);
  show.until(100);
  show.type("speed 0.5");
  assert.equal(watch(show, 4), "1122");
  show.type("play x");
  assert.equal(watch(show, 4), "0011");
  show.type("speed 1 x");
  assert.equal(watch(show, 3), "201");
});

test("stop waits for the end of the step or the cycle, and play takes that back", () => {
  const expected = { "stop x at=step": "----", "stop at=cycle": "2---", "stop at=cycle\nplay x": "2012" };
  for (const [lines, rest] of Object.entries(expected)) {
    const show = startShow(`${SCENES}${showOf("x repeat=forever")}play x`);
    show.until(120);
    show.type(lines);
    show.until(190);
    assert.equal(lit(show), "1");
    show.until(200);
    assert.equal(watch(show, 4), rest, lines);
  }
});

test("a scene that is stopped at its cycle finishes its effect's period", () => {
  const show = startShow(`${SCENES}scene w\neffect a.0-3 wipe period=400ms\nend\nplay w`);
  show.until(500);
  show.type("stop w at=cycle");
  assert.equal(watch(show, 4), "01" + "012" + "0123" + "-");
});

test("blue on layer 2 covers red on layer 1 where it is named, and stopping it gives red", () => {
  const show = startShow(`${ONE_CHIP}light l a.0-5 color=rgb
scene red\nset l red\nend\nscene blue\nset l.0 blue\nend\nplay blue layer=2\nplay red layer=1`);
  show.advance(20);
  assert.equal(lit(show), "23");
  show.type("stop blue");
  show.advance(20);
  assert.equal(lit(show), "03");
});

test("all eight layers play at once, each above the one before", () => {
  const layers = [0, 1, 2, 3, 4, 5, 6, 7];
  const show = startShow(
    ONE_CHIP +
      layers.map((n) => `scene l${n}\nset a.${n}-7 ${30 + 10 * n}%\nend\nplay l${n} layer=${n}\n`).join(""),
  );
  show.advance(20);
  for (const n of layers) assertNear(show.share(`a.${n}`), 0.3 + 0.1 * n, 0.005);
  assert.match(show.error("play l0 layer=8"), /0 to 7/);
});

test("a scene that is defined again changes at once where it plays", () => {
  const show = startShow(`${SCENES}${showOf("x", [0], "hold=forever")}play x`);
  show.type("scene s0\nset a.3 on\nend");
  assert.equal(watch(show, 1), "3");
});

test("a still scene causes no frames, and no traffic but reads for inputs and health", () => {
  const show = startShow(`${readShow("tour")}\ninput b panel.15\nplay dawn`);
  show.until(1500);
  const { frames } = show.json("status");
  let reads = 0;
  show.board.onTransfer = ({ address, direction, bytes }) => {
    reads++;
    // On I²C a write of one byte only points at a register. On SPI, an odd first byte of a word is a read.
    const writes =
      address === undefined
        ? bytes.some((byte, i) => i % 2 === 0 && byte % 2 === 0)
        : direction === "w" && bytes.length > 1;
    assert.ok(!writes, bytes.join());
  };
  show.advance(10_000);
  assert.ok(reads > 0);
  assert.deepEqual(show.events(), []);
  assert.equal(show.json("status").frames, frames);
});
