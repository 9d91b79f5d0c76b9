// Buttons, knobs, a clock chip and what is kept in flash, through the real SDK and ESP-IDF.
import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { uploadLines } from "../../../cli/clips/transfer.js";
import { EmulatedEsp32 } from "../../../tools/emulator/esp32/esp32.js";
import { wiringOf } from "../../../tools/emulator/wiring.js";
import { framesOf, fseq, randomFrom } from "../../cli/clips/files.js";
import { storedCopyOf } from "../../runner/clips/support.js";
import { skipWithoutQemu } from "../../support/firmware.js";
import { FULL_MICROAMPS } from "../../support/show.js";
import { buildSensorsApp, obey } from "./support.js";

const RIG = [
  "bus wires i2c data=4 clock=2",
  "chip a pca9956b bus=wires address=0x15 rext=1k current=20mA",
  "rtc ds3231 bus=wires",
];
const BUTTON_PIN = 5;
/** A change is in flash by this time. */
const REMEMBER_MS = 3500;
/** Two pins of the first converter, each with its channel (the ESP-IDF's adc_channel.h). */
const KNOBS = {
  esp32: [
    { pin: 34, channel: 6 },
    { pin: 32, channel: 4 },
  ],
  esp32c3: [
    { pin: 3, channel: 3 },
    { pin: 0, channel: 0 },
  ],
};

for (const [target, [knob, otherKnob]] of Object.entries(KNOBS)) {
  describe(`peripherals of the ${target} in QEMU`, { skip: skipWithoutQemu(target) }, () => {
    let esp;
    const share = (channel) => esp.board.chip("a").currentMicroamps(channel) / FULL_MICROAMPS;
    const shows = (values) => values.every((value, channel) => Math.abs(255 * share(channel) - value) <= 1);

    before(async () => {
      esp = new EmulatedEsp32({
        target,
        build: await buildSensorsApp(target),
        wiring: wiringOf(RIG.join("\n")),
      });
      await esp.runUntil(() => esp.screen.endsWith("> "));
      await obey(esp, ...RIG, "curve linear");
    });
    after(() => esp?.powerOff());

    test("a press that is far shorter than a poll is caught, each time and only once", async () => {
      await obey(esp, `input sw pin=${BUTTON_PIN} debounce=0ms`, "when sw pressed set a.0 on");
      await esp.run(50);
      for (let press = 0; press < 5; press++) {
        esp.pulsePin(BUTTON_PIN, 0, 50);
        await esp.runUntil(() => share(0) > 0.9, 1000);
        await obey(esp, "set a.0 off");
        await esp.run(100);
        assert.equal(share(0), 0);
      }
    });

    test(
      "a button on pin 36, whose edges cannot be trusted, is polled",
      { skip: target !== "esp32" },
      async () => {
        esp.drivePin(36, 1);
        await obey(esp, "input slow pin=36 pull=none debounce=0ms", "when slow pressed set a.5 on");
        await esp.run(100);
        assert.equal(share(5), 0);
        esp.drivePin(36, 0);
        await esp.runUntil(() => share(5) > 0.9, 1000);
        await obey(esp, "set a.5 off");
      },
    );

    test("a button that is held gives its release only when it is let go", async () => {
      await obey(esp, "when sw released set a.0 off");
      esp.drivePin(BUTTON_PIN, 0);
      await esp.runUntil(() => share(0) > 0.9, 1000);
      await esp.run(200);
      assert.ok(share(0) > 0.9);
      esp.drivePin(BUTTON_PIN, 1);
      await esp.runUntil(() => share(0) === 0, 1000);
    });

    test("the clock chip keeps the time through a power cut, and the store what was playing", async () => {
      const scene = ["scene mine", "set a.5 on", "end"];
      await obey(esp, "zone +00:00", "time 2026-12-25T18:00", ...scene, "remember on", "save", "play mine");
      // Hours, weekday, date, month and year, in BCD (DS3231 data sheet, figure 1).
      const [hours, , date, month, year] = esp.board.clockChip.registers.subarray(2);
      assert.deepEqual([hours, date, month & 0x1f, year], [0x18, 0x25, 0x12, 0x26]);
      await esp.run(REMEMBER_MS);
      await esp.powerCycle();
      await esp.runUntil(() => share(5) > 0.9);
      assert.match((await esp.command("time")).join(), /2026-12-25.18:00/);
      await obey(esp, "remember off");
    });

    test("a clip plays as soon as it is stored, and again after a power cut", async () => {
      const random = randomFrom(1);
      // Noise, so that it needs two sectors.
      const noise = framesOf(150, 24, () => random(256));
      const stored = storedCopyOf(fseq(noise, { stepMs: 100 }));
      assert.match((await esp.command("clips")).join(), /1048576 of 1048576 bytes are free/);
      await obey(
        esp,
        "console plain",
        ...uploadLines(stored),
        `clip noise file=${stored.name}`,
        "play noise",
      );
      for (const frame of noise.slice(2, 5)) await esp.runUntil(() => shows([...frame]), 2000);
      await obey(esp, "save");
      await esp.powerCycle();
      await esp.runUntil(() => shows([...noise[3]]));
      // The last frames lie in the second sector.
      await obey(esp, "speed 10");
      await esp.runUntil(() => shows([...noise.at(-1)]), 3000);
      assert.deepEqual(esp.board.violations, []);
    });

    // It comes last, because after a power cut QEMU's knobs are at 0, and would keep the other tests dark.
    test("a knob takes the master from nothing to full, whatever another knob reads", async () => {
      esp.driveAnalogChannel(otherKnob.channel, 3000);
      const inputs = [knob, otherKnob].map(
        ({ pin }, index) => `input k${index} pin=${pin} analog=on smooth=50ms`,
      );
      await obey(esp, ...inputs, "stop", "follow k0", "set a.1 on");
      for (const count of [1024, 0, 4095]) {
        esp.driveAnalogChannel(knob.channel, count);
        await esp.run(500);
        assert.ok(
          Math.abs(share(1) - count / 4095) < (count === 1024 ? 0.04 : 0.005),
          `${share(1)} at ${count}`,
        );
      }
    });
  });
}
