// One image, with knobs, a button, a DS3231 through the SDK's driver, and remembered state.
import assert from "node:assert/strict";
import { before, describe, test } from "node:test";
import { FlashChip } from "../../../tools/emulator/pico/flash-chip.js";
import { EmulatedPico } from "../../../tools/emulator/pico/pico.js";
import { wiringOf } from "../../../tools/emulator/wiring.js";
import { buildImage, skipWithoutEmulator } from "../../support/firmware.js";
import { assertNear, ONE_CHIP } from "../../support/show.js";

const scenes = [0, 1, 2].map((i) => `scene s${i}\nset a.${i} on\nend\n`).join("");
const SHOW = `${ONE_CHIP}rtc ds3231 bus=wires
input b pin=15 debounce=0ms\ninput k pin=26 analog=on smooth=0s\ninput j pin=27 analog=on
${scenes}show modes repeat=forever\nstep s0 hold=forever\nstep s1 hold=forever\nstep s2 hold=forever\nend
when b pressed next modes\nfollow k from=100% to=0%\nzone +01:00 summer=eu\nlocation 52.52 13.40
at sunset set a.9 on\nat sunrise release\nremember on\nplay modes\n`;
const wiring = wiringOf(SHOW);

describe("a show that runs by itself, on the emulated Pico", { skip: skipWithoutEmulator() }, () => {
  let image;
  before(async () => (image = await buildImage({ show: SHOW })));

  const share = (pico, channel: number) => pico.board.chip("a").currentMicroamps(channel) / 19_800;
  const modeOf = (pico) => [0, 1, 2].find((channel) => share(pico, channel) > 0);
  const replyOf = (pico, line: string) => pico.command(line).filter((text) => !text.startsWith("event: "));

  function boot(flashBytes?) {
    const pico = new EmulatedPico({ image, wiring, flashBytes });
    pico.runUntil(() => modeOf(pico) !== undefined);
    return pico;
  }

  function modeAfterPowerUp(pico) {
    pico.powerCycle();
    pico.runUntil(() => modeOf(pico) !== undefined);
    return modeOf(pico);
  }

  function pulse(pico, ms: number) {
    pico.board.pin(15).drive(0);
    pico.run(ms);
    pico.board.pin(15).drive(1);
  }

  test("it reads each of two knobs, and a short pulse reaches its LED within 10 ms", (t) => {
    const pico = boot();
    pico.board.pin(26).driveAnalog(0.25);
    pico.board.pin(27).driveAnalog(1);
    pico.run(100);
    assertNear(share(pico, 0), 0.75, 0.005);
    const delays = [1, 0.02, 1, 0.02, 1, 0.02].map((pulseMs, i) => {
      pico.run(31.7);
      pulse(pico, pulseMs);
      return pulseMs + pico.runUntil(() => modeOf(pico) === (i + 1) % 3, 50, 0.1);
    });
    t.diagnostic(`${delays.map((ms) => ms.toFixed(1))} ms`);
    assert.ok(Math.max(...delays) < 10);
    assert.match(replyOf(pico, "status").join("\n"), /input k: 25%\ninput j: (9\d|100)/);
    assert.deepEqual(replyOf(pico, "identify a.5 hold=forever"), ["ok"]);
    pico.runUntil(() => share(pico, 5) > 0 && modeOf(pico) === undefined, 50);
  });

  test("it sets and reads a DS3231, has the evening on in its first frame, and notices a flat battery", () => {
    const pico = boot();
    assert.match(replyOf(pico, "time")[0], /^not known.*has lost the time/);
    assert.deepEqual(replyOf(pico, "time 2027-06-20T21:40"), ["ok"]);
    pico.run(100);
    assert.deepEqual(
      [1, 2, 4, 5, 6].map((i) => pico.board.clockChip!.registers[i]),
      [0x40, 0x19, 0x20, 0x86, 0x27],
    );
    modeAfterPowerUp(pico);
    pico.run(2);
    assert.ok(share(pico, 9) > 0.99);
    assert.match(
      replyOf(pico, "time")[0],
      /^2027-06-20T21:40:0\d sun, summer time, sunrise 04:43, sunset 21:33$/,
    );
    for (const [trouble, text] of [
      ["drain", /has lost the time/],
      ["unplug", /does not answer/],
    ] as const) {
      pico.board.simulator.clockChip!(trouble);
      modeAfterPowerUp(pico);
      assert.match(replyOf(pico, "time")[0], text);
      assert.equal(share(pico, 9), 0);
    }
    assert.deepEqual([pico.endings, pico.board.violations], [[], []]);
  });

  /** Notes each operation on the flash, so that it can be done again on another. */
  function recordOperations({ flash }: EmulatedPico) {
    const operations: { erases: boolean; repeat: (on: FlashChip) => void }[] = [];
    const [erase, program] = [flash.erase.bind(flash), flash.program.bind(flash)];
    flash.erase = (offset, count) => (
      operations.push({ erases: true, repeat: (on) => on.erase(offset, count) }),
      erase(offset, count)
    );
    flash.program = (offset, data) => {
      const copy = data.slice();
      operations.push({ erases: false, repeat: (on) => on.program(offset, copy) });
      return program(offset, data);
    };
    return operations;
  }

  test("power lost in any flash operation leaves the old state or the new, and the saved show whole", (t) => {
    const pico = boot();
    for (const line of ["scene none", "end", "save"]) assert.deepEqual(replyOf(pico, line), ["ok"]);
    const dump = replyOf(pico, "dump");
    // A long state fills littlefs's log soon.
    const startMany =
      "start none on=a.10; start none on=a.11; start none on=a.12; start none on=a.13; start none on=a.14";
    pico.usb.send(`when b released ${startMany}\r`);
    pico.run(200);
    const operations = recordOperations(pico);

    // The first store makes the file, the second writes over it, and the last has to erase a block.
    const stores = [];
    while (stores.length < 2 || !stores.at(-1).operations.some(({ erases }) => erases)) {
      const before = pico.flash.bytes.slice();
      const oldMode = modeOf(pico);
      pulse(pico, 1);
      pico.runUntil(() => operations.length > 0, 3000, 50);
      pico.run(150);
      stores.push({ before, modes: `${oldMode}${modeOf(pico)}`, operations: operations.splice(0) });
    }

    let cuts = 0;
    for (const { before, modes, operations } of new Set([stores[0], stores[1], stores.at(-1)])) {
      let outcomes = "";
      // Half-way through each operation, and after it.
      for (let step = 1; step <= 2 * operations.length; step++, cuts++) {
        const flash = new FlashChip();
        flash.bytes.set(before);
        flash.cutPowerAt(step >> 1, (step & 1) / 2);
        for (const { repeat } of operations) if (!flash.powerCut) repeat(flash);
        const restarted = boot(flash.bytes);
        outcomes += modeOf(restarted);
        assert.deepEqual(replyOf(restarted, "dump"), dump);
      }
      assert.match(outcomes, new RegExp(`^${modes[0]}+${modes[1]}+$`));
    }
    t.diagnostic(`${cuts} cuts, and an erase after ${stores.length} stores`);
  });
});
