import assert from "node:assert/strict";
import { test } from "node:test";
import { Esp32Pinout } from "../../../hosts/esp32/pinout.js";

const pinout = new Esp32Pinout();
const i2c = { name: "wires", kind: "i2c", hz: 400_000 };
const spi = { name: "chain", kind: "spi", hz: 10_000_000 };

function pinsFor(use) {
  return Array.from({ length: 50 }, (_, pin) => pin - 1).filter((pin) => {
    try {
      pinout.checkPin(pin, use);
      return true;
    } catch {
      return false;
    }
  });
}

test("the pins are those of a WROOM module, less the flash's and the console's", () => {
  const outputs = [0, 2, 4, 5, 12, 13, 14, 15, 16, 17, 18, 19, 21, 22, 23, 25, 26, 27, 32, 33];
  assert.deepEqual(pinsFor("output"), outputs);
  assert.deepEqual(pinsFor("input"), [...outputs, 34, 35, 36, 39]);
});

test("a bus takes the default pins unless it names its own", () => {
  assert.deepEqual(pinout.busPins(i2c, []), [21, 22]);
  assert.deepEqual(pinout.busPins({ ...spi, in: 34 }, [i2c]), [18, 23, 34, 5]);
});

test("a bus that the board cannot run is refused with the reason", () => {
  assert.throws(() => pinout.busPins({ ...i2c, data: 34 }, []), /34.*only be an input/);
  assert.throws(() => pinout.busPins(i2c, [i2c, i2c]), /two I2C buses/);
  assert.throws(() => pinout.busPins(spi, [spi]), /one SPI bus.*chain/);
  assert.throws(() => pinout.busPins({ ...spi, hz: 40e6 }, []), /26MHz/);
});
