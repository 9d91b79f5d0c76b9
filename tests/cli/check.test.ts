import { linesOf, oversized } from "../../tools/bench/capacity.js";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, test } from "node:test";
import { compatibleBoards } from "../../cli/compatible-boards.js";
import { anyBoard, pinouts } from "../../cli/boards/pinouts.js";
import { readShow } from "../../cli/show-file.js";
import { checkShow } from "../../console/check.js";
import { fileWith, glowbus, RIG, root, tour } from "./command.js";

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
    assert.match((await glowbus(["check", path])).stdout, /fits esp32\b/);
    assert.match((await glowbus(["check", path, "--board", "pico"])).stderr, /:1: a Pico has no pin 32/);
    await assert.rejects(
      readShow(fileWith("bus wires i2c data=60 clock=61")),
      /:1: a Pico .*, and an ESP32 /,
    );
  });

  // Espressif rates the I²C controller for 400 kHz, and the ESP32's pins 34 to 39 have no pulls.
  test("--board refuses a speed or a pull that the board cannot give, which a plain check lets pass", async () => {
    const path = fileWith("# A rig\nbus wires i2c hz=1MHz\ninput button pin=34 pull=up\n");
    const refused = await glowbus(["check", path, "--board", "esp32"]);
    assert.deepEqual([refused.status, refused.stdout], [1, ""]);
    assert.match(refused.stderr, /^.*show:2: .*400kHz.*\n.*show:3: .*pin 34.*no pull-up.*\n$/);

    const passed = await glowbus(["check", path]);
    assert.equal(passed.status, 0);
    assert.match(passed.stdout, /mA; loads on esp32\b.* with a warning/);
    assert.match(passed.stderr, /show:2: warning: .*400kHz[^]*show:3: warning: .*no pull-up/);
  });

  test("build warns of such a line, and goes on", async () => {
    const path = fileWith("bus wires i2c hz=1MHz\n");
    const env = { MODDABLE: join(root, "no SDK") };
    const { stderr } = await glowbus(["build", "esp32", path], "", { env });
    assert.match(stderr, /^.*show:1: warning: .*400kHz.*\nerror: Moddable SDK not found/);
  });

  test("names the same boards as a check of the whole file on each", () => {
    const shows = [
      `${RIG}scene a\nset sign.0 on\nend\nremove a\ninput b pin=4`,
      `${RIG}input b pin=15\nremove b\nlight l sign.0\ninput c pin=15`,
      "bus a i2c\nbus b i2c data=6 clock=7\nclear\nbus c spi hz=25MHz",
      "bus w i2c\nchip c pca9552 bus=w address=0x60\nlight l c.0\ngroup g l\nremove g\ninput b c.1",
      readFileSync(tour, "utf8"),
    ];
    for (const lines of shows.map((show) => show.split("\n"))) {
      assert.deepEqual(checkShow(lines, anyBoard).faults, []);
      const expected = Object.entries(pinouts).flatMap(([board, pinout]) => {
        const { faults, boardWarnings } = checkShow(lines, pinout);
        return faults.length > 0 ? [] : { board, warnings: boardWarnings };
      });
      assert.deepEqual(compatibleBoards(lines), expected, lines.join("\n"));
    }
  });

  test("names the line at which a board's memory ends, and leaves such a board out of those that fit", async () => {
    const lines = linesOf({ ...oversized.largeScenes, count: 14 });
    const path = fileWith(lines.join("\n"));
    const { status, stderr } = await glowbus(["check", path, "--board", "pico"]);
    assert.equal(status, 1);
    assert.match(stderr, /:\d+: the Pico's memory ends at about this line/);
    assert.match((await glowbus(["check", path])).stdout, /fits pico2 and pico2w\n/);
  });

  test("gives the wrong kind of text one error", async () => {
    for (const name of ["package.json", "eslint.config.js"]) {
      const error = await readShow(join(root, name)).catch((error) => error);
      assert.equal(error.messages.length, 1);
      assert.match(error.messages[0], /:1: this is not a show file/);
    }
  });
});
