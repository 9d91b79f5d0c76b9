import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { skipWithoutEmulator } from "../support/firmware.js";
import { EmulatedPico } from "../../tools/emulator/pico/pico.js";
import { tourWiring } from "../support/tour.js";
import { bin, fileWith, newFolder, RIG } from "./command.js";

const glowbus = (...args: string[]) =>
  spawnSync(process.execPath, [bin, ...args], { encoding: "utf8", input: "" });
const show = fileWith(`${RIG}curve linear\nscene s\neffect sign.0 half\nend\nplay s\n`);
const effects = fileWith("export const half = (): number => 0.5;\nexport const note = 1;\n", "mine.ts");

test("--effects makes a module's functions known to check and trace", () => {
  assert.match(glowbus("check", show).stderr, /unknown effect "half"/);
  assert.equal(glowbus("check", show, "--effects", effects).status, 0);
  // PWM0 is register 0x0a, and half of 256 is 0x80.
  assert.match(glowbus("trace", show, "--for", "50ms", "--effects", effects).stdout, /wires 15 w [08]a 80\n/);
});

test("a module that is missing, broken or empty gets one clear error", () => {
  const cases: [string, RegExp][] = [
    ["nowhere.ts", /no file nowhere.ts/],
    [fileWith("export const (", "broken.ts"), /cannot be loaded/],
    [fileWith("export const x = 1;", "empty.ts"), /exports no function/],
    [fileWith("export const glow = () => 1, Glow = () => 1;", "twice.ts"), /already an effect called glow/],
  ];
  for (const [path, message] of cases) {
    const { status, stderr } = glowbus("check", show, "--effects", path);
    assert.equal(status, 1);
    assert.match(stderr, message);
  }
});

test("build --effects puts them in the firmware", { skip: skipWithoutEmulator() }, () => {
  const { stdout, stderr, status } = glowbus(
    "build",
    "pico",
    show,
    "--effects",
    effects,
    "--out",
    newFolder(),
  );
  assert.equal(status, 0, stderr);
  const pico = new EmulatedPico({ image: readFileSync(stdout.trim()), wiring: tourWiring });
  pico.runUntil(() => pico.board.chip("sign").currentMicroamps(0) === 9000);
});
