import assert from "node:assert/strict";
import { test } from "node:test";
import { totalMicroamps } from "../../support/rigs.js";
import { assertNear, ONE_CHIP, startShow } from "../../support/show.js";
import { dmx, PROTOCOLS } from "./frames.js";

function streaming(lines: string) {
  const show = startShow(`${ONE_CHIP}curve cie\nscene s\nset a on\nend\nplay s\n${lines}`);
  show.advance(20);
  return {
    ...show,
    show,
    send(frame: Uint8Array, ms = 20) {
      show.serial.send(frame);
      show.advance(ms);
    },
    /** The first channels' currents, in 255ths. */
    assertLight(values: number[], tolerance = 1.5) {
      values.forEach((value, i) => assertNear(show.share(`a.${i}`) * 255, value, tolerance, `a.${i}`));
    },
  };
}

test("each protocol's values are shares of the current, over the show, until a silence of 2 s", () => {
  for (const frame of Object.values(PROTOCOLS)) {
    const { send, assertLight, advance, type } = streaming("");
    send(frame([0, 64, 128]));
    assertLight([0, 64, 128, 255]);
    advance(1900);
    assertLight([0, 64, 128]);
    advance(150);
    assertLight([255, 255, 255]);
    assert.deepEqual(type("status").slice(0, 1), ["layer 0: s, holding"]);
  }
});

test("a stream carries red, green and blue whatever the wiring, from start, to its target only", () => {
  const { send, assertLight } = streaming("light l a.1-3 color=grb\nstream l,a.5 start=3");
  send(dmx([9, 9, 10, 20, 30, 40, 50, 60]));
  assertLight([255, 20, 10, 30, 255, 40, 255]);
});

test("with curve=show a value is a level", () => {
  const { send, assertLight } = streaming("stream a curve=show");
  send(dmx([128]));
  // CIE 1976: a lightness of 50.2 is 18.6 % of the light.
  assertLight([0.186 * 255]);
});

test("a stream fades in, and out after its timeout", () => {
  const { send, assertLight, advance } = streaming("curve linear\nstream a fade=1s timeout=3s");
  send(dmx([0]), 500);
  assertLight([128], 5);
  advance(2400);
  assertLight([0]);
  advance(600);
  assertLight([128], 5);
  advance(600);
  assertLight([255]);
});

test("a stream lies below set, and passes through master, blackout and limit", () => {
  const { send, assertLight, type, advance, show } = streaming("curve linear\nmaster 50%\nset a.1 off");
  send(dmx([200, 200]));
  assertLight([100, 0]);
  type("limit 50mA");
  advance(20);
  assertNear(totalMicroamps(show), 49_000, 1000);
  type("blackout on");
  send(dmx([200, 200]));
  assert.equal(totalMicroamps(show), 0);
});

test("with stream off, frames change nothing and are not run as commands", () => {
  const { send, assertLight } = streaming("stream off");
  send(dmx([...Buffer.from("\nblackout on\n")]), 200);
  assertLight([255, 255]);
});

test("greeting=on sends Ada until frames arrive", () => {
  const { serial, clock } = streaming("stream a greeting=on");
  clock.advance(2000);
  assert.match(serial.takeText(), /^(Ada\n){2}$/);
  serial.send(PROTOCOLS.Adalight([1, 2, 3]));
  clock.advance(900);
  assert.equal(serial.takeText(), "");
});
