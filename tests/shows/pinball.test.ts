import assert from "node:assert/strict";
import { test } from "node:test";
import { currentsOf, times } from "../support/rigs.js";
import { FULL_MICROAMPS, readShow, type Show, startShow } from "../support/show.js";

const table = () => startShow(readShow("pinball"));
const litOf = (show: Show, chip: string, from: number, count: number) =>
  times(count, (i) => (show.microamps(`${chip}.${from + i}`) > FULL_MICROAMPS / 2 ? "#" : ".")).join("");

function touch(show: Show, input: string, ms: number) {
  show.type(`sim input ${input} low`);
  show.advance(ms);
  show.type(`sim input ${input} high`);
}

test("twelve attract shows run at once, and each of the 64 lamps both lights and goes out", () => {
  const show = table();
  const { lights } = show.json("list");
  assert.equal(
    lights.reduce((sum, { leds }) => sum + leds, 0),
    64,
  );
  assert.equal(show.json("status").layers.length, 12);
  const samples = times(
    100,
    () => (show.advance(47), ["a", "b", "c", "d"].flatMap((chip) => currentsOf(show, chip))),
  );
  for (let channel = 0; channel < 96; channel++) {
    const currents = samples.map((sample) => sample[channel]);
    assert.ok(Math.max(...currents) > 1.5 * Math.min(...currents), `channel ${channel}`);
  }
});

test("in a game, one hit show runs on each ramp by itself, and a bumper flashes", () => {
  const show = table();
  show.advance(50);
  touch(show, "start", 50);
  show.advance(600);
  assert.deepEqual(currentsOf(show, "a").filter(Boolean), []);
  show.events();

  touch(show, "left-ramp", 1);
  show.advance(99);
  touch(show, "right-ramp", 1);
  show.advance(24);
  assert.deepEqual(
    [0, 6, 12].map((first) => litOf(show, "a", first, 6)),
    ["....##", "......", "##...."],
  );
  touch(show, "bumper", 1);
  assert.equal(litOf(show, "b", 18, 5), ".###.");
  show.advance(1000);
  assert.deepEqual([...currentsOf(show, "a"), ...currentsOf(show, "b")].filter(Boolean), []);
  assert.deepEqual(
    show.events().filter((event) => event.startsWith("done")),
    ["done hit on left-ramp", "done hit on right-ramp"],
  );

  touch(show, "drain", 50);
  show.advance(1100);
  assert.deepEqual(
    new Set(show.json("status").layers.map(({ layer, state }) => layer + (state === "paused"))),
    new Set([0]),
  );
  assert.ok(currentsOf(show, "a").some(Boolean));
});
