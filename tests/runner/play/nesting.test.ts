import assert from "node:assert/strict";
import { test } from "node:test";
import { times } from "../../support/rigs.js";
import { assertNear, ONE_CHIP, type Show, startShow } from "../../support/show.js";

const block = (header: string, ...steps: string[]) =>
  `show ${header}\n${steps.map((step) => `step ${step}\n`).join("")}end\n`;

// Scene sN lights LED N of its target alone.
const PAIR =
  ONE_CHIP +
  times(4, (n) => `scene s${n}\nset @.${n} on\nend\n`).join("") +
  block("pair then=s3", "s0 hold=100ms", "s1 hold=100ms");

/** What is lit in the middle of each of the next stretches of 100 ms. */
const watch = (show: Show, count: number) =>
  times(count, () => {
    show.advance(50);
    const seen = times(8, (n) => (show.share(`a.${n}`) > 0.9 ? n : "")).join("") || "-";
    show.advance(50);
    return seen;
  }).join("");

const after = (lines: string, count: number) => watch(startShow(`${PAIR}${lines}play x`), count);

test("a step that is a show lasts as long as that show, whose then= is ignored", () => {
  assert.equal(after(block("x", "pair", "s2 hold=100ms", "pair"), 7), "0120111");
  const bounce = block("b order=bounce repeat=2", "s0 hold=100ms", "s1 hold=100ms", "s2 hold=100ms");
  assert.equal(after(bounce + block("x then=stop", "b", "s3 hold=100ms"), 11), "0121012103-");
});

test("with a hold it repeats as needed, and stays where the hold ends", () => {
  assert.equal(after(block("x", "pair hold=500ms", "s2"), 7), "0101022");
  assert.equal(after(block("x", "pair hold=400ms"), 7), "0101111");
});

test("a show that ends in a step of no length stays on that step", () => {
  assert.equal(after(block("y", "s0 hold=100ms", "s2") + block("x", "y speed=3", "y"), 3), "022");
});

test("steps inherit on=, and a step's on= can be a part of it", () => {
  const x = block("x", "pair", "pair on=@.3-2", "s0 on=a.1 hold=100ms");
  assert.equal(watch(startShow(`${PAIR}${x}play x on=a.4-7`), 5), "45761");
});

test("speeds multiply, and a hold keeps the time of the outer show", () => {
  const shows = block("y", "pair speed=0.25") + block("x", "y speed=4", "pair speed=0.5 hold=300ms", "s2");
  assert.equal(after(shows, 6), "010012");
  assert.equal(watch(startShow(`${PAIR}${shows}play x speed=0.5`), 4), "0011");
  assert.equal(
    after(`scene c\neffect a.0-1 chase period=100ms\nend\n${block("x", "c speed=0.5 hold=1s")}`, 4),
    "0101",
  );
});

test("next moves the outermost show, and pause halts all within it", () => {
  const show = startShow(`${PAIR}${block("x", "pair hold=forever", "s2")}play x`);
  assert.equal(watch(show, 3), "010");
  show.type("pause");
  assert.equal(watch(show, 2), "11");
  show.type("resume\nnext");
  assert.equal(watch(show, 2), "22");
});

test("a show starts with its step's fade, and its own steps fade within that", () => {
  const y = block("y", "s0 hold=200ms", "s1 fade=400ms hold=1s");
  const show = startShow(`${PAIR}${y}${block("x", "s2 hold=100ms", "y fade=1s")}play x`);
  show.until(505);
  // The outer fade is at 0.4, and the inner one half way.
  [0.2, 0.2, 0.6].forEach((share, n) => assertNear(show.share(`a.${n}`), share, 0.02));
});

test("fades at all four depths run within each other", () => {
  const nest = (name, inner, from) => block(name, `${from} hold=1ms`, `${inner} fade=1s hold=1s`);
  const shows = nest("d", "s0", "s1") + nest("c", "d", "s1") + nest("b", "c", "s1") + nest("x", "b", "s1");
  const show = startShow(`${PAIR}${shows}play x fade=1s`);
  show.until(805);
  assertNear(show.share("a.0"), 0.8 ** 5, 0.02);
  assertNear(show.share("a.1"), 0.8 - 0.8 ** 5, 0.02);
});

test("nested shows keep time through an hour, and through a stall", () => {
  const show = startShow(
    `${PAIR}${block("x repeat=forever", "pair speed=0.7 hold=1s", "s2 hold=200ms")}play x`,
  );
  show.advance(10);
  show.clock.delay(3_600_000 - 10);
  // Each step of the pair lasts 143 ms.
  assert.equal(watch(show, 12), "011011011022");
});

test("shows nest four deep and never in a circle, however they are defined again", () => {
  const show = startShow(
    PAIR + block("b", "pair") + block("c", "b") + block("d", "c") + block("other", "s0 hold=1s"),
  );
  const refusal = (name: string, step: string) => {
    show.type(`show ${name}`);
    const message = show.error(`step ${step}`);
    show.error("end");
    return message;
  };
  assert.match(refusal("e", "d"), /too many shows within each other: the limit is 4, which e would pass/);
  assert.match(refusal("pair", "other"), /the limit is 4, which d would pass/);
  assert.match(refusal("b", "b"), /cannot be a step of itself/);
  assert.match(refusal("b", "d"), /circle/);
  assert.match(show.error("remove b"), /in use by show c/);
  show.type("show b\nstep s0");
  assert.match(show.error("end"), /b is a step of c, so it must have a length/);
  show.type(block("b", "s0 hold=1s") + block("e", "d"));
});

test("a show that is defined again starts again in the shows around it, which take its new length", () => {
  const show = startShow(`${PAIR}${block("x repeat=forever", "pair", "s2 hold=100ms")}play x`);
  assert.equal(watch(show, 1), "0");
  show.type(block("pair", "s3 hold=100ms"));
  assert.equal(watch(show, 4), "3232");
});

test("a dump gives each show after its steps, whatever the order of their definition", () => {
  const show = startShow(
    PAIR + block("x", "s0 hold=1s") + block("y then=x", "s1 hold=1s") + block("x", "y on=a.1-2 speed=2"),
  );
  const dump = show.type("dump");
  assert.ok(dump.includes("  step y on=a.1-2 speed=2"));
  const fed = startShow("");
  fed.type(dump.join("\n"));
  assert.deepEqual(fed.type("dump"), dump);
});
