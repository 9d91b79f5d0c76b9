import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { comet } from "../../examples/effect/effects.js";
import { buildImage, skipWithoutEmulator } from "../support/firmware.js";
import { EmulatedPico } from "../../tools/emulator/pico/pico.js";
import { tourWiring } from "../support/tour.js";
import { startShow } from "../support/show.js";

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
