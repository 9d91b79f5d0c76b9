import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pinouts } from "../../cli/boards/pinouts.js";
import { starterShow } from "../../cli/files/starter-show.js";
import { checkShow } from "../../console/check.js";
import { partNames } from "../../drivers/parts.js";
import { glowbus, newFolder } from "./command.js";

test("init has a show for each part that every board takes without a warning", () => {
  for (const part of [...partNames, "PCA9955B"]) {
    for (const pinout of Object.values(pinouts)) {
      const { faults, warnings } = checkShow(starterShow(part, {}), pinout);
      assert.deepEqual([...faults, ...warnings], [], part);
    }
  }
});

test("init places each part as release 0.1.0 did", () => {
  for (const [part, settings] of Object.entries({
    pca9952: "address=0x60 rext=1k current=5mA",
    pca9955: "address=0x60 rext=1k current=5mA",
    pca9955b: "address=0x15 rext=1k current=5mA",
    pca9956b: "address=0x15 rext=1k current=5mA",
    pca9745b: "position=0 rext=1k current=5mA",
    pca9552: "address=0x60",
  })) {
    assert.ok(starterShow(part, {}).includes(`chip leds ${part} bus=wires ${settings}`), part);
  }
});

test("init writes the user's values, and never over a file unasked", async () => {
  const cwd = newFolder();
  await glowbus(["init", "pca9956b", "--address", "0x20", "--rext", "2k", "--current", "12mA"], "", { cwd });
  const again = await glowbus(["init", "pca9552"], "", { cwd });
  assert.match(again.stderr, /first.show exists/);
  assert.match(readFileSync(join(cwd, "first.show"), "utf8"), /pca9956b .*address=0x20 rext=2k current=12mA/);
});

test("init writes nothing for a current that the part cannot give", async () => {
  const cwd = newFolder();
  assert.equal((await glowbus(["init", "pca9956b", "--current", "1A"], "", { cwd })).status, 1);
  assert.ok(!existsSync(join(cwd, "first.show")));
});
