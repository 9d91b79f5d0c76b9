// Frames that go out in the background, with trouble in the middle of one. The chip models are the judges.
import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { EmulatedEsp32 } from "../../../tools/emulator/esp32/esp32.js";
import { wiringOf } from "../../../tools/emulator/wiring.js";
import { allAreFull, chipsOfShow, excessCurrents, showOfChips } from "../../support/background.js";
import { skipWithoutQemu } from "../../support/firmware.js";
import { buildSensorsApp, obey } from "./support.js";

const SENSORS = [0x48, 0x49];
const CLOCK_PIN = 2;
const ONE = `bus one i2c hz=400kHz data=4 clock=${CLOCK_PIN}`;
const CHAIN = "bus chain spi hz=1MHz";
const BUSES = { esp32: [ONE, "bus two i2c hz=400kHz data=21 clock=22", CHAIN], esp32c3: [ONE, CHAIN] };

for (const [target, buses] of Object.entries(BUSES)) {
  describe(`background frames on the ${target} in QEMU`, { skip: skipWithoutQemu(target) }, () => {
    const show = showOfChips(buses);
    const chips = chipsOfShow(buses);
    const wrongs = new Set();
    const transfers = [];
    let esp, sensors;

    /** The levels of a frame, as against a health check or a sensor's message. */
    const isBurst = ({ bus, address, bytes }, wanted) =>
      bus === "one" && address === wanted && bytes.length > 8;

    /** The board stands still between the first burst of a frame and the second when this returns. */
    async function reachMidFrame() {
      transfers.length = 0;
      await esp.runUntil(() => transfers.length > 0 && isBurst(transfers.at(-1), 0x10), 1000);
    }

    /** Every chip follows the show again, and nothing went wrong on the way. */
    async function assertRecovers() {
      await obey(esp, "set used on");
      await esp.runUntil(() => allAreFull(esp.board, chips), 5000);
      await obey(esp, "release");
      await esp.run(50);
      assert.deepEqual([...wrongs, ...esp.board.violations], []);
      assert.doesNotMatch((await esp.command("status")).join("\n"), /restarted/);
    }

    before(async () => {
      const build = await buildSensorsApp(target);
      esp = new EmulatedEsp32({ target, build, wiring: wiringOf(show) });
      sensors = SENSORS.map((address) => esp.board.i2cBus("one").addDevice(address));
      await esp.runUntil(() => esp.screen.endsWith("> "));
      esp.board.onTransfer = (transfer) => {
        transfers.push(transfer);
        for (const wrong of excessCurrents(esp.board, chips)) wrongs.add(wrong);
      };
      await obey(esp, ...show.trim().split("\n"));
      await esp.runUntil(() => chips.every(({ name }) => esp.board.chip(name).currentMicroamps(8) > 0));
    });
    after(() => esp?.powerOff());

    test("the buses carry a frame at the same time", async () => {
      transfers.length = 0;
      await esp.run(200);
      const order = transfers
        .filter((transfer) => transfer.bus !== "one" || transfer.bytes.length > 8)
        .map(({ bus, address }) => (bus === "one" ? address.toString(16) : bus));
      // A frame on the first bus goes to 0x10, 0x11 and 0x12, in one burst or more for each.
      // Taking turns, the other buses would come before all of those or after them.
      for (const other of target === "esp32" ? ["chain", "two"] : ["chain"]) {
        const notLast = "((?!12)\\w+ )*";
        assert.match(order.join(" "), new RegExp(`10 ${notLast}${other} ${notLast}11|11 ${other} 12`));
      }
    });

    test("an app's devices get their own bytes, and never in the middle of a frame", async () => {
      transfers.length = 0;
      await esp.run(250);
      for (const { written } of sensors) {
        assert.ok(written.length >= 20);
        assert.ok(written.every((byte, index) => byte === (index % 2 ? 0x5a : 0xa5)));
      }
      const onBus = transfers.filter(({ bus }) => bus === "one");
      const cutsIn = (transfer, index) =>
        SENSORS.includes(transfer.address) &&
        [0x10, 0x11].some((last) => isBurst(onBus[index - 1] ?? {}, last));
      assert.deepEqual(onBus.filter(cutsIn), []);
    });

    test("a refused byte", async () => {
      await reachMidFrame();
      esp.board.bus("one").failAfter(6);
      await esp.run(30);
      assert.equal(transfers.filter(({ acknowledged }) => acknowledged === false).length, 1);
      await assertRecovers();
    });

    test("a byte that is refused in a still show's last frame is made up for", async () => {
      await obey(esp, "set used off", "stop");
      await esp.run(100);
      esp.type("set used on\r");
      await reachMidFrame();
      esp.board.bus("one").failAfter(6);
      await esp.runUntil(() => allAreFull(esp.board, chips), 300);
      assert.ok(transfers.some(({ acknowledged }) => acknowledged === false));
      await esp.run(100);
      await obey(esp, "play waves");
      await assertRecovers();
    });

    test("a lost chip leaves the others playing", async () => {
      await reachMidFrame();
      esp.board.chip("b").unplug();
      await esp.runUntil(() => /event: .*\bb\b.*lost|event: .*lost.*\bb\b/.test(esp.screen), 2000);
      transfers.length = 0;
      await esp.run(200);
      assert.ok(transfers.filter((transfer) => isBurst(transfer, 0x12)).length >= 4);
      esp.board.chip("b").plug();
      await assertRecovers();
    });

    test("a held clock line leaves the chain playing", async () => {
      await reachMidFrame();
      esp.board.i2cBus("one").jammed = true;
      esp.drivePin(CLOCK_PIN, 0);
      await esp.run(100);
      transfers.length = 0;
      await esp.run(200);
      assert.ok(transfers.filter(({ bus }) => bus === "chain").length >= 40);
      esp.board.i2cBus("one").jammed = false;
      esp.drivePin(CLOCK_PIN, 1);
      await assertRecovers();
    });

    test("a save while the wires are never idle fails no transfer, and its show starts after a power cut", async () => {
      await obey(esp, "fps 1000");
      await reachMidFrame();
      await obey(esp, "save");
      await esp.run(50);
      assert.doesNotMatch(esp.screen, /event/);
      assert.ok(transfers.every(({ acknowledged }) => acknowledged !== false));
      await assertRecovers();
      await esp.powerCycle();
      await esp.runUntil(() => chips.every(({ name }) => esp.board.chip(name).currentMicroamps(8) > 0));
      await assertRecovers();
    });

    test("a show with other buses can take the senders over", async () => {
      for (const hz of ["200kHz", "400kHz"]) {
        const lines = show.replaceAll("400kHz", hz).replace("1MHz", hz).trim().split("\n");
        await obey(esp, "begin", ...lines, "commit");
        await assertRecovers();
      }
    });
  });
}
