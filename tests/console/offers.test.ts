// What the console makes of words that it does not know, and of the capitals in names.
import assert from "node:assert/strict";
import { test } from "node:test";
import { checkShow } from "../../console/check.js";
import { complete } from "../../console/completion.js";
import { ONE_CHIP, startShow } from "../support/show.js";

const RIG = `${ONE_CHIP}light l a.0-2 color=rgb\n`;
const ANY_PINS = { busPins: () => [], checkPin() {} };

test("a word that is close to nothing gets no offer", () => {
  const show = startShow(RIG);
  for (const line of [
    "toggle",
    "set l burgundy",
    "set l 2700lm",
    "gradient",
    "set zebra on",
    "wait 5parsecs",
  ])
    assert.doesNotMatch(show.error(line), /did you mean/, line);
});

test("a verb that erases is never offered, however close", () => {
  const show = startShow(RIG);
  for (const word of ["forgt", "forge", "claer", "clea", "remov", "rebot", "abrt"])
    assert.doesNotMatch(show.error(word), /"(forget|clear|remove|reboot|abort)"/, word);
});

test("a limit is reported once, however many lines go beyond it", () => {
  const lines = Array.from({ length: 600 }, (_, i) => [`scene s${i}`, "end"]).flat();
  const { faults } = checkShow([...lines, "play s599", "plya s0"], ANY_PINS);
  assert.deepEqual(
    faults.map(({ line }) => line),
    [2 * 512 + 1, 1202],
  );
  assert.equal(faults[0].message, "too many scenes: the limit is 512");
});

test("names are shown as they were typed, and matched in any case", () => {
  const lines = [
    "bus Wires i2c hz=400kHz",
    "chip Sign pca9956b bus=Wires address=0x15 rext=1k current=20mA",
    "light H Sign.0",
    "light O Sign.1",
    "group Word H,O",
    "scene Open",
    "  set H,O on",
    "end",
    "play Open",
  ];
  const show = startShow("");
  show.type(lines.join("\n").replace("set H,O", "SET h,o").replace("light O", "LIGHT O"));
  assert.deepEqual(show.type("dump"), lines);
  assert.deepEqual(
    show.json("list").lights.map(({ name }) => name),
    ["H", "O"],
  );
  assert.deepEqual(complete("set h,w", show.runner), ["h,Word"]);
  show.type("set h off\nset WORD 50%\nremove word\ngroup word h");
  assert.ok(show.type("list").includes("group word H"));
});

test("completion gives a bounded list, and does not extend a word by what only part of the names share", () => {
  const scenes = Array.from({ length: 200 }, (_, i) => `scene sky${i}\nend\n`).join("");
  const matches = complete("play s", startShow(`${scenes}scene sun\nend`).runner);
  assert.ok(matches.length < 200);
  assert.ok(!matches.every((match) => match.startsWith("sky")));
});

test("help says that pause leaves an effect running, as it does", () => {
  const show = startShow(ONE_CHIP);
  show.type("effect a.0 breathe\npause");
  show.advance(100);
  const before = show.share("a.0");
  show.advance(100);
  assert.notEqual(show.share("a.0"), before);
  assert.match(show.type("help pause").join(), /effect laid above runs on/);
});
