// Frames that go out in the background, with trouble in the middle of one. The chip models are the judges.
import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { fileURLToPath } from "node:url";
import { EmulatedPico } from "../../../tools/emulator/pico/pico.js";
import { wiringOf } from "../../../tools/emulator/wiring.js";
import { allAreFull, chipsOfShow, excessCurrents, showOfChips } from "../../support/background.js";
import { buildImage } from "../../support/firmware.js";
import { skipWithoutEmulatorOf } from "./support.js";

const SENSOR = 0x48;
/** RP2040 data sheet, 4.3.17 */
const [IC_STATUS, ACTIVITY] = [0x70, 1];
const BUSES = [
  "bus one i2c hz=1MHz data=4 clock=5",
  "bus two i2c hz=100kHz data=6 clock=7",
  "bus chain spi hz=200kHz",
];
const CHIPS = chipsOfShow(BUSES);
const SHOW = showOfChips(BUSES);

for (const board of ["pico", "pico2"]) {
  describe(`background frames on the emulated ${board}`, { skip: skipWithoutEmulatorOf(board) }, () => {
    let pico, sensor;
    const wrongs = new Set();
    const transfers = [];

    function judge(transfer) {
      transfers.push({ ...transfer, nanos: pico.i2cControllers[0].timing });
      for (const wrong of excessCurrents(pico.board, CHIPS)) wrongs.add(wrong);
    }

    /** Does it in the second burst of one of the next frames on the first bus. */
    function inMidFrame(action) {
      pico.runUntil(() => transfers.at(-1).bus === "one" && transfers.at(-1).address === 0x10, 1000, 0.02);
      let done = false;
      pico.i2cControllers[0].afterBytes(5, () => (action(), (done = true)));
      pico.runUntil(() => done, 1000, 0.02);
    }

    /** Every chip follows the show again, and nothing went wrong on the way. */
    function assertRecovers() {
      assert.equal(pico.command("set used on").at(-1), "ok");
      pico.runUntil(() => allAreFull(pico.board, CHIPS), 3000);
      assert.equal(pico.command("release").at(-1), "ok");
      pico.run(20);
      assert.deepEqual([...wrongs, ...pico.board.violations, ...pico.endings], []);
    }

    before(async () => {
      const app = fileURLToPath(new URL("slow-sensor-app.ts", import.meta.url));
      const image = await buildImage({ target: board, show: SHOW, app });
      pico = new EmulatedPico({ image, wiring: wiringOf(SHOW) });
      sensor = pico.board.i2cBus("one").addDevice(SENSOR);
      pico.runUntil(() => CHIPS.every(({ name }) => pico.board.chip(name).currentMicroamps(8) > 0));
      pico.board.onTransfer = judge;
      pico.run(100);
    });
    after(() => assert.deepEqual([...wrongs], []));

    test("all three buses carry a frame at the same time", () => {
      // If the buses took turns, no transfer could end between two of one frame on the slow chain.
      const ends = transfers.filter(({ bus }) => bus === "chain").map(({ timeMs }) => timeMs);
      const wordsMs = (2 * 16 * 1000) / 200_000;
      const amidChainFrame = ({ timeMs }) =>
        ends.some(
          (end, index) => end < timeMs && timeMs < ends[index + 1] && ends[index + 1] - end < 1.5 * wordsMs,
        );
      const levels = transfers.filter(({ bytes }) => bytes.length > 9);
      for (const name of ["one", "two"])
        assert.ok(
          levels.some((sent) => sent.bus === name && amidChainFrame(sent)),
          name,
        );
    });

    test("an app's slower device gets its own bytes at its own rate, between the frames", () => {
      assert.ok(sensor.written.length >= 6);
      assert.deepEqual(
        sensor.written,
        sensor.written.map((_, index) => (index % 2 ? 0x5a : 0xa5)),
      );
      for (const { address, nanos } of transfers.filter(({ bus }) => bus === "one")) {
        const periodNanos = nanos.lowNanos + nanos.highNanos;
        assert.equal(Math.round(periodNanos / 1000), address === SENSOR ? 10 : 1);
      }
    });

    test("a refused byte", () => {
      inMidFrame(() => pico.board.bus("one").failAfter(3));
      pico.run(30);
      assert.ok(transfers.some(({ acknowledged }) => acknowledged === false));
      assertRecovers();
    });

    test("a byte that is refused in a still show's last frame is made up for", () => {
      pico.command("set used off");
      pico.command("stop");
      pico.run(20);
      transfers.length = 0;
      pico.board.onTransfer = (transfer) => {
        judge(transfer);
        if (transfer.bus !== "one" || transfer.address !== 0x10 || transfer.bytes.length < 9) return;
        pico.board.bus("one").failAfter(6);
        pico.board.onTransfer = judge;
      };
      pico.command("set used on");
      pico.runUntil(() => allAreFull(pico.board, CHIPS), 100);
      assert.ok(transfers.some(({ acknowledged }) => acknowledged === false));
      pico.command("play waves");
      assertRecovers();
    });

    test("a lost chip leaves the others playing", () => {
      inMidFrame(() => pico.board.chip("b").unplug());
      pico.runUntil(() => /event: .*\bb\b.*lost|lost.*\bb\b/.test(pico.usb.text), 1000);
      const from = transfers.length;
      pico.run(50);
      assert.ok(transfers.slice(from).filter(({ address }) => address === 0x12).length >= 4);
      pico.board.chip("b").plug();
      assertRecovers();
    });

    test("a held clock line leaves the other buses playing", () => {
      inMidFrame(() => (pico.i2cControllers[0].clockHeld = true));
      const from = transfers.length;
      pico.run(100);
      assert.ok(transfers.slice(from).filter(({ bus }) => bus === "two").length >= 4);
      pico.i2cControllers[0].clockHeld = false;
      assertRecovers();
    });

    test("a flash write, which stops every interrupt", () => {
      let duringFrame = 0;
      const { flash } = pico;
      for (const name of ["erase", "program"]) {
        const operation = flash[name].bind(flash);
        flash[name] = (...values) => {
          const busy = pico.i2cControllers.some((controller) => controller.readUint32(IC_STATUS) & ACTIVITY);
          if (busy) duringFrame++;
          return operation(...values);
        };
      }
      pico.command("fps 1000");
      assert.equal(pico.command("save").at(-1), "ok");
      assert.ok(duringFrame > 0, "no flash operation fell in a frame");
      assert.doesNotMatch(pico.usb.text, /event/);
      assertRecovers();
    });
  });
}
