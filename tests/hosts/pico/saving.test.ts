import assert from "node:assert/strict";
import { before, describe, test } from "node:test";
import { buildImage, skipWithoutEmulator } from "../../support/firmware.js";
import { EmulatedPico } from "../../../tools/emulator/pico/pico.js";
import { gives } from "../../support/tour.js";
import { wiringOf } from "../../../tools/emulator/wiring.js";
import { buildProbe } from "./support.js";

const RIG = "bus wires i2c\nchip sign pca9956b bus=wires address=0x15 rext=1k current=20mA\n";
const wiring = wiringOf(RIG);

/** Lights one channel, and is long enough to need flash blocks of its own. */
function showOf(channel) {
  const lights = Array.from(
    { length: 8 },
    (_, n) => `light a-light-with-a-long-name-${channel}-${n} sign.${n + 8}`,
  );
  return [
    "begin",
    ...RIG.split("\n"),
    ...lights,
    "scene lit",
    `set sign.${channel} on`,
    "end",
    "play lit",
    "commit",
  ];
}

describe("save on the emulated Pico", { skip: skipWithoutEmulator() }, () => {
  let image;
  before(async () => {
    image = await buildImage({ show: `${RIG}scene lit\nset sign.0 on\nend\nplay lit\n` });
  });

  const boot = (flashBytes?) => new EmulatedPico({ image, wiring, flashBytes });

  function enter(pico, lines) {
    for (const line of lines) assert.equal(pico.command(line).at(-1), "ok", line);
  }

  /** Channel 0 is the built-in show's. */
  function channelAfterPowerUp(pico) {
    pico.powerCycle();
    const lit = () => [0, 1, 2, 3].find((channel) => gives(pico.board, `sign.${channel}`, 20));
    pico.runUntil(() => lit() !== undefined);
    return lit();
  }

  for (const oldChannel of [0, 1]) {
    const old = oldChannel ? "the saved show" : "the built-in show";
    test(`power lost in any flash operation leaves ${old} or the new one, and the store usable`, (t) => {
      const first = boot();
      enter(first, oldChannel ? [...showOf(oldChannel), "save"] : ["version"]);
      const outcomes = [];
      for (let step = 0; ; step++) {
        const pico = boot(first.flash.bytes);
        enter(pico, showOf(2));
        // Before each operation, and half-way through it.
        pico.flash.cutPowerAt(step >> 1, (step & 1) / 2);
        pico.usb.send("save\r");
        pico.runUntil(() => pico.endings.length > 0 || pico.usb.text.includes("ok"));
        const finished = pico.endings.length === 0;
        pico.flash.cutPowerAt(Infinity, 0);
        outcomes.push(channelAfterPowerUp(pico));
        if (finished) break;
        enter(pico, ["scene lit", "set sign.3 on", "end", "play lit", "save"]);
        assert.equal(channelAfterPowerUp(pico), 3);
      }
      t.diagnostic(`${outcomes.length - 1} cuts`);
      assert.match(outcomes.join(""), new RegExp(`^${oldChannel}{6,}2+$`));
    });
  }

  test("a full store is an error that keeps the old show, and a new image keeps it too", async () => {
    const first = boot();
    enter(first, [...showOf(1), "save"]);
    const probe = await buildProbe("pico");
    const filler = new EmulatedPico({ image: probe, wiring, flashBytes: first.flash.bytes });
    assert.equal(filler.command("crowd", 60_000).at(-1), "ok");

    const pico = boot(filler.flash.bytes);
    enter(pico, showOf(2));
    assert.match(pico.command("save").at(-1)!, /^error: .*full/);
    assert.equal(channelAfterPowerUp(pico), 1);
  });
});
