import assert from "node:assert/strict";
import { before, describe, test } from "node:test";
import { bootProbe, buildProbe, skipWithoutEmulatorOf } from "./support.js";

const [SIGN, OTHER, NOBODY] = [0x15, 0x16, 0x17];
const PWM0 = 0x0a;
const AUTO_INCREMENT = 0x80;

/** The least times of each mode, and its slowest falling edge, in ns (I²C specification UM10204). */
const MODES = [
  { rates: [2000, 33_333, 100_000], low: 4700, high: 4000, fall: 300 },
  { rates: [100_001, 399_000, 400_000], low: 1300, high: 600, fall: 300 },
  { rates: [400_001, 777_777, 999_999, 1_000_000], low: 500, high: 260, fall: 120 },
];

for (const board of ["pico", "pico2"]) {
  describe(`I²C on the emulated ${board}`, { skip: skipWithoutEmulatorOf(board) }, () => {
    let image;
    before(async () => {
      image = await buildProbe(board);
    });

    test("the clock is never above what was asked, keeps its mode's times, and filters 50 ns", () => {
      const { pico, ask } = bootProbe(image);
      for (const { rates, low, high, fall } of MODES) {
        for (const hz of rates) {
          ask(`hz ${hz}`);
          assert.equal(ask(`write ${SIGN} ${PWM0} 1`), "undefined");
          const { lowNanos, highNanos, spikeNanos } = pico.i2cControllers[0].timing;
          const share = 1e9 / (lowNanos + highNanos) / hz;
          assert.ok(share < 1 + 1e-12 && share > 0.99, `${hz} Hz runs at ${share} of that`);
          assert.ok(lowNanos - fall >= low && highNanos >= high, `${hz} Hz: ${lowNanos}, ${highNanos}`);
          assert.ok(spikeNanos >= 50 && spikeNanos < 60);
        }
      }
      assert.deepEqual(pico.board.violations, []);
    });

    test("a transfer that an address or a data byte refuses throws, and the next one works", () => {
      const { pico, ask } = bootProbe(image);
      assert.match(ask(`write ${NOBODY} ${PWM0} 77`)!, /^error/);
      assert.match(ask(`registers ${NOBODY} ${PWM0} 1`)!, /^error/);
      pico.board.bus("wires").failAfter(2);
      assert.match(ask(`write ${SIGN} ${PWM0} 78`)!, /^error/);
      assert.equal(ask(`write ${SIGN} ${PWM0} 77`), "undefined");
      assert.equal(pico.board.chip("sign").register(PWM0), 77);
    });

    test("a write and a read that are longer than the FIFO arrive whole", () => {
      const { ask } = bootProbe(image);
      const values = Array.from({ length: 24 }, (_, index) => 200 - index);
      ask(`write ${SIGN} ${AUTO_INCREMENT | PWM0} ${values.join(" ")}`);
      assert.equal(ask(`registers ${SIGN} ${AUTO_INCREMENT | PWM0} 24`), values.join());
    });

    test("a read returns only after its STOP", () => {
      const { pico, ask } = bootProbe(image);
      // At this rate the STOP takes 0.5 ms, in which the probe would close the device and let go of the pins.
      ask("hz 2000");
      const pinFunctions = [];
      pico.board.onTransfer = () => pinFunctions.push(pico.gpio[4].functionSelect);
      ask(`registers ${SIGN} ${PWM0} 1`);
      assert.deepEqual(pinFunctions, [3, 3]);
    });

    test("a write that times out is dropped, and none of it reaches that chip or the next", () => {
      const { pico, ask } = bootProbe(image);
      const [controller] = pico.i2cControllers;
      controller.clockHeld = true;
      assert.match(ask(`write ${SIGN} ${PWM0} 99`)!, /^error/);
      controller.clockHeld = false;
      pico.run(5);
      assert.equal(ask(`write ${OTHER} ${PWM0 + 1} 5`), "undefined");
      const registers = (chip) => [PWM0, PWM0 + 1].map((at) => pico.board.chip(chip).register(at));
      assert.deepEqual([...registers("sign"), ...registers("other")], [0, 0, 0, 5]);
    });

    test("a write to another address, while the bus is kept, goes to that address alone", () => {
      const { pico, ask } = bootProbe(image);
      assert.equal(ask(`interrupt ${SIGN} ${OTHER} ${PWM0} 6`), "undefined");
      assert.deepEqual(
        ["sign", "other"].map((chip) => pico.board.chip(chip).register(PWM0)),
        [0, 6],
      );
    });

    test("a stuck bus fails a write long before the SDK's 200 ms, and is clocked free", () => {
      const { pico, ask } = bootProbe(image);
      assert.equal(ask("unjam"), "false");
      pico.board.simulator.jam("wires");
      const fromMs = pico.nowMs;
      assert.match(ask(`write ${SIGN} ${PWM0} 1`)!, /^error/);
      assert.ok(pico.nowMs - fromMs < 25);
      assert.equal(ask("unjam"), "true");
      ask(`write ${SIGN} ${PWM0} 2`);
      assert.equal(pico.board.chip("sign").register(PWM0), 2);
    });
  });
}
