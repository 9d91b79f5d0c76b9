// Dimming that keeps a colour, fades that mix light, and the limit before the master, judged by the chip model's currents.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { assertNear, FULL_MICROAMPS, type Show, startShow } from "../../support/show.js";

const rig = (lines = "", dimming = "deep") =>
  startShow(`
bus wires i2c hz=1MHz
chip c pca9956b bus=wires address=0x15 rext=1k current=20mA dimming=${dimming}
${lines}`);
const RGB = "light l c.0-2 color=rgb";

/** CIE 1976: the share of the light that has that lightness. */
const cie = (level: number) => (level > 0.08 ? ((level + 0.16) / 1.16) ** 3 : level / 9.033);
/** The least light is a duty of 8 in 256: of one IREF step with deep dimming, and otherwise of all 88. */
const LEAST_SHARE = { deep: 8 / 256 / 88, pwm: 8 / 256 };

const sharesOf = (show: Show, count = 3) => Array.from({ length: count }, (_, i) => show.share(`c.${i}`));
const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b);

function after(show: Show, lines: string, ms = 20, count = 3) {
  show.type(lines);
  show.advance(ms);
  return sharesOf(show, count);
}

const tpm2 = (...values: number[]) => Uint8Array.of(0xc9, 0xda, 0, values.length, ...values, 0x36);

test("orange keeps its green at a tenth of its red under master 10%", () => {
  const [red, green] = after(rig(RGB), "set l #ff6010\nmaster 10%");
  assertNear(green / red, cie(0x60 / 255), 0.01);
  assertNear(red / cie(0.1), 1, 0.02);
});

test("at the dim end the brightest channel keeps its least light, and the others go out in proportion", () => {
  for (const dimming of ["deep", "pwm"] as const) {
    const show = rig(`${RGB}\ncurve gamma 2.2\nmaster 1%`, dimming);
    const lit = (color: string) =>
      after(show, `set l ${color}`).map((share) => Math.round(share / LEAST_SHARE[dimming]));
    assert.deepEqual(["#ff6010", "#ffe010", "white", "#000001"].map(lit), [
      [1, 0, 0],
      [1, 1, 0],
      [1, 1, 1],
      [0, 0, 1],
    ]);
  }
  // The white balance has made blue the weaker channel, but it is the only one.
  assert.ok(after(rig(`${RGB} white=#ff8040\nmaster 0.1%`), "set l blue")[2] > 0);
});

test("a colour at full brightness, and a plain LED, give each channel the curve of its own level", () => {
  const show = rig(`${RGB}\nlight p c.3`, "pwm");
  const shares = after(show, "set l #ff6010\nset p 40%", 20, 4);
  [255 / 256, cie(0x60 / 255), LEAST_SHARE.pwm, cie(0.4)].forEach((share, i) =>
    assertNear(shares[i], share, 0.002),
  );
});

/** Each way to dim the light `l` to a part of its level: the lines, and how long they take to get there. */
const DIMMINGS: Record<string, (color: string, part: number) => [string, number]> = {
  master: (color, part) => [`set l ${color}\nmaster ${part}%`, 20],
  level: (color, part) => [`set l ${color} level=${part}%`, 20],
  "level of a look": (color, part) => [`scene s\nset l ${color}\nend\nplay s level=${part}%`, 20],
  "fade from dark": (color, part) => [`set l ${color} fade=1s`, 10 * part],
  "fade to dark": (color, part) => [`scene s\nset l ${color}\nend\nplay s\nstop fade=1s`, 1010 - 10 * part],
  effect: (color, part) => [`effect l breathe high=${color} period=2s`, 10 * part],
};

test("any colour keeps its ratios within 10 % under any dimming, while its channels are above their least light", () => {
  const hex = fc.array(fc.integer({ min: 0, max: 255 }), { minLength: 3, maxLength: 3 });
  const cases = fc.record({
    color: hex.map((bytes) => `#${Buffer.from(bytes).toString("hex")}`),
    light: fc.constantFrom(
      "c.0-2 color=rgb",
      "c.2,c.0,c.3 color=grb white=#ffc090",
      "c.0-3 color=rgbw",
      "c.0-1 color=cw",
    ),
    curve: fc.constantFrom("cie", "cie", "gamma 2.2", "gamma 2.8", "linear"),
    dimming: fc.constantFrom("deep", "deep", "pwm"),
    way: fc.constantFrom(...Object.keys(DIMMINGS)),
    part: fc.integer({ min: 2, max: 99 }),
  });
  let compared = 0;
  for (const sample of fc.sample(cases, { seed: 15, numRuns: 250 })) {
    const { color, light, curve, dimming, way, part } = sample;
    const lines = `light l ${light}\ncurve ${curve}`;
    // The ratios to keep are those of the finest dimming, so that they are not rounded twice.
    const full = after(rig(lines), `set l ${color}`, 20, 4);
    const dimmed = after(rig(lines, dimming), ...DIMMINGS[way](color, part), 4);
    const top = full.indexOf(Math.max(...full));
    full.forEach((share, i) => {
      // Within a few steps of the least light, the rounding of two duties alone can exceed 10 %.
      const expected = (dimmed[top] * share) / full[top];
      if (i === top || !(expected >= 1.5 * LEAST_SHARE[dimming])) return;
      assertNear(dimmed[i] / expected, 1, 0.1, JSON.stringify(sample));
      compared++;
    });
  }
  assert.ok(compared > 150, `only ${compared} ratios were compared`);
});

test("a chip's engine keeps a colour too", () => {
  const show = rig(RGB);
  show.type("effect l blink high=#ff6010 period=1s engine=chip\nmaster 20%");
  const lit = Array.from({ length: 12 }, () => (show.advance(100), sharesOf(show))).filter(
    ([red]) => red > 0,
  );
  assert.ok(lit.length > 0 && lit.length < 12);
  for (const [red, green] of lit) assertNear(green / red, cie(0x60 / 255), 0.01);
});

test("a stream's values stay shares of the current on colour LEDs, and the master keeps their ratios", () => {
  for (const target of ["l", "c"]) {
    const show = rig(`${RGB}\nstream ${target} timeout=forever`);
    for (const values of [
      [200, 60, 3],
      [10, 2, 1],
    ]) {
      show.advance(100);
      show.serial.send(tpm2(...values));
      after(show, "master 100%", 100).forEach((share, i) => assertNear(share / (values[i] / 255), 1, 0.02));
    }
    // A frame that is too short to reach an LED leaves it as it is.
    show.serial.send(tpm2());
    const [red, green] = after(show, "master 60%", 100);
    assertNear(green / red, 0.2, 0.01, target);
  }
});

const SCENES = "scene a\nset c.0 on\nend\nscene b\nset c.1 on\nend";

test("a fade from one LED to another dips to 37 %, and with mix=light its sum holds", () => {
  assertNear(sum(after(rig(SCENES), "play a\nplay b fade=2s", 1000)), 0.37, 0.01);
  const fades = [
    "play a\nplay b fade=2s mix=light",
    "show s\nstep a hold=1ms\nstep b fade=2s mix=light\nend\nplay s",
    "show s\nstep b fade=2s mix=light\nend\nplay a\nplay s",
    "set c.0 on\nset c.0 off fade=2s mix=light; set c.1 on fade=2s mix=light",
    "play a\nstop fade=2s mix=light; start b fade=2s mix=light",
    "set c.0 on\nrelease fade=2s mix=light\neffect c.1 blink duty=100% fade=2s mix=light",
    "flash c.0 fade=2s mix=light; flash c.1 rise=2s mix=light",
  ];
  for (const lines of fades)
    for (const master of [100, 40]) {
      const show = rig(`${SCENES}\nmaster ${master}%`);
      show.type(lines);
      for (let quarter = 1; quarter < 4; quarter++) {
        show.advance(500);
        const [from, to] = sharesOf(show).map((share) => share / cie(master / 100));
        assertNear(from + to, 1, 0.02, lines);
        assertNear(to, quarter / 4, 0.02, lines);
      }
    }
});

test("mix=light moves each channel of a colour LED in a straight line of current", () => {
  const show = rig("light l c.0-3 color=rgbw\nmaster 70%");
  const to = after(show, "set l #2060a0", 20, 4);
  const from = after(show, "set l #ff9040", 20, 4);
  after(show, "set l #2060a0 fade=1s mix=light", 250, 4).forEach((share, i) =>
    assertNear(share, 0.75 * from[i] + 0.25 * to[i], 0.006),
  );
});

test("the master, a blackout and a stream fade in a straight line of current with mix=light", () => {
  for (const line of ["master 0%", "blackout on"])
    assertNear(after(rig(), `set c.0 on\n${line} fade=2s mix=light`, 500)[0], 0.75, 0.01, line);
  const show = rig("stream c fade=2s mix=light timeout=forever");
  show.advance(100);
  show.serial.send(tpm2(255));
  show.advance(500);
  assertNear(show.share("c.0"), 0.25, 0.03);
});

test("with before=master, a limit that bites lets every step of the master be seen", () => {
  const totals = (limit: string) => {
    const show = rig(`${limit}\nset c on`);
    return [100, 80, 60, 20].map((master) => sum(after(show, `master ${master}%`, 20, 24)) * FULL_MICROAMPS);
  };
  const usual = totals("limit 100mA");
  assertNear(usual[2], usual[0], 2000);
  const [full, ...dimmed] = totals("limit 100mA before=master");
  assert.ok(full <= 100_000 && full > 97_000);
  [0.8, 0.6, 0.2].forEach((master, i) => assertNear(dimmed[i] / full / cie(master), 1, 0.03));
});

test("mix= and before= are in the dump, and are refused where they mean nothing", () => {
  const lines = [
    ...`${SCENES}\nshow s\nstep a fade=1s mix=light\nend`.split("\n"),
    "limit 1A before=master",
    "stream c fade=1s mix=light",
    "play s for=1min fade=1s mix=light",
  ];
  const show = rig(lines.join("\n"));
  assert.deepEqual(
    show
      .type("dump")
      .slice(2)
      .map((line) => line.trim()),
    lines,
  );
  assert.equal(show.json("status").limitBefore, "master");
  show.type("limit 1A");
  assert.ok(show.type("dump").includes("limit 1A"));
  assert.match(show.error("limit off before=master"), /goes with a current/);
  assert.match(show.error("set c on fade=1s mix=lite"), /the choices are level, light/);
  assert.throws(() => show.runner.master(0.5, { fadeMs: 10, mix: "current" as never }), /mix= value/);
  show.type("scene x");
  assert.match(show.error("set c on mix=light"), /no place in a scene/);
});
