import assert from "node:assert/strict";
import { test } from "node:test";
import { Esp32Pinout } from "../../../hosts/esp32/pinout.js";
import { ESP32_VARIANTS } from "../../../hosts/esp32/variants.js";

const pinout = new Esp32Pinout();
const s3 = new Esp32Pinout({}, ESP32_VARIANTS.esp32s3);
const c3 = new Esp32Pinout({}, ESP32_VARIANTS.esp32c3);
const i2c = { name: "wires", kind: "i2c", hz: 400_000 };
const spi = { name: "chain", kind: "spi", hz: 10_000_000 };

const range = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);

function pinsFor(use, rules = pinout) {
  return range(-1, 60).filter((pin) => {
    try {
      rules.checkPin(pin, use === "analog" ? "input" : use);
      if (use === "analog") rules.checkAnalogPin(pin);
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

test("an ESP32-S3 and an ESP32-C3 have their own pins, less those of flash, USB and UART0", () => {
  for (const use of ["input", "output"]) {
    assert.deepEqual(pinsFor(use, s3), [...range(0, 18), 21, ...range(33, 42), ...range(45, 48)]);
    assert.deepEqual(pinsFor(use, c3), range(0, 10));
  }
  assert.throws(() => s3.checkPin(19, "input"), /pin 19 of an ESP32-S3 carries USB/);
  assert.throws(() => s3.checkPin(22, "input"), /an ESP32-S3 has no pin 22/);
  assert.throws(() => c3.checkPin(11, "output"), /pin 11 of an ESP32-C3 belongs to its flash/);
});

test("every variant can give its own default buses, on distinct pins and with no warning", () => {
  for (const rules of [pinout, s3, c3]) {
    assert.equal(new Set([...rules.busPins(i2c, []), ...rules.busPins(spi, [i2c])]).size, 6);
    assert.deepEqual([rules.busWarning(i2c), rules.busWarning(spi)], [undefined, undefined]);
  }
});

test("an ESP32-C3 has one I2C controller, and neither newer variant has a slow SPI clock", () => {
  assert.throws(() => c3.busPins({ ...i2c, data: 0, clock: 1 }, [i2c]), /one I2C bus, and has wires/);
  assert.deepEqual(s3.busPins({ ...i2c, data: 1, clock: 2 }, [i2c]), [1, 2]);
  for (const rules of [s3, c3]) {
    assert.throws(() => rules.busPins({ ...spi, hz: 78_000 }, []), /78.125kHz at least/);
    assert.equal(rules.busPins({ ...spi, hz: 78_125 }, []).length, 4);
  }
  assert.equal(pinout.busPins({ ...spi, hz: 10_000 }, []).length, 4);
});

test("a bus that the board cannot truly give is accepted, with a warning that says why", () => {
  for (const [rules, bus, warning] of [
    [pinout, { ...i2c, hz: 1e6 }, /an ESP32 runs I2C at 400kHz at most/],
    [c3, { ...i2c, hz: 400_001 }, /an ESP32-C3 runs I2C at 400kHz at most/],
    [pinout, { ...i2c, data: 12 }, /pin 12 .* flash voltage .* pull-up/],
    [s3, { ...i2c, clock: 45 }, /pin 45 .* flash voltage/],
    [pinout, { ...spi, in: 12 }, /pin 12 .* flash voltage .* SDO/],
    [c3, { ...spi, in: 9 }, /pin 9 .* boot loader .* SDO/],
  ]) {
    assert.doesNotThrow(() => rules.busPins(bus, []));
    assert.match(rules.busWarning(bus), warning);
  }
  assert.equal(pinout.busWarning({ ...spi, out: 12, in: "none" }), undefined);
  assert.equal(s3.busWarning({ ...i2c, data: 12 }), undefined);
});

test("a pull that the board lacks, or that would keep it from starting, gets a warning", () => {
  const warned = (rules, use, pull) => pinsFor(use, rules).filter((pin) => rules.pinWarning(pin, use, pull));
  assert.deepEqual(warned(pinout, "input", "up"), [12, 34, 35, 36, 39]);
  assert.deepEqual(warned(pinout, "input", "down"), [0, 34, 35, 36, 39]);
  assert.deepEqual(warned(pinout, "input", "none"), []);
  assert.deepEqual(warned(pinout, "output"), [12]);
  assert.deepEqual([warned(s3, "input", "up"), warned(s3, "input", "down")], [[45], [0]]);
  assert.deepEqual([warned(c3, "input", "up"), warned(c3, "input", "down")], [[], [9]]);
  assert.match(pinout.pinWarning(34, "input", "up"), /pin 34 of an ESP32 has no pull-up: .*pull=none/);
});

test("a knob can be on the pins of the ESP-IDF's adc_channel.h, but on none that is read at a reset", () => {
  assert.deepEqual(pinsFor("analog"), [2, 4, 13, 14, 15, 25, 26, 27, 32, 33, 34, 35, 36, 39]);
  assert.deepEqual(pinsFor("analog", s3), range(1, 18));
  assert.deepEqual(pinsFor("analog", c3), range(0, 4));
  assert.throws(() => c3.checkAnalogPin(5), /pin 5 of an ESP32-C3 is not analog; use one of 0-4$/);
  assert.throws(() => pinout.checkAnalogPin(12), /sets the flash voltage at a reset, so a knob can keep/);
  assert.throws(() => pinout.checkAnalogPin(0), /selects the boot loader at a reset, so a knob can keep/);
});
