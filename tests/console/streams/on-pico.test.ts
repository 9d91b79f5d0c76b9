// XS reads the port's bytes by its own short cuts, and a board checks AWA frames in C.
import assert from "node:assert/strict";
import { test } from "node:test";
import { EmulatedPico } from "../../../tools/emulator/pico/pico.js";
import { buildImage, skipWithoutEmulator } from "../../support/firmware.js";
import { gives, tour, tourWiring } from "../../support/tour.js";
import { awa, dmx } from "./frames.js";

test("a Pico takes CR NUL, AWA frames and long DMX universes", { skip: skipWithoutEmulator() }, async () => {
  const pico = new EmulatedPico({ image: await buildImage({ show: tour }), wiring: tourWiring });
  pico.command("console plain");
  pico.command("stop");
  const lightsAfter = (data: string | Uint8Array, milliamps: number) => {
    pico.usb.send(data);
    pico.run(150);
    return gives(pico.board, "left.0", milliamps);
  };
  assert.ok(lightsAfter("set left.0 on\r\0", 20));
  assert.ok(lightsAfter("release\r\0stream left.0\r\0", 0));

  const pixels = (level: number) => Array(384).fill(level);
  assert.ok(lightsAfter(awa(pixels(51)), 4));
  const damaged = awa(pixels(255));
  damaged[200] ^= 1;
  assert.ok(lightsAfter(damaged, 4));
  assert.ok(lightsAfter(dmx(Array(3036).fill(102)), 8));
  assert.doesNotMatch(pico.usb.text, /error/);
});
