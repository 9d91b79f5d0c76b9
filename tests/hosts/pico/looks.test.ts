// The pinball table and the commands that use a look again, on XS and the C kernel.
import assert from "node:assert/strict";
import { before, describe, test } from "node:test";
import { EmulatedPico } from "../../../tools/emulator/pico/pico.js";
import { wiringOf } from "../../../tools/emulator/wiring.js";
import { buildImage, skipWithoutEmulator } from "../../support/firmware.js";
import { times } from "../../support/rigs.js";
import { assertNear, FULL_MICROAMPS, readShow } from "../../support/show.js";

const TABLE = readShow("pinball");

describe("looks that are used again, on the emulated Pico", { skip: skipWithoutEmulator() }, () => {
  let pico: EmulatedPico;
  const share = (chip: string, channel: number) =>
    pico.board.chip(chip).currentMicroamps(channel) / FULL_MICROAMPS;
  const litOf = (chip: string, from: number, count: number) =>
    times(count, (i) => (share(chip, from + i) > 0.9 ? "#" : ".")).join("");
  const type = (text: string) => {
    for (const line of text.split("\n")) assert.equal(pico.command(line).at(-1), "ok", line);
    pico.run(25);
  };
  function touch(pin: number) {
    pico.board.pin(pin).drive(0);
    pico.run(1);
    pico.board.pin(pin).drive(undefined);
  }

  before(async () => {
    pico = new EmulatedPico({ image: await buildImage({ show: "" }), wiring: wiringOf(TABLE) });
    pico.runUntil(() => pico.usb.connected);
    const lines = TABLE.split("\n").filter((line) => line && !line.startsWith("#"));
    type(["console plain", "begin", ...lines, "curve linear", "commit"].join("\n"));
  });

  test("twelve attract shows play, and switches start a hit show and a flash", () => {
    assert.equal(pico.command("status").filter((line) => line.startsWith("layer 0")).length, 12);
    type("play dark layer=1; pause layer=0");
    touch(8);
    touch(9);
    pico.runUntil(() => litOf("a", 12, 6) === "##...." && litOf("b", 18, 5) === ".###.", 100);
    pico.runUntil(() => litOf("a", 12, 6) === "....##", 200);
    pico.runUntil(() => pico.usb.text.includes("event: done hit on right-ramp"), 800);
    pico.run(25);
    assert.equal(litOf("a", 12, 6) + litOf("b", 18, 5), "...........");
  });

  test("a range of @ runs backwards over colour LEDs, at a level", () => {
    type("stop\nscene tail\nset @.9-3 blue\nend\nstart tail on=arrows level=50%");
    assertNear(share("d", 23), 0.5, 0.01);
    assert.equal(share("d", 20) + share("d", 21), 0);
  });

  test("release and blackout fade, and a refused line of several does nothing", () => {
    type("stop; set lanes on");
    assert.match(pico.command("set slings on; pause hit").at(-1)!, /hit is not playing/);
    for (const line of ["release lanes.0 fade=100ms", "blackout on fade=100ms"]) {
      const channel = line.startsWith("release") ? 10 : 11;
      type(line);
      pico.runUntil(() => share("b", channel) > 0 && share("b", channel) < 0.6, 100);
      pico.runUntil(() => share("b", channel) === 0, 100);
      assert.equal(share("b", 22), 0);
    }
  });

  test("a light that is in use moves, and a show that is a step is defined again", () => {
    type("blackout off; release; start near on=orbit\nlight orbit a.23-18");
    assert.equal(litOf("a", 18, 6), "....##");
    type("stop; start hit on=orbit repeat=forever\nshow sweep\nstep middle hold=1s\nend");
    assert.equal(litOf("a", 18, 6), "..##..");
    assert.ok(pico.command("dump", 20_000).includes("start hit on=orbit repeat=forever"));
    assert.deepEqual([...pico.endings, ...pico.board.violations], []);
  });
});
