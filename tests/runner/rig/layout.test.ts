import assert from "node:assert/strict";
import { test } from "node:test";
import { type Light, positionsOf } from "../../../runner/index.js";
import { currentsOf } from "../../support/rigs.js";
import { assertNear, ONE_CHIP, type Show, startShow } from "../../support/show.js";

const positions = (show: Show, name: string) =>
  positionsOf(show.runner.showState.rig.named.get(name) as Light);
const positionsText = (show: Show, name: string) =>
  positions(show, name)
    ?.map(({ x, y }) => `${x},${y}`)
    .join(" ");

function litChannels(show: Show) {
  show.advance(20);
  return currentsOf(show, "a").flatMap((microamps, channel) => (microamps > 0 ? [channel] : []));
}

test("a grid follows its wiring from any corner", () => {
  const expected = {
    "": "0,0 1,0 2,0 0,1 1,1 2,1",
    "serpentine=on": "0,0 1,0 2,0 2,1 1,1 0,1",
    "wiring=columns": "0,0 0,1 1,0 1,1 2,0 2,1",
    "first=top-right": "2,0 1,0 0,0 2,1 1,1 0,1",
    "serpentine=on first=bottom-left": "0,1 1,1 2,1 2,0 1,0 0,0",
    "wiring=columns serpentine=on first=bottom-right": "2,1 2,0 1,0 1,1 0,1 0,0",
  };
  for (const [options, text] of Object.entries(expected)) {
    const line = `light m a.0-17 color=rgb grid=3x2 ${options}`.trim();
    const show = startShow(ONE_CHIP + line);
    assert.equal(positionsText(show, "m"), text, options);
    assert.ok(show.type("dump").includes(line));
  }
});

test("a ring starts at the top and runs clockwise, with its LEDs a unit apart", () => {
  for (const count of [1, 3, 12, 23]) {
    const show = startShow(`${ONE_CHIP}light r a.0-${count - 1} ring=on`);
    const radius = count / (2 * Math.PI);
    positions(show, "r")!.forEach(({ x, y }, led) => {
      assertNear(x, radius * Math.sin(led / radius), 0.001);
      assertNear(y, -radius * Math.cos(led / radius), 0.001);
    });
  }
});

test("x and y name a grid's columns and rows, whose LEDs keep the wiring order", () => {
  const show = startShow(`${ONE_CHIP}light m a.0-11 grid=4x3 serpentine=on`);
  const lit = (line: string) => (show.type(`release\n${line}`), litChannels(show));
  assert.deepEqual(lit("set m.x3 on"), [3, 4, 11]);
  assert.deepEqual(lit("set m.y1-2 on"), [4, 5, 6, 7, 8, 9, 10, 11]);
  assert.deepEqual(lit("set m.x1-0,m.3 on"), [0, 1, 3, 6, 7, 8, 9]);
  assert.deepEqual(lit("effect m.y1 chase"), [4]);
  assert.deepEqual(lit("effect m.y2-1 chase"), [11]);
});

test("place lines go on from each other, and start again after the light's line", () => {
  const show = startShow(`${ONE_CHIP}light p a.0-2\nplace p 0,0 -1.5,2.25`);
  assert.equal(positions(show, "p"), undefined);
  show.type("place p 1000000, .001");
  assert.equal(positionsText(show, "p"), "0,0 -1.5,2.25 1000000,0.001");
  show.type("light p a.0-2\nplace p 7,7");
  assert.ok(show.type("dump").includes("place p 7,7 -1.5,2.25 1000000,0.001"));
});

test("a long light's positions are dumped in several lines, which read back", () => {
  const words = Array.from({ length: 24 }, (_, i) => `${i * 1.125},${-i}`);
  const dumped = startShow(`${ONE_CHIP}light P a\nplace p ${words.join(" ")}`).type("dump");
  assert.equal(dumped.filter((line) => line.startsWith("place P ")).length, 2);
  assert.equal(positionsText(startShow(dumped.join("\n")), "p"), words.join(" "));
});

test("a bad layout or position is refused with its cause, and changes nothing", () => {
  const show = startShow(`${ONE_CHIP}light m a.0-5 grid=3x2\nlight p a.6-8\nplace p 0,0`);
  const before = show.type("dump");
  const expected = {
    "light g a grid=5x5": /^grid=5x5 has 25 LEDs, but the light's 24 channels make 24$/,
    "light g a grid=4x2": /has 8 LEDs.*add color=rgb$/,
    "light g a color=rgb grid=3x3": /has 9 LEDs, but the light's 24 channels make 8$/,
    "light g a grid=24": /"24" is not a grid's size/,
    "light g a grid=0x4": /not a grid's size/,
    "light g a grid=6x4x1": /not a grid's size/,
    "light g a serpentine=on": /serpentine= says how a grid is wired; add grid=/,
    "light g a grid=6x4 ring=on": /a grid or a ring, not both/,
    "light g a grid=6x4 first=top": /top-left/,
    "light m a.0-5 grid=2x3": /"m" is already a light/,
    "set m.x3 on": /m\.x3 is out of range: m has columns 0 to 2, so the last is m\.x2/,
    "set m.y on": /write it like m\.y0 or m\.y0-1/,
    "set p.x0 on": /means columns, and p has no grid=/,
    "place m 0,0": /m is a grid/,
    "place a 0,0": /a is a chip, and place takes a light/,
    "place p 1,1 2,2 3,3": /makes 4 positions, and the last LED of p is number 3/,
    "place p 1,1 1,5,2": /"1,5,2" is not a position/,
    "place p 1": /"1" is not a position/,
    "place p 0x10,1": /not a position/,
    "place p 1,1 1,2000000": /a position's y must be from -1000000 to 1000000/,
  };
  for (const [line, message] of Object.entries(expected)) assert.match(show.error(line), message, line);
  assert.deepEqual(show.type("dump"), before);
});
