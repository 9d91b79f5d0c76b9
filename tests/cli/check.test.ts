import assert from "node:assert/strict";
import { join } from "node:path";
import { describe, test } from "node:test";
import { readShow } from "../../cli/show-file.js";
import { fileWith, glowbus, RIG, root } from "./command.js";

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
