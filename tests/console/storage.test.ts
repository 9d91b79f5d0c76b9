import assert from "node:assert/strict";
import { test } from "node:test";
import { MemoryStorage } from "../../hosts/virtual/storage.js";
import { ONE_CHIP, startShow } from "../support/show.js";

const lit = (level: string) => `${ONE_CHIP}scene s\nset a ${level}\nend\nplay s\n`;
const BUILT_IN = lit("75%");

function powerUp(storage: MemoryStorage, failedStarts = 0) {
  const show = startShow(BUILT_IN, {
    storage,
    prepare: ({ system }) => (system.failedStarts = failedStarts),
  });
  show.advance(20);
  return show;
}

function saved(text: string, options?: Parameters<typeof startShow>[1]) {
  const storage = new MemoryStorage();
  startShow(text, { ...options, storage }).type("save");
  return storage;
}

test("the board starts with what was saved, and after forget with its built-in show", () => {
  const storage = saved(lit("25%"));
  const show = powerUp(storage);
  assert.equal(show.share("a.0"), 0.25);
  show.type("clear");
  assert.equal(powerUp(storage).share("a.0"), 0.25);
  show.type("forget");
  assert.equal(powerUp(storage).share("a.0"), 0.75);
});

test("save says what it leaves out", () => {
  const show = startShow(`${lit("25%")}scene t\nend\ninput b pin=3\nwhen b high play t layer=1`);
  show.advance(50);
  show.type("set a.0 on");
  assert.deepEqual(show.type("save"), [
    "not saved: the overrides of set and effect, t, which a when rule started",
  ]);
});

test("power lost after any byte of a save leaves the old show or the new one, whole", () => {
  const seen = new Set<number>();
  const storage = saved(lit("25%"));
  const old = storage.peek("saved.show")!;
  const show = powerUp(storage);
  show.type("scene s\nset a 50%\nend");
  for (let steps = 0, done = false; !done; steps++) {
    storage.plant("saved.show", old);
    storage.cutPowerAfter(steps);
    done = show.ask("save").at(-1) === "ok";
    storage.restorePower();
    const next = powerUp(storage);
    assert.deepEqual(next.events(), []);
    seen.add(next.share("a.0"));
  }
  assert.deepEqual([...seen], [0.25, 0.5]);
});

test("a show that could not start is not saved", () => {
  const storage = saved(lit("25%"));
  const show = powerUp(storage);
  show.type("bus c spi\nchip f pca9745b bus=c position=1 rext=1k current=5mA");
  assert.match(show.error("save"), /not saved: the chain on bus c has a gap/);
  assert.equal(powerUp(storage).share("a.0"), 0.25);
});

function corrupted() {
  const storage = saved(lit("25%"));
  storage.plant("saved.show", Buffer.from(storage.peek("saved.show")!).toString().replace("20mA", "50mA"));
  return storage;
}

for (const [what, make, failedStarts, why] of [
  ["is corrupt", corrupted, 0, /^the saved show .*checksum/],
  ["crashed the start three times", () => saved(lit("25%")), 3, /^the saved show crashed the start 3 times/],
  [
    "needs an effect that the firmware lacks",
    () => saved(`${ONE_CHIP}scene s\neffect a mine\nend`, { effects: { mine: () => 1 } }),
    0,
    /^the saved show has an error in line \d: unknown effect "mine"/,
  ],
] as const) {
  test(`a saved show that ${what} is set aside, the console says why, and nothing is lit in its place`, () => {
    const storage = make();
    const show = powerUp(storage, failedStarts);
    assert.match(show.events().join("\n"), why);
    assert.match(show.type("status")[0], /^notice: the saved show .* set aside/);
    const again = powerUp(storage);
    assert.match(again.events().join("\n"), /was set aside/);
    assert.deepEqual([show.board.chips, again.board.chips], [[], []]);
    assert.ok(again.type("dump aside").includes("scene s"));
    again.type(`${lit("50%")}save`);
    assert.equal(powerUp(storage).share("a.0"), 0.5);
  });
}

test("a line that follows reboot is not answered and then forgotten", () => {
  const show = powerUp(saved(lit("25%")));
  show.serial.send("reboot\nset a.0 on\n");
  show.clock.advance(49);
  assert.deepEqual([show.serial.takeText(), show.system.reboots], ["ok\n", 0]);
});

test("a start counts as failed until it has run for a while, or is ended by reboot", () => {
  const storage = saved(lit("25%"));
  const show = powerUp(storage, 2);
  assert.deepEqual([show.share("a.0"), show.system.failedStarts], [0.25, 3]);
  show.advance(11_000);
  assert.equal(show.system.failedStarts, 0);

  const next = powerUp(storage, 2);
  next.type("reboot");
  assert.equal(next.system.reboots, 0);
  next.advance(200);
  assert.deepEqual([next.system.reboots, next.system.failedStarts], [1, 0]);
});

test("the watchdog is fed at least once a second, also with nothing to do", () => {
  for (const text of ["", BUILT_IN]) {
    const { system, advance } = startShow(text);
    for (let second = 0; second < 5; second++) {
      const feeds = system.watchdogFeeds;
      advance(1010);
      assert.ok(system.watchdogFeeds > feeds);
    }
  }
});

test("clear darkens the LEDs, and drops every definition and setting", () => {
  const show = startShow(`${BUILT_IN}fps 30\nset a.0 on`);
  show.advance(20);
  const chip = show.board.chip("a");
  show.type("clear");
  show.advance(20);
  assert.deepEqual([chip.currentMicroamps(0), chip.currentMicroamps(1)], [0, 0]);
  assert.deepEqual(show.type("dump"), []);
});

test("an exception in a user's effect stops that effect, with one event, and the rest plays on", () => {
  const effects = { mine: (phase: number) => (phase < 0.5 ? 1 : assert.fail("out of ideas")) };
  const show = startShow(`${ONE_CHIP}scene s\neffect a.0 mine\neffect a.1 blink\nend\nplay s`, { effects });
  show.until(250);
  assert.ok(show.share("a.0") > 0.99);
  show.until(3250);
  assert.deepEqual(show.events(), ["effect mine is stopped: out of ideas"]);
  assert.deepEqual([show.share("a.0"), show.share("a.1") > 0.99], [0, true]);
});
