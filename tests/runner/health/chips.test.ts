import assert from "node:assert/strict";
import { test } from "node:test";
import {
  ALL_PARTS,
  CHAIN_CHIPS,
  currentsOf,
  I2C_CHIPS,
  manyChips,
  picture,
  times,
} from "../../support/rigs.js";
import { ONE_CHIP, type Show, startShow } from "../../support/show.js";

const SCENES = { still: "set all 40%", moving: "effect all wave period=700ms low=5%" };

/** The show, and a twin that meets no trouble. */
function twins(text: string, options?: Parameters<typeof startShow>[1]) {
  const [show, twin] = [startShow(text, options), startShow(text)];
  const advance = (ms: number) => {
    show.advance(ms);
    twin.until(show.clock.nowMs);
  };
  advance(100);
  return { show, twin, advance };
}

function assertSameLight(show: Show, twin: Show, what = "") {
  // A moving scene is compared at a common moment, as the two frame clocks may differ in phase.
  for (const each of [show, twin]) each.type("fps 100\nget all");
  assert.deepEqual(picture(show), picture(twin), what);
  assert.deepEqual(show.board.violations, []);
}

for (const [scene, line] of Object.entries(SCENES)) {
  test(`in a ${scene} scene, an unplugged I²C chip gives one event, and is lit within 1 s of its return`, () => {
    for (const chip of I2C_CHIPS) {
      const { show, twin, advance } = twins(ALL_PARTS + line);
      show.type(`sim unplug ${chip}`);
      advance(3000);
      assert.deepEqual(show.events(), [`chip ${chip} is lost: no chip answers`]);
      assert.deepEqual(show.json("faults").chips, [{ name: chip, state: "lost", reason: "no chip answers" }]);
      show.type(`sim plug ${chip}`);
      advance(1000);
      assert.ok(currentsOf(show, chip).every(Boolean));
      assertSameLight(show, twin, chip);
      advance(1000);
      assert.deepEqual(show.events(), [`chip ${chip} is back`]);
    }
  });

  test(`in a ${scene} scene, a brown-out at any moment gives one event and is mended within 1 s`, () => {
    for (const chip of [...I2C_CHIPS, ...CHAIN_CHIPS]) {
      const { show, twin, advance } = twins(ALL_PARTS + line);
      for (let phase = 0; phase < 10; phase++) {
        advance(1 + 40 * phase);
        show.board.chip(chip).brownout();
        advance(1000);
        assert.deepEqual(show.events(), [`chip ${chip} was reset, and is restored`], `phase ${phase}`);
        assert.ok(currentsOf(show, chip).every(Boolean));
      }
      assertSameLight(show, twin, chip);
    }
  });

  test(`in a ${scene} scene, a broken chain is one event, and the chips before the break play on`, () => {
    const { show, twin, advance } = twins(ALL_PARTS + line);
    show.type("sim unplug mid");
    advance(2000);
    assert.deepEqual(show.events(), [
      "chain chain is broken, so near, mid, far cannot be heard: no chip answers",
    ]);
    for (const each of [show, twin]) each.type("set near,far 10%");
    show.type("sim brownout near");
    advance(1000);
    assert.deepEqual(currentsOf(show, "near"), currentsOf(twin, "near"));
    show.type("sim plug mid");
    advance(1000);
    assert.deepEqual(show.events(), ["chain chain is back, with near, mid, far"]);
    assertSameLight(show, twin);
  });

  test(`in a ${scene} scene with SDO unwired, a chip that was reset or unplugged is rewritten within 1 s`, () => {
    const { show, twin, advance } = twins(ALL_PARTS.replace("chain spi", "chain spi in=none") + line);
    for (let phase = 0; phase < 9; phase++) {
      const chip = CHAIN_CHIPS[phase % 3];
      show.type(`sim ${phase < 6 ? "brownout" : "unplug"} ${chip}`);
      if (phase >= 6) {
        advance(500);
        show.type(`sim plug ${chip}`);
      }
      advance(1000);
      assertSameLight(show, twin, `phase ${phase}`);
      advance(97);
    }
    assert.deepEqual(show.events(), []);
  });

  test(`in a ${scene} scene, a stuck I²C bus is clocked free, with one event`, () => {
    const { show, twin, advance } = twins(ALL_PARTS + line);
    show.type("sim jam wires");
    advance(2000);
    assert.deepEqual(show.events(), ["bus wires was stuck, and is clocked free"]);
    assertSameLight(show, twin);
  });

  test(`in a ${scene} scene, one failed transfer is made up for in silence`, () => {
    const { show, twin, advance } = twins(ALL_PARTS + line);
    for (let count = 0; count < 24; count++) {
      show.board.bus(count % 2 ? "wires" : "chain").failAfter(count);
      advance(1300);
    }
    assert.deepEqual(show.events(), []);
    assertSameLight(show, twin);
  });

  test(`in a ${scene} scene, over-temperature gives one event, and the light returns with another`, () => {
    for (const chip of ["p56", "p55", "p52", "p55b", "mid"]) {
      const { show, twin, advance } = twins(ALL_PARTS + line);
      show.type(`sim overheat ${chip}`);
      advance(2000);
      assert.deepEqual(show.events(), [`chip ${chip} is over temperature, and dark until it cools`]);
      assert.ok(show.type("faults").includes(`chip ${chip} is over temperature`));
      show.type(`sim cool ${chip}`);
      advance(1000);
      assert.deepEqual(show.events(), [`chip ${chip} has cooled`]);
      assertSameLight(show, twin, chip);
    }
  });
}

test("background checks say nothing and never change the light", () => {
  for (const rig of [ALL_PARTS, ALL_PARTS.replace("chain spi", "chain spi in=none")]) {
    const show = startShow(`${rig}set all 40%\nset p56.0,near.0,p55.0 0.1%`);
    show.advance(100);
    const before = picture(show);
    const seen = new Set<string>();
    show.board.onTransfer = () => seen.add(JSON.stringify(picture(show)));
    show.advance(2000);
    assert.deepEqual([...seen], [JSON.stringify(before)]);
    assert.deepEqual(show.events(), []);
  }
});

test("a chip that is absent at power-up gives one event, and joins when it is plugged in", () => {
  for (const chip of [...I2C_CHIPS, "mid"]) {
    const { show, twin, advance } = twins(ALL_PARTS + SCENES.still, {
      prepare({ board }) {
        const fit = board.fit.bind(board);
        board.fit = (wiring) => {
          fit(wiring);
          board.chip(chip).unplug();
        };
      },
    });
    advance(3000);
    assert.equal(show.events().length, 1, chip);
    assert.deepEqual(currentsOf(show, "near"), currentsOf(twin, "near"));
    show.type(`sim plug ${chip}`);
    advance(1000);
    assert.equal(show.events().length, 1, chip);
    assertSameLight(show, twin, chip);
  }
});

/** Starts `text` on the hardware that `wired` describes. */
function miswired(wired: string, text: string) {
  const { buses, chips } = startShow(wired).runner.showState.rig.wiring;
  return startShow(text, {
    prepare({ board }) {
      board.fit({ buses: [...buses.values()], chips });
      board.lock();
    },
  });
}

test("a PCA9955B in place of a PCA9955 is named once, and never lit", () => {
  const rig = "bus wires i2c\nchip a pca9955 bus=wires address=0x68 rext=1k current=20mA\n";
  const show = miswired(rig.replace("pca9955", "pca9955b"), `${rig}effect a breathe`);
  let lit = false;
  show.board.onTransfer = () => (lit ||= currentsOf(show, "a").some(Boolean));
  show.advance(3000);
  assert.ok(!lit);
  assert.deepEqual(show.events(), ["chip a is lost: the chip answers like a PCA9955B, not a PCA9955"]);
});

test("a chain of another length than the rig's is one event, also when lights are added", () => {
  for (const [wired, event] of [
    [4, "chain c has 4 chips, and the rig describes 3"],
    [2, "chain c is broken, so c2 cannot be heard: no chip answers"],
  ] as const) {
    const show = miswired(manyChips(wired, "spi"), `${manyChips(3, "spi")}set all 50%`);
    show.advance(2000);
    show.type("light l c0.0-2 color=rgb");
    show.advance(2000);
    assert.deepEqual(show.events(), [event]);
    assert.ok(currentsOf(show, "c1").every(Boolean));
  }
});

test("a chain that grows while a transfer fails gets no frame that is too short for it", () => {
  const [bus, first, second] = manyChips(2, "spi").split("\n");
  const show = startShow(`${bus}\n${first}`);
  show.advance(100);
  show.board.bus("c").failAfter(3);
  show.type(`${second}\nset all on`);
  show.advance(100);
  assert.ok(currentsOf(show, "c1").every(Boolean));
  assert.deepEqual([...show.events(), ...show.board.violations], []);
});

test("a bus that cannot be clocked free gives no stream of events", () => {
  const show = startShow(`${ONE_CHIP}set a on`);
  show.advance(100);
  const { freeBus } = show.board;
  show.board.freeBus = () => true;
  show.type("sim jam wires");
  show.advance(5000);
  assert.deepEqual(show.events(), ["chip a is lost: no chip answers"]);
  show.board.freeBus = freeBus;
  show.advance(1000);
  assert.deepEqual(show.events(), ["bus wires was stuck, and is clocked free", "chip a is back"]);
});

test("a bus that cannot be opened is reported once, however the rig changes", () => {
  const show = startShow(ONE_CHIP, {
    prepare: ({ board }) => (board.i2c = () => assert.fail("no controller is free")),
  });
  show.advance(100);
  show.type("light l a.0-2 color=rgb\nunused a.5");
  show.advance(1000);
  assert.deepEqual(show.events(), ["bus wires cannot be used: no controller is free"]);
});

for (const [lostCount, blockMs] of [
  [1, 50],
  [1, 5],
  [16, 10],
]) {
  test(`with ${lostCount} lost whose transfers block for ${blockMs} ms, the other chips keep their frame rate`, () => {
    const show = startShow(`${manyChips(16, "i2c")}${manyChips(1, "spi", "s")}effect s0.0,c0.0 breathe`);
    const names = times(lostCount, (i) => `c${i}`);
    show.advance(100);
    show.board.bus("c").failureBlockMs = blockMs;
    for (const name of names) show.board.chip(name).unplug();
    show.advance(2000);
    assert.equal(show.events().length, lostCount);
    const { frames } = show.json("status");
    show.advance(5000);
    assert.ok(show.json("status").frames - frames >= 470, `${show.json("status").frames - frames} frames`);
    show.type("set all 50%");
    for (const name of names) show.board.chip(name).plug();
    show.advance(1000);
    for (const name of names) assert.ok(currentsOf(show, name).every(Boolean), name);
  });
}

for (const kind of ["i2c", "spi"] as const) {
  test(`64 chips on ${kind} that all brown out are restored within 1 s, and a faulty LED is found`, () => {
    const { show, twin, advance } = twins(`${manyChips(64, kind)}set all 50%`);
    for (const chip of show.board.chips) chip.brownout();
    advance(1000);
    assert.equal(show.events().length, 64);
    assertSameLight(show, twin);
    show.type("sim open c63.15");
    advance(2000);
    assert.deepEqual(show.events(), ["LED c63.15 is open"]);
  });
}

test("chip engines run again after a brown-out, with SDO and without", () => {
  for (const rig of [ALL_PARTS, ALL_PARTS.replace("chain spi", "chain spi in=none")]) {
    const show = startShow(`${rig}effect p56.0,p55.0,pins.0,near.0 blink engine=chip
      effect mid.0,p55b.0 breathe period=2s engine=chip`);
    show.advance(500);
    for (const chip of show.board.chips) chip.brownout();
    show.advance(1000);
    const channels = ["p56.0", "p55.0", "pins.0", "near.0", "mid.0", "p55b.0"];
    const samples = times(50, () => (show.advance(50), channels.map(show.microamps)));
    channels.forEach((channel, i) => {
      const seen = samples.map((sample) => sample[i]);
      assert.ok(Math.max(...seen) >= 10_000 && Math.min(...seen) < 2000, channel);
    });
    assert.deepEqual(show.board.violations, []);
  }
});
