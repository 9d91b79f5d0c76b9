import assert from "node:assert/strict";
import { test } from "node:test";
import { PICOS } from "../../../hosts/pico/boards.js";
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

const [picoW, pico2, pico2W] = [PICOS.picow, PICOS.pico2, PICOS.pico2w].map(
  (board) => new PicoPinout({}, board),
);

test("the radio's pins are named as such, and a show that drives the LED's pin loads with a warning", () => {
  for (const board of [picoW, pico2W]) {
    for (const pin of [23, 24, 25, 29])
      assert.throws(() => board.checkPin(pin, "input"), /W belongs to its radio/);
    board.checkPin(25, "output");
    assert.match(board.pinWarning(25, "output")!, /radio's chip select/);
    assert.deepEqual(board.busPins({ ...spi, select: 25 }, []), [18, 19, 16, 25]);
    assert.match(board.busWarning({ ...spi, select: 25 })!, /radio's chip select/);
  }
  for (const board of [pinout, pico2]) assert.equal(board.pinWarning(25, "output"), undefined);
});

test("only an RP2350 warns of a pull-down, and each chip of an SPI clock below its slowest", () => {
  for (const board of [pinout, picoW, pico2, pico2W]) {
    const isRp2350 = board === pico2 || board === pico2W;
    assert.equal(/erratum RP2350-E9/.test(board.pinWarning(15, "input", "down") ?? ""), isRp2350);
    // 150 MHz / (254 × 256) is 2306.8 Hz, and 200 MHz gives 3075.8 Hz.
    const slowestHz = isRp2350 ? 2307 : 3076;
    assert.match(board.busWarning({ ...spi, hz: slowestHz - 1 })!, /at least/);
    const fine = [
      board.pinWarning(15, "input", "up"),
      board.pinWarning(15, "input", "none"),
      board.busWarning({ ...spi, hz: slowestHz }),
      board.busWarning(i2c),
    ];
    assert.deepEqual(fine.filter(Boolean), []);
  }
});
