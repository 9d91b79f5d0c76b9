import assert from "node:assert/strict";
import { test } from "node:test";
import { PicoPinout } from "../../../hosts/pico/pinout.js";

const pinout = new PicoPinout();
const i2c = { name: "wires", kind: "i2c", hz: 400_000 };
const spi = { name: "chain", kind: "spi", hz: 10_000_000 };

/** The pins for which the board takes the bus. */
function accepted(bus, others = []) {
  return Array.from({ length: 32 }, (_, pin) => pin).filter((pin) => {
    try {
      return pinout.busPins(bus(pin), others).length > 0;
    } catch (error) {
      assert.ok(error instanceof RangeError);
      return false;
    }
  });
}

test("a bus takes the default pins, which are settings", () => {
  assert.deepEqual(pinout.busPins(i2c, []), [4, 5]);
  assert.deepEqual(pinout.busPins(spi, [i2c]), [18, 19, 16, 17]);
  const moved = new PicoPinout({ i2c: { data: 26, clock: 27 }, spi: { in: "none", select: 22 } });
  assert.deepEqual(
    [moved.busPins(i2c, []), moved.busPins(spi, [])],
    [
      [26, 27],
      [18, 19, 22],
    ],
  );
});

test("I2C goes on the SDA and SCL pairs of the pinout diagram, one bus to a controller", () => {
  const pair = (data) => ({ ...i2c, data, clock: data + 1 });
  assert.deepEqual(accepted(pair), [0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 26]);
  assert.deepEqual(accepted(pair, [i2c]), [2, 6, 10, 14, 18, 26]);
  assert.deepEqual(
    accepted((clock) => ({ ...i2c, clock })),
    [5],
  );
});

test("SPI goes on the SCK, TX and RX pins of one controller", () => {
  assert.deepEqual(
    accepted((clock) => ({ ...spi, clock })),
    [2, 6, 18, 22],
  );
  assert.deepEqual(
    accepted((out) => ({ ...spi, out })),
    [3, 7, 19],
  );
  assert.deepEqual(
    accepted((pin) => ({ ...spi, clock: 10, out: 11, in: pin })),
    [8, 12, 28],
  );
});

test("what the board cannot do is refused with the reason", () => {
  assert.throws(() => pinout.checkPin(23, "output"), /no pin 23/);
  assert.throws(() => pinout.checkPin(25, "input"), /LED/);
  assert.throws(() => pinout.busPins({ ...i2c, hz: 3_400_000 }, []), /1MHz/);
  assert.throws(() => pinout.busPins(spi, [spi]), /one SPI bus/);
});
