import assert from "node:assert/strict";
import { test } from "node:test";
import { complete } from "../../../console/completion.js";
import { builtInPalettes, isColorName } from "../../../runner/index.js";
import { ONE_CHIP, type Show, startShow } from "../../support/show.js";

const RIG = `${ONE_CHIP}light l a.0-14 color=rgb\npalette rb red blue\n`;

/** Each of the five LEDs as its red, green and blue in percent. */
function colorsAt(show: Show, ms: number) {
  show.until(ms);
  const percent = (channel: number) => Math.round(show.share(`a.${channel}`) * 20) * 5;
  return [0, 3, 6, 9, 12].map((red) => [red, red + 1, red + 2].map(percent).join()).join(" ");
}
const colorsOf = (lines: string, ms = 20) => colorsAt(startShow(RIG + lines), ms);

test("set lays a palette from the first LED to the last, by its positions", () => {
  assert.equal(colorsOf("set l rb"), "100,0,0 75,0,25 50,0,50 25,0,75 0,0,100");
  assert.equal(colorsOf("set l rb reverse=on"), "0,0,100 25,0,75 50,0,50 75,0,25 100,0,0");
  assert.equal(colorsOf("set l rb along=radius"), "0,0,100 50,0,50 100,0,0 50,0,50 0,0,100");
  assert.equal(
    colorsOf("palette p red #0f0:25% off blue:75%\nset l p"),
    "100,0,0 0,100,0 0,0,0 0,0,100 0,0,100",
  );
  assert.equal(colorsOf("palette p red:40% blue:40%\nset l p"), "100,0,0 100,0,0 0,0,100 0,0,100 0,0,100");
});

test("an LED on a black stop is quite dark, however the positions round", () => {
  const show = startShow(`${ONE_CHIP}palette p on off on off on off on\nset a.0-6 p`);
  show.advance(20);
  assert.deepEqual(
    [1, 3, 5].map((channel) => show.microamps(`a.${channel}`)),
    [0, 0, 0],
  );
});

test("a palette is high in a chase, scrolls in a rainbow, and runs from low to high in a breath", () => {
  assert.equal(
    colorsOf("effect l chase palette=rb low=#003300 period=5s", 1500),
    "0,20,0 75,0,25 0,20,0 0,20,0 0,20,0",
  );
  assert.equal(colorsOf("effect l blink palette=rb"), colorsOf("set l rb"));
  const rainbow = "palette p red lime blue\neffect l.0-2 rainbow palette=p period=30s";
  assert.match(colorsOf(rainbow), /^100,0,0 0,100,0 0,0,100 /);
  assert.match(colorsOf(rainbow, 10_000), /^0,0,100 100,0,0 0,100,0 /);
  const breath = [20, 10_000, 20_000].map(
    (ms) => colorsOf("effect l breathe palette=rb period=40s", ms).split(" ")[0],
  );
  assert.deepEqual(breath, ["100,0,0", "50,0,50", "0,0,100"]);
  assert.match(colorsOf("set l lime\neffect l breathe palette=rb low=none period=40s for=1min"), /^0,100,0 /);
});

test("a user's palette hides a built-in one, and scenes follow a new definition at once", () => {
  const show = startShow(`${RIG}scene s\nset l ocean\nend\nplay s`);
  assert.match(colorsAt(show, 20), /^0,5,20 /);
  show.type("palette Ocean red red");
  assert.match(colorsAt(show, 50), /^100,0,0 /);
  assert.match(colorsAt(startShow(show.type("dump").join("\n")), 20), /^100,0,0 /);
  assert.equal(show.error("remove ocean"), "palette ocean is in use by scene s");
  show.type("stop\nremove s\nremove palette ocean\nset l ocean");
  assert.match(colorsAt(show, 100), /^0,5,20 /);
  show.type("input b pin=3\nwhen b falls effect l wave palette=rb");
  assert.match(show.error("remove rb"), /in use by when b falls/);
});

test("palettes are dumped, listed and completed", () => {
  const lines = ["palette Even #ff0000 2700K off", "palette odd #010203:0% #ff800040:33.3% 50%:100%"];
  const show = startShow(`${RIG}${lines.join("\n")}\nscene s\nset l odd along=x level=40% fill=12.5%\nend`);
  const dumped = show.type("dump");
  for (const line of [...lines, "  set l odd along=x level=40% fill=12.5%"])
    assert.ok(dumped.includes(line), line);
  assert.deepEqual(show.json("list").palettes.slice(0, 4), ["rb", "Even", "odd", "fire"]);
  assert.deepEqual(complete("effect l wave palette=o", show.runner), ["palette=odd", "palette=ocean"]);
  assert.ok(complete("set l su", show.runner).includes("sunset"));
});

test("a dozen are built in, each of which shows more than one colour", () => {
  const names = Object.keys(builtInPalettes);
  assert.equal(names.length, 12);
  for (const name of ["fire", "ocean", "forest", "sunset"]) assert.ok(names.includes(name));
  for (const name of names) {
    assert.ok(!isColorName(name));
    assert.ok(new Set(colorsOf(`set l ${name}`).split(" ")).size > 2, name);
  }
});

test("a bad palette is refused with its cause, and the old one stays", () => {
  const show = startShow(RIG);
  const before = show.type("dump");
  const expected = {
    "palette rb red": /^a palette has 2 to 16 colours, not 1$/,
    [`palette rb${" red".repeat(17)}`]: /2 to 16 colours, not 17/,
    "palette rb red:60% blue:30%": /positions must rise, but colour 2 lies before colour 1/,
    "palette rb red blue:130%": /the most is 100%/,
    "palette rb red: blue": /"red:" is not a colour of a palette/,
    "palette rb red, green, blue": /with spaces, not commas/,
    "palette rb red bleu": /did you mean "blue"/,
    "palette crimson red blue": /"crimson" is a colour, and cannot name a palette/,
    "palette off red blue": /reserved word/,
    "palette 50s red blue": /looks like a level or a colour/,
    "set l ocaen": /did you mean "ocean"/,
    "effect l wave palette=nope": /unknown palette "nope"/,
    "effect l wave palette=rb low=10%": /in wave a palette takes the place of low=/,
    "effect l chase palette=rb high=red": /in chase a palette takes the place of high=/,
    "flash l ocean": /flash takes a level or a colour, and ocean is a palette/,
    "remove palette ocean": /unknown palette "ocean"/,
  };
  for (const [line, message] of Object.entries(expected)) assert.match(show.error(line), message, line);
  assert.deepEqual(show.type("dump"), before);
  for (let i = 1; i < 64; i++) show.type(`palette p${i} red blue`);
  assert.equal(show.error("palette more red blue"), "too many palettes: the limit is 64");
  show.type("palette p1 blue red");
});
