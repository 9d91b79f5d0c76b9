import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import { checkShow } from "../../console/check.js";
import { pinouts } from "../../cli/boards/pinouts.js";
import { readShow } from "../../cli/show-file.js";
import { starterShow } from "../../cli/starter.js";
import { fileWith, glowbus, newFolder, RIG, root } from "./command.js";

describe("check", () => {
  test("gives the worst-case current of a good file: 24 channels of 18 mA", async () => {
    const path = fileWith(RIG);
    assert.deepEqual(await glowbus(["check", path]), {
      status: 0,
      stdout: `${path}: ok; worst-case current 432mA; fits pico, picow, pico2, pico2w, esp32, esp32s3 and esp32c3\n`,
      stderr: "",
    });
  });

  test("puts each fault on standard error as FILE:LINE: message", async () => {
    const path = fileWith(`${RIG}\nset sign.0 50\nplay \x1b[2Jnothing\n`);
    const { status, stdout, stderr } = await glowbus(["check", path]);
    const faults = stderr.trimEnd().split("\n");
    assert.deepEqual([status, stdout], [1, ""]);
    assert.deepEqual(
      faults.map((fault) => fault.split(": ")[0]),
      [`${path}:4`, `${path}:5`],
    );
    assert.ok(!stderr.includes("\x1b"));
  });

  test("takes a pin that one board has, unless --board names the other", async () => {
    const path = fileWith("bus wires i2c data=32 clock=33\n");
    assert.match((await glowbus(["check", path])).stdout, /fits esp32\n/);
    assert.match((await glowbus(["check", path, "--board", "pico"])).stderr, /:1: a Pico has no pin 32/);
    await assert.rejects(
      readShow(fileWith("bus wires i2c data=40 clock=41")),
      /:1: a Pico .*, and an ESP32 /,
    );
  });

  test("gives the wrong kind of text one error", async () => {
    for (const name of ["package.json", "eslint.config.js"]) {
      const error = await readShow(join(root, name)).catch((error) => error);
      assert.equal(error.faults.length, 1);
      assert.match(error.faults[0], /:1: this is not a show file/);
    }
  });
});

describe("init", () => {
  test("has a show for each part that both boards take without a warning", () => {
    for (const part of ["pca9952", "pca9955", "PCA9955B", "pca9956b", "pca9745b", "pca9552"]) {
      for (const pinout of Object.values(pinouts)) {
        const { faults, warnings } = checkShow(starterShow(part, {}), pinout);
        assert.deepEqual([...faults, ...warnings], [], part);
      }
    }
  });

  test("writes the user's values, and never over a file unasked", async () => {
    const cwd = newFolder();
    await glowbus(["init", "pca9956b", "--address", "0x20", "--rext", "2k", "--current", "12mA"], "", {
      cwd,
    });
    const again = await glowbus(["init", "pca9552"], "", { cwd });
    assert.match(again.stderr, /first.show exists/);
    assert.match(
      readFileSync(join(cwd, "first.show"), "utf8"),
      /pca9956b .*address=0x20 rext=2k current=12mA/,
    );
  });

  test("writes nothing for a current that the part cannot give", async () => {
    const cwd = newFolder();
    assert.equal((await glowbus(["init", "pca9956b", "--current", "1A"], "", { cwd })).status, 1);
    assert.ok(!existsSync(join(cwd, "first.show")));
  });
});
