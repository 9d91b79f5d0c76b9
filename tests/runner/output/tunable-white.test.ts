// Lights of cold and warm white, judged by the currents in the chip model.
import assert from "node:assert/strict";
import { test } from "node:test";
import { complete } from "../../../console/completion.js";
import { assertNear, startShow } from "../../support/show.js";

const RIG = `
bus wires i2c
chip c pca9956b bus=wires address=0x15 rext=1k current=20mA
light lamp c.0-1 color=cw
light spot c.2-5 color=wc warm=2000K cold=4000K
`;

/** CIE 1976: the share of the light that has that lightness. */
const cie = (level: number) => (level > 0.08 ? ((level + 0.16) / 1.16) ** 3 : level / 9.033);

function rig() {
  const show = startShow(RIG);
  /** The shares of some channels, just after some lines. */
  const after = (lines: string, channels = [0, 1]) => {
    show.type(lines);
    show.advance(20);
    return channels.map((channel) => show.share(`c.${channel}`));
  };
  return { show, after };
}

const assertShares = (actual: number[], expected: number[], what: string) =>
  expected.forEach((share, i) => assertNear(actual[i], share, 0.006, `${what}, channel ${i}:`));

test("a colour temperature mixes the channels by its mireds, within each light's own range", () => {
  const { after } = rig();
  for (const [kelvin, cold] of [
    [1000, 0],
    [2700, 0],
    [6500, 1],
    [20000, 1],
  ])
    assertShares(after(`set lamp ${kelvin}K`), [cold, 1 - cold], `${kelvin}K`);
  // 3200 K is 312.5 mireds: 27 % of the way from 370 to 154, and 75 % of the way from 500 to 250.
  assertShares(
    after("set all 3200K", [0, 1, 2, 3, 4, 5]),
    [0.267, 0.733, 0.25, 0.75, 0.25, 0.75],
    "both lights",
  );
});

test("the summed current is that of one channel, at any temperature and under any dimming", () => {
  const { after } = rig();
  for (const kelvin of [2700, 3000, 4000, 5500])
    for (const [master, level] of [
      [100, 100],
      [40, 100],
      [100, 15],
      [50, 50],
    ]) {
      const [fullCold] = after(`master 100%\nset lamp ${kelvin}K`);
      const [cold, warm] = after(`master ${master}%\nset lamp ${kelvin}K level=${level}%`);
      const what = `${kelvin}K at ${master}% and ${level}%`;
      assertNear((cold + warm) / cie((master * level) / 1e4), 1, 0.02, what);
      assertNear(cold / (cold + warm), fullCold, 0.01, what);
    }
});

test("a level is an even mix, and another colour leans by its red and blue", () => {
  const { after } = rig();
  assertShares(after("set lamp on"), [0.5, 0.5], "on");
  assertShares(after("set lamp 50%"), [cie(0.5) / 2, cie(0.5) / 2], "50%");
  assertShares(after("set lamp white"), [0.5, 0.5], "white");
  assertShares(after("set lamp warmwhite"), [0, 1], "warmwhite");
  assertShares(after("set lamp blue"), [1, 0], "blue");
  assertShares(after("release\nset c.0-1 on"), [1, 1], "the channels themselves");
});

test("fades, effects and palettes between temperatures hold the summed current", () => {
  const { show, after } = rig();
  for (const lines of [
    "set lamp 2700K\nset lamp 6500K fade=1s",
    "effect lamp breathe low=2700K high=6500K period=2s",
  ]) {
    show.type(lines);
    const colds = Array.from({ length: 10 }, () => {
      show.advance(100);
      assertNear(show.share("c.0") + show.share("c.1"), 1, 0.01, lines);
      return show.share("c.0");
    });
    assertNear(colds[4], 0.5, 0.03, lines);
  }
  assertShares(after("palette day 2000K 4000K\nset spot day", [2, 3, 4, 5]), [1, 0, 0, 1], "a palette");
});

test("a stream sends cold and then warm, each as a share of its current", () => {
  const { show, after } = rig();
  show.type("stream spot");
  show.advance(100);
  show.serial.send(Uint8Array.of(0xc9, 0xda, 0, 4, 20, 60, 200, 255, 0x36));
  show.advance(100);
  assertShares(after("fps 100", [3, 2, 5, 4]), [20 / 255, 60 / 255, 200 / 255, 1], "stream");
});

test("the range is in the dump and the list, and a bad one is refused", () => {
  const { show } = rig();
  assert.deepEqual(show.type("dump").slice(2), RIG.trim().split("\n").slice(2));
  assert.deepEqual(
    show.json("list").lights.map(({ warmKelvin, coldKelvin }) => [warmKelvin, coldKelvin]),
    [
      [2700, 6500],
      [2000, 4000],
    ],
  );
  assert.deepEqual(complete("light x c color=c", show.runner), ["color=cw"]);
  for (const [options, message] of [
    ["color=cw warm=7000K", /cold=6500K must be at least 100K above warm=7000K/],
    ["color=cw cold=30000K", /from 1000K to 20000K/],
    ["color=cw warm=2700", /did you mean 2700K/],
    ["color=rgb warm=2700K", /add color=cw/],
    ["color=cw white=red", /takes warm= and cold=/],
    ["color=cc", /or cw or wc/],
  ] as const)
    assert.match(show.error(`light x c.6-11 ${options}`), message);
});
