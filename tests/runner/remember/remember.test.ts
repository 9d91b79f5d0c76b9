import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { WearBudget } from "../../../console/store/wear-budget.js";
import { MemoryStorage } from "../../../hosts/virtual/storage.js";
import { DAY_MS, HOUR_MS } from "../../../runner/time/calendar.js";
import { ONE_CHIP, type Show, startShow } from "../../support/show.js";
import { cutPower, skip } from "../../support/time.js";

const scenes = ["x", "y", "z"].map((name, i) => `scene ${name}\nset a.${i} on\nend\n`).join("");
const RIG = `${ONE_CHIP}input b pin=15\n${scenes}scene any\nset @ on\nend
show modes repeat=forever\nstep x hold=forever\nstep y hold=forever\nstep z hold=forever\nend\n`;
const SHOW = `${RIG}remember on\nplay modes\n`;

function stateOf(show: Show) {
  const { layers, master, blackout } = show.json("status");
  const playing = layers.map(
    ({ layer, name, step, on, speed }) => `${layer}:${name}.${step}${on ? `@${on}` : ""}x${speed}`,
  );
  return `${playing.join(" ")} ${master}${blackout ? " blackout" : ""}`;
}

function after(lines: string, file = SHOW) {
  const show = startShow(file);
  show.type(lines);
  show.advance(3000);
  return show;
}

test("what plays and at which step, the master, the blackout and the speed come back after a power cut", () => {
  const show = after(
    "next\nspeed 2\nstart any on=a.7 layer=1 speed=3\nplay z layer=2\nmaster 40%\nblackout on",
  );
  cutPower(show);
  assert.equal(stateOf(show), "0:modes.2x2 1:any.1@a.7x3 2:z.1x2 0.4 blackout");
  assert.deepEqual(show.events(), []);
});

test("a show that was stopped stays stopped, and is never lit on the way", () => {
  const show = after("stop");
  show.board.onTransfer = () => assert.equal(show.microamps("a.0"), 0);
  cutPower(show);
  assert.equal(stateOf(show), " 1");
});

test("a change at any moment is stored within 3 s", () => {
  const show = startShow(SHOW);
  for (let percent = 1; percent < 30; percent++) {
    show.advance(percent * 101);
    show.type(`master ${percent}%`);
    show.advance(2900);
    const restarted = startShow(SHOW, { storage: copyOf(show.storage) });
    assert.equal(restarted.json("status").master, percent / 100);
  }
});

function copyOf(storage: MemoryStorage) {
  const copy = new MemoryStorage();
  for (const name of storage.names) copy.plant(name, storage.peek(name)!);
  return copy;
}

test("a show at its second step is there again after save and reboot, and save has nothing to warn of", () => {
  const show = startShow(SHOW);
  assert.deepEqual(show.type("next\nsave"), []);
  assert.equal(stateOf(startShow("", { storage: copyOf(show.storage) })), "0:modes.2x1 1");
  show.type("next\nreboot");
  show.advance(60);
  assert.equal(stateOf(startShow("", { storage: show.storage })), "0:modes.3x1 1");
});

test("follow, flashes, overrides and looks that end by themselves write nothing", () => {
  const file = `${SHOW}input k pin=26 analog=on\nfollow k\nshow once\nstep y hold=1min\nend`;
  const show = after(
    "sim input k 40%\nflash a.5 hold=1min\nset a.6 on\nstart once layer=1\nplay z layer=2 for=1h",
    file,
  );
  assert.deepEqual(show.storage.names, []);
});

test("input levels act on top of it, and a relative rule does not add up", () => {
  const show = after("wait 20ms\nmaster 50%", `${SHOW}when b high master +10%\nwhen b low blackout on`);
  for (let i = 0; i < 3; i++) {
    cutPower(show);
    show.advance(3000);
  }
  assert.equal(stateOf(show), "0:modes.1x1 0.5");
  show.board.pin(15).drive(0);
  cutPower(show);
  assert.match(stateOf(show), /blackout/);
});

const TIMED = `${SHOW}rtc ds3231 bus=wires\nat 18:00 master 50%\nat 18:00 set a.9 on\nat 23:00 master 10%`;

test("only the at rules that have fallen due since it was stored act on top of it", () => {
  const show = after("time 2026-12-25T19:00\nwait 1s\nmaster 80%\nnext", TIMED);
  cutPower(show, HOUR_MS);
  assert.equal(stateOf(show), "0:modes.2x1 0.8");
  assert.ok(show.share("a.9") > 0, "what is not remembered comes from the earlier rules");
  cutPower(show, 4 * HOUR_MS);
  assert.equal(stateOf(show), "0:modes.2x1 0.1");
  cutPower(show, 30 * DAY_MS - 4 * HOUR_MS);
  assert.equal(stateOf(show), "0:modes.2x1 0.5");
});

test("a rule that was undone at once does not come back", () => {
  const show = after("time 2026-12-25T22:00\nwait 1s\nmaster 80%", TIMED);
  skip(show, HOUR_MS - 4000);
  show.type("wait 200ms\nmaster 80%\nwait 3s");
  cutPower(show);
  assert.equal(show.json("status").master, 0.8);
});

test("with the clock lost, the state comes back, and the rules since then follow when the time is set", () => {
  const show = after("time 2026-12-25T19:00\nwait 1s\nmaster 80%\nsim rtc drain", TIMED);
  cutPower(show, HOUR_MS);
  assert.equal(show.json("status").master, 0.8);
  assert.equal((show.type("wait 5s\ntime 2026-12-25T20:00\nwait 10ms"), show.json("status").master), 0.8);
  assert.equal((show.type("time 2026-12-25T23:30\nwait 10ms"), show.json("status").master), 0.1);
});

for (const [what, lines] of [
  ["a push", `begin\n${SHOW}commit\nsave`],
  ["a push of a show that remembers nothing", `begin\n${RIG}commit\nsave`],
  ["remember off", "remember off"],
  ["forget", "forget"],
]) {
  test(`${what} drops it`, () => {
    const show = after("next");
    assert.ok(show.storage.names.includes("remembered"));
    show.type(`${lines}\nwait 6s`);
    assert.ok(!show.storage.names.includes("remembered"));
  });
}

test("state that names what no longer exists is dropped whole, with one event", () => {
  const { storage } = after("master 40%\nnext\nnext");
  for (const [file, reason] of [
    [SHOW.replaceAll("modes", "moods"), /dropped: unknown .*"modes"/],
    [SHOW.replace("step z hold=forever\n", ""), /dropped: a step of modes/],
  ] as const) {
    const show = startShow(file, { storage: copyOf(storage) });
    assert.match(stateOf(show), /^0:mo.*\.1x1 1$/);
    assert.match(show.events().join("\n"), reason);
    cutPower(show);
    assert.deepEqual(show.events(), []);
  }
});

test("any damaged byte, and any file that is cut short, is dropped with an event", () => {
  const whole = after("master 40%\nnext").storage.peek("remembered")!;
  const damaged = [...whole.keys()].flatMap((i) => [
    whole.slice(0, i),
    whole.map((byte, at) => (at === i ? byte ^ 1 : byte)),
  ]);
  for (const bytes of [...damaged, new Uint8Array(100_000)]) {
    const show = startShow(SHOW, { prepare: ({ storage }) => storage.plant("remembered", bytes) });
    assert.equal(stateOf(show), "0:modes.1x1 1");
    assert.match(show.events().join("|"), /^the remembered state is dropped: it is damaged$/);
  }
});

test("format 1 is read, and a later format is named", () => {
  const fixture = readFileSync(
    new URL("../../console/store/fixtures/format-1.remembered", import.meta.url),
    "utf8",
  );
  const from = (text: string) =>
    startShow(SHOW, { prepare: ({ storage }) => storage.plant("remembered", text) });
  assert.equal(stateOf(from(fixture)), "0:modes.2x2 1:any.1@a.7x3 2:z.1x2 0.4 blackout");
  const later = from(`2${fixture.slice(1)}`);
  later.advance(10);
  assert.match(later.events().join(), /has format 2, which needs a newer firmware/);
});

test("a power cut at any step of storing leaves the old state or the new, and the saved show whole", () => {
  const first = after("next\nsave");
  const outcomes = new Set<string>();
  for (let steps = 0; steps < 60; steps++) {
    const show = startShow("", { storage: copyOf(first.storage) });
    show.type("wait 10ms\nnext");
    show.storage.cutPowerAfter(steps);
    show.advance(3000);
    show.storage.restorePower();
    const restarted = startShow("", { storage: show.storage });
    outcomes.add(`${stateOf(restarted)}${restarted.events()}`);
    assert.deepEqual(show.storage.peek("saved.show"), first.storage.peek("saved.show"));
  }
  assert.deepEqual([...outcomes], ["0:modes.2x1 1", "0:modes.3x1 1"]);
});

test("a full store gives one event, and the state is stored once there is room", () => {
  const show = startShow(SHOW, { storage: new MemoryStorage(10) });
  show.type("next\nwait 20s");
  assert.match(show.events().join("|"), /^the state cannot be remembered: the storage is full$/);
  assert.deepEqual(show.storage.names, []);
  show.storage.capacity = Infinity;
  show.advance(3000);
  cutPower(show);
  assert.equal(stateOf(show), "0:modes.2x1 1");
});

test("a state that is too long is refused with an event that names the limit", () => {
  const show = after([0, 1, 2, 3, 4].map((i) => `start any on=${`a.${i},`.repeat(180)}a.9`).join("\n"));
  assert.match(show.events().join("|"), /^[^|]*too many characters of remembered state: the limit is 3072$/);
});

test("however large the state and small the store, a block is erased under 70,000 times in ten years", () => {
  for (const [storeBytes, bytes, erases] of [
    [262_144, 80, 96 / 3700],
    [65_536, 80, 96 / 3700],
    [65_536, 3000, 1],
  ]) {
    const budget = new WearBudget(storeBytes);
    let writes = 0;
    for (let nowMs = 0; nowMs < 10 * DAY_MS; writes++)
      nowMs += Math.max(2750, budget.spend(bytes, true, nowMs));
    assert.ok((writes * 365.25 * erases) / (storeBytes / 4096 - 4) < 70_000);
    if (storeBytes > 65_536) assert.ok(writes >= (10 * DAY_MS) / 2750, "a usual state on a Pico never waits");
  }
});

test("after two starts that crashed, the state is dropped before the saved show can be blamed", () => {
  const { storage } = after("next\nsave");
  const show = startShow("", { storage, prepare: ({ system }) => void (system.failedStarts = 2) });
  assert.equal(stateOf(show), "0:modes.1x1 1");
  assert.deepEqual(show.events(), ["the remembered state is dropped: the last two starts crashed"]);
});
