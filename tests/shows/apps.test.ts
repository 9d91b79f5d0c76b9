import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { before, describe, test } from "node:test";
import { fileURLToPath } from "node:url";
import { comet } from "../../examples/effect/effects.js";
import { buildImage, skipWithoutEmulator } from "../support/firmware.js";
import { EmulatedPico } from "../../tools/emulator/pico/pico.js";
import { tourWiring } from "../support/tour.js";
import { startShow } from "../support/show.js";
import { CASES } from "./apps/names.js";

const example = (path: string) => fileURLToPath(new URL(`../../examples/${path}`, import.meta.url));
const cometShow = readFileSync(example("effect/comet.show"), "utf8");
const skip = skipWithoutEmulator();

/** The index of the brightest of the eight RGB LEDs. */
function brightest({ board }: Pick<EmulatedPico, "board">) {
  const greens = Array.from({ length: 8 }, (_, led) => board.chip("sign").currentMicroamps(3 * led + 1));
  return greens.indexOf(Math.max(...greens));
}

test("the example effect runs along its light on virtual chips", () => {
  const show = startShow(cometShow, { effects: { comet } });
  assert.deepEqual(
    [300, 1100, 1900].map((ms) => (show.until(ms), brightest(show))),
    [1, 4, 7],
  );
});

test(
  "the effect app plays its show on the emulated Pico, and the console knows the effect",
  { skip },
  async () => {
    const image = await buildImage({ show: cometShow, app: example("effect/main.ts") });
    const pico = new EmulatedPico({ image, wiring: tourWiring });
    for (const led of [1, 2, 3]) pico.runUntil(() => brightest(pico) === led, 1000, 10);
    assert.equal(pico.command("effect sign.0-7 comet").at(-1), "ok");
  },
);

test("the runner app's button turns red to green on the emulated Pico", { skip }, async () => {
  const image = await buildImage({ show: "", app: example("runner/main.ts") });
  const pico = new EmulatedPico({ image, wiring: tourWiring });
  const lit = () =>
    [0, 1, 2]
      .map((channel) => Math.round(pico.board.chip("sign").currentMicroamps(channel) / 19_800))
      .join("");
  pico.runUntil(() => lit() === "100");
  pico.run(50);
  pico.board.pin(15).drive(0);
  pico.runUntil(() => lit() === "010", 400);
  assert.deepEqual(pico.board.violations, []);
});

describe("on the emulated Pico", { skip }, () => {
  let image;
  before(async () => {
    const app = fileURLToPath(new URL("apps/cases.js", import.meta.url));
    image = await buildImage({ show: "", app });
  });

  function boot(name) {
    const pico = new EmulatedPico({ image, wiring: tourWiring });
    for (let bit = 0; bit < 4; bit++) pico.board.pin(6 + bit).drive((CASES.indexOf(name) >> bit) & 1);
    return pico;
  }

  const EARLY = /the app failed at its start: Error: too early/;
  const TYPO = /the app failed at its start: RangeError: .*typo/;
  for (const [name, error] of [
    ["module, before start", EARLY],
    ["module, after start", TYPO],
    ["main, before start", EARLY],
    ["main, between createHost and start", EARLY],
    ["main, after start", TYPO],
    ["async main", TYPO],
    ["a timer", TYPO],
    ["a promise that nothing awaits", EARLY],
  ]) {
    test(`an app that throws in ${name} leaves a console that gives the error`, () => {
      const pico = boot(name);
      pico.runUntil(() => error.test(pico.usb.text), 4000, 20);
      // By now the guard has collected garbage, which is when XS would notice a rejection.
      pico.run(2500);
      assert.match(pico.command("status").join("\n"), error);
      assert.equal(pico.board.chip("sign").currentMicroamps(0) > 0, error === TYPO, "what was set up stays");
      assert.deepEqual(pico.endings, []);
    });
  }

  test("an app has the SDK's IO modules and `device`", () => {
    const pico = boot("analog");
    pico.board.pin(26).driveAnalog(1234 / 4095);
    pico.runUntil(() => /analog reads \d+\D/.test(pico.usb.text), 2000, 20);
    assert.match(pico.usb.text, /analog reads 1234/);
  });

  test("the sensor app shares the chip's bus, and scan lists both", () => {
    const pico = boot("sensor");
    const sensor = pico.board.i2cBus(tourWiring.buses[0].name).addDevice(0x48);
    const isLit = (channel) => pico.board.chip("sign").currentMicroamps(channel) > 0;
    sensor.reply = 21;
    pico.runUntil(() => isLit(1) && !isLit(0), 2000, 20);
    const listed = pico.command("scan");
    assert.equal(listed.at(-1), "ok");
    assert.match(listed.join("\n"), /0x15[^]*0x48/);
    sensor.reply = 35;
    pico.runUntil(() => isLit(0) && !isLit(1), 1000, 20);
    assert.deepEqual([pico.board.violations, pico.endings], [[], []]);
  });
});
