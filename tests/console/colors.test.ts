// The forms of a colour, judged by the currents that they give.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createCanvas } from "@napi-rs/canvas";
import { complete } from "../../console/completion.js";
import { colorNames } from "../../runner/colors.js";
import { assertNear, ONE_CHIP, startShow } from "../support/show.js";

const RIG = `${ONE_CHIP}light l a.0-2 color=rgb\nlight w a.4-7 color=rgbw\n`;

/** Sets a colour, and gives the currents of those channels in 255ths, as the curve is linear. */
function bytesOf(show, line: string, channels = [0, 1, 2]) {
  show.type(line);
  show.advance(20);
  return channels.map((channel) => show.share(`a.${channel}`) * 255);
}

function assertBytes(actual: number[], expected: number[], what: string, tolerance = 1.1) {
  expected.forEach((byte, i) => assertNear(actual[i], byte, tolerance, `${what}, part ${i}:`));
}

/** What Skia makes of a CSS colour. */
function cssBytes(color: string) {
  const context = createCanvas(1, 1).getContext("2d");
  context.fillStyle = color;
  context.fillRect(0, 0, 1, 1);
  return [...context.getImageData(0, 0, 1, 1).data.slice(0, 3)];
}

test("all 148 names of CSS have its values, but for green", () => {
  const show = startShow(RIG);
  const names = [...colorNames()].filter((name) => !["amber", "warmwhite", "coolwhite"].includes(name));
  assert.equal(new Set(names).size, 148);
  for (const name of names)
    assertBytes(bytesOf(show, `set l ${name}`), cssBytes(name === "green" ? "lime" : name), name);
});

test("rgb() and hsv() give their colours, however they are spaced", () => {
  const show = startShow(RIG);
  for (const [color, expected] of [
    ["rgb(255,128,0)", [255, 128, 0]],
    ["RGB ( 10 , 20.4, 30 ) # dim", [10, 20, 30]],
    ["rgb(100%, 50 %, 0)", [255, 128, 0]],
    ["hsv(30,100%,50%)", [128, 64, 0]],
    ["hsv( 200.5, 0, 100% )", [255, 255, 255]],
    ["hsv(360,50%,100%)", [255, 128, 128]],
  ] as const)
    assertBytes(bytesOf(show, `set l ${color}`), [...expected], color);
  // At full saturation, HSV's hues are those of HSL at half lightness.
  for (let hue = 0; hue < 360; hue += 17)
    assertBytes(bytesOf(show, `set l hsv(${hue},100%,100%)`), cssBytes(`hsl(${hue},100%,50%)`), `${hue}°`, 2);
});

test("a colour temperature gives the colour of a black body", () => {
  const show = startShow(RIG);
  // CIE's illuminant A is a black body at 2856 K, with x = 0.44757 and y = 0.40745. In sRGB that is this colour.
  assertBytes(bytesOf(show, "set l 2856K"), [255, 178, 99], "illuminant A", 2);
  // sRGB's white lies just off the black body of 6504 K.
  assertBytes(bytesOf(show, "set l 6504 K"), [255, 255, 255], "D65", 8);
  const blueness = [1000, 2500, 4000, 8000, 20000]
    .map((kelvin) => bytesOf(show, `set l ${kelvin}k`))
    .map(([red, , blue]) => blue - red);
  assert.deepEqual(
    blueness,
    [...blueness].sort((a, b) => a - b),
  );
});

test("the last pair of eight hex digits drives the white channel, and nothing is taken from the others", () => {
  const show = startShow(RIG);
  const rgbw = [4, 5, 6, 7];
  assertBytes(bytesOf(show, "set w #ff800040", rgbw), [255, 128, 0, 64], "with white");
  assertBytes(bytesOf(show, "set w #ffffff00", rgbw), [255, 255, 255, 0], "without white");
  assertBytes(
    bytesOf(show, "set all #102030ff", [0, 1, 2, 3, 7]),
    [16, 32, 48, 255, 255],
    "on each kind of LED",
  );
});

test("a dump keeps a colour's white part and its temperature", () => {
  const lines = [
    "scene s",
    "  set w #00000100",
    "  set l 2700K",
    "  effect w wave high=#ffffffff low=20000K",
    "end",
  ];
  assert.deepEqual(
    startShow(RIG + lines.join("\n"))
      .type("dump")
      .slice(-6, -1),
    lines,
  );
});

test("a bad colour gets an error that gives its form", () => {
  const show = startShow(RIG);
  for (const color of [
    "rgb(256,0,0)",
    "rgb(1,2)",
    "rgb(1,5,2,3)",
    "rgb(-1,0,0)",
    "rgb(1,2,3",
    "rgb(1,,3)",
    "rgb(0x1,2,3)",
  ])
    assert.match(show.error(`set l ${color}`), /three numbers from 0 to 255/, color);
  for (const color of ["hsv(361,0,0)", "hsv(30,100,50)", "hsv(30,101%,50%)"])
    assert.match(show.error(`set l ${color}`), /a hue from 0 to 360 and two percentages/, color);
  for (const color of ["999K", "20001 K"]) assert.match(show.error(`set l ${color}`), /from 1000K to 20000K/);
  assert.match(show.error("set l hsl(1,2%,3%)"), /write it like rgb/);
  assert.match(show.error("set l crimsn"), /did you mean "crimson"/);
  assert.match(show.error("set a.9 2700K"), /has no colour LEDs/);
});

test("completion knows the CSS names", () => {
  assert.deepEqual(complete("set l cr", startShow(RIG).runner), ["crimson"]);
});
