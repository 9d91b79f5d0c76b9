import assert from "node:assert/strict";
import { test } from "node:test";
import { Status } from "../../drivers/common/driver.js";
import { PCA9745B } from "../../drivers/pca9745b.js";
import { PCA9957, SPIChain } from "../../drivers/pca9957.js";
import { EmulatedPico } from "../../tools/emulator/pico/pico.js";
import { buildImage, skipWithoutEmulator } from "../support/firmware.js";
import { assertNear, startShow } from "../support/show.js";
import { Rig } from "./rig.js";

/** A PCA9957, a PCA9745B and another PCA9957 in one chain, all at 2 kΩ and 20 mA. */
function mixedChain(sdo = true) {
  const parts = ["pca9957", "pca9745b", "pca9957"] as const;
  const rig = new Rig(
    parts.map((part, position) => ({ name: `p${position}`, part, position, rextOhms: 2000 })),
    { sdo },
  );
  const chain = new SPIChain({ spi: rig.spi });
  const options = { chain, rextOhms: 2000, currentMicroamps: 20_000, delay: rig.delay };
  const drivers = parts.map(
    (part, position) => new (part === "pca9957" ? PCA9957 : PCA9745B)({ ...options, position }),
  );
  chain.flush();
  return { rig, chain, drivers };
}

test("each part in a mixed chain gets its own registers, at 125 µA a step on a PCA9957", () => {
  const { rig, chain, drivers } = mixedChain();
  drivers[0].setLevel(23, 128);
  drivers[1].setLevel(15, 128);
  drivers[2].setAllLevels(64);
  assert.deepEqual(
    rig.traffic(() => chain.flush()),
    ["d4 40 2e 80 4e 80"],
  );
  assert.deepEqual([rig.currents("p0")[23], rig.currents("p2")[0]], [10_000, 5000]);
  assert.deepEqual([drivers[2].readRegister("IREF23"), drivers[0].readRegister("OFFSET")], [160, 8]);
  rig.assertLawful();
});

test("all 24 duties and currents can change against each other without an overshoot", () => {
  const { rig, chain, drivers } = mixedChain();
  for (const odd of [0, 1]) {
    for (let channel = 0; channel < 24; channel++) {
      drivers[0].setLevel(channel, channel % 2 === odd ? 200 + channel : 10 + channel);
      drivers[0].setCurrent(channel, 125 * (channel % 2 === odd ? 5 + channel : 130 + channel));
    }
    rig.assertNoOvershoot(() => chain.flush());
  }
  assert.deepEqual(rig.currents("p0").slice(22), [(125 * 152 * 32) / 256, (125 * 28 * 223) / 256]);
});

test("each of the six gradation groups plays its own pattern", () => {
  const { rig, chain, drivers } = mixedChain();
  const groups = [0, 1, 2, 3, 4, 5];
  const { gradation } = drivers[0];
  drivers[0].setAllLevels(255);
  for (const group of groups)
    gradation.start(group, 23 - group, {
      rampMs: 100,
      rampDown: false,
      repeat: false,
      currentMicroamps: 1000 * (group + 1),
    });
  chain.flush();
  assert.deepEqual(
    groups.map((group) => gradation.isRunning(group)),
    groups.map(() => true),
  );
  rig.nowMs += 200;
  assert.deepEqual(
    groups.map((group) => gradation.isRunning(group)),
    groups.map(() => false),
  );
  assert.deepEqual(rig.currents("p0").slice(18), [6000, 5000, 4000, 3000, 2000, 1000]);
  assert.throws(() => gradation.start(6, 0, { rampMs: 100 }), /group/);
  rig.assertLawful();
});

test("faults are read, and the chip is kept from switching an output off by itself", () => {
  const { rig, chain, drivers } = mixedChain();
  drivers[2].setAllLevels(128);
  chain.flush();
  rig.board.chip("p2").setFault(0, "open");
  rig.board.chip("p2").setFault(23, "short");
  assert.deepEqual([...chain.readStatus()], [0, 0, Status.fault]);
  drivers[2].clearFaults();
  assert.deepEqual(drivers[2].readFaults(), [
    { channel: 0, kind: "open" },
    { channel: 23, kind: "short" },
  ]);
  assert.equal(rig.currents("p2")[23], 10_000);
  rig.assertLawful();
});

test("a reset is noticed and mended, and with SDO unwired a round of refreshes mends it", () => {
  for (const sdo of [true, false]) {
    const { rig, chain, drivers } = mixedChain(sdo);
    for (const driver of drivers) driver.setAllLevels(128);
    chain.flush();
    rig.board.chip("p2").brownout();
    rig.nowMs += 3;
    if (sdo) assert.deepEqual([...chain.readStatus()], [0, 0, Status.reset]);
    else assert.equal(rig.traffic(() => chain.refresh()).length, 100);
    chain.flush();
    assert.deepEqual(rig.currents("p2"), rig.currents("p0"));
    rig.assertLawful();
  }
});

test("a PCA9745B in its place is refused before it can take a level for a current", () => {
  const rig = new Rig([{ name: "chip", part: "pca9745b", position: 0 }]);
  const driver = new PCA9957({ spi: rig.spi, ...rig.basics });
  driver.setAllLevels(250);
  driver.setLevel(0, 9);
  assert.throws(() => driver.flush(), { trouble: "wrongPart" });
  assert.equal(rig.board.chip("chip").register(0x18), 0);
});

const SHOW = `bus chain spi
chip a pca9957 bus=chain position=0 rext=2k current=20mA
chip b pca9745b bus=chain position=1 rext=1k current=20mA
curve linear
set all 50%
${[0, 1, 2, 3, 4, 5].map((n) => `effect a.${n} breathe period=${400 + 100 * n}ms engine=chip`).join("\n")}
`;

test("in a show it has six engines, reports its faults, and is held to its ratings", () => {
  const show = startShow(SHOW);
  show.advance(1000);
  assert.deepEqual(
    show.json("status").engines.map(({ inChip }) => inChip),
    new Array(6).fill(true),
  );
  assert.match(show.error("effect a.6 breathe period=3s engine=chip"), /6 gradation groups/);
  assert.equal(show.microamps("a.23"), 10_000);
  show.type("sim open a.23");
  show.advance(1000);
  assert.deepEqual(show.events(), ["LED a.23 is open"]);
  assert.match(show.error("chip c pca9957 bus=chain position=2 rext=1k current=40mA"), /can bear: 31.875mA/);
  assert.match(show.error("thermal a"), /give rth=/);
  assert.match(show.type("thermal a rth=30")[0], /^a: 0.484 W/);
  assert.deepEqual(show.board.violations, []);
});

test(
  "on an emulated Pico it shows levels, and breathes by itself",
  { skip: skipWithoutEmulator() },
  async () => {
    const pico = new EmulatedPico({
      image: await buildImage({ show: "" }),
      wiring: {
        buses: [{ name: "chain", kind: "spi", hz: 10_000_000 }],
        chips: [
          { name: "a", part: "pca9957", bus: "chain", position: 0, rextOhms: 2000 },
          { name: "b", part: "pca9745b", bus: "chain", position: 1, rextOhms: 1000 },
        ],
      },
    });
    for (const line of SHOW.trim().split("\n")) pico.command(line);
    const chip = pico.board.chip("a");
    pico.runUntil(() => chip.register(0x58) === 0x3f);
    const currents = Array.from({ length: 50 }, () => (pico.run(20), chip.currentMicroamps(5)));
    assertNear(Math.max(...currents), 20_000, 1000);
    assertNear(Math.min(...currents), 0, 1000);
    assert.deepEqual([chip.currentMicroamps(23), pico.board.chip("b").currentMicroamps(15)], [10_000, 9900]);
    assert.deepEqual([pico.board.violations, pico.endings], [[], []]);
  },
);
