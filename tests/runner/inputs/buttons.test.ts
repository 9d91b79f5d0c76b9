import assert from "node:assert/strict";
import { test } from "node:test";
import { complete } from "../../../console/completion.js";
import { ONE_CHIP, startShow } from "../../support/show.js";

const GESTURES = ["pressed", "released", "clicked", "double", "held"] as const;

/** A board that logs the gestures of input b. `play` takes the times for which it is down and up in turn. */
function watch(
  input = "input b pin=15",
  gestures: readonly string[] = GESTURES,
  [down, up] = ["low", "high"],
) {
  const show = startShow(`${ONE_CHIP}chip p pca9552 bus=wires address=0x60\n${input}`);
  const log: string[] = [];
  for (const gesture of gestures) show.runner.when("b", gesture, () => void log.push(gesture));
  show.type(`sim input b ${up}`);
  show.advance(100);
  log.length = 0;
  function play(...times: number[]) {
    times.forEach((ms, i) => (show.type(`sim input b ${i % 2 ? up : down}`), show.advance(ms)));
    return log.splice(0).join(" ");
  }
  return { show, log, play };
}

for (const input of ["input b pin=15", "input b pin=15 debounce=0ms", "input b p.9"]) {
  test(`with "${input}", one gesture fires one of clicked, double and held`, () => {
    const { play } = watch(input);
    assert.equal(play(100, 500), "pressed released clicked");
    assert.equal(play(100, 150, 100, 500), "pressed released pressed released double");
    assert.equal(play(900, 500), "pressed held released");
    assert.equal(play(100, 150, 900, 500), "pressed released pressed held released");
    assert.equal(play(550, 350, 100, 500), "pressed released clicked pressed released clicked");
  });
}

test("a click waits for the gap only where there is a rule for a double one", () => {
  assert.equal(watch("input b pin=15", ["clicked"]).play(100, 40), "clicked");
  const { show, log, play } = watch("input b pin=15 gap=500ms", ["clicked", "double"]);
  assert.equal(play(100, 500), "");
  show.advance(50);
  assert.deepEqual(log, ["clicked"]);
});

test("a pull-down makes a button active high, active= overrides that, and long= sets the hold", () => {
  const high = ["high", "low"] as [string, string];
  assert.equal(watch("input b pin=15 pull=down", GESTURES, high).play(100, 500), "pressed released clicked");
  assert.equal(
    watch("input b pin=15 active=high long=50ms", GESTURES, high).play(100, 500),
    "pressed held released",
  );
  assert.equal(watch("input b pin=15 pull=down active=low").play(100, 500), "pressed released clicked");
});

test("a button that is down at power-up makes no gesture", () => {
  const rules = "when b pressed master 1%\nwhen b holding master 2%\nwhen b clicked master 3%";
  const show = startShow(`${ONE_CHIP}input b pin=15\n${rules}`, {
    prepare: ({ board }) => board.pin(15).drive(0),
  });
  show.type("wait 2s\nsim input b high\nwait 1s");
  assert.equal(show.json("status").master, 1);
});

test("holding fires from long on, each rule at its own pace", () => {
  const { show, play } = watch("input b pin=15", []);
  const counts = [0, 0];
  show.runner.when("b", "holding", () => void counts[0]++);
  show.runner.when("b", { condition: "holding", everyMs: 50 }, () => void counts[1]++);
  show.advance(20);
  play(600 + 1025, 1000);
  assert.deepEqual(counts, [6, 21]);
});

test("one button dims down to min= and, at its next hold, up again", () => {
  const { show, play } = watch(
    "input b pin=15\nwhen b holding every=100ms master -10% min=25% bounce=on",
    [],
  );
  const after = (ms: number) => (play(ms, 100), show.json("status").master);
  assert.deepEqual(
    [after(850), after(750), after(3000), after(650), after(100)],
    [0.7, 0.9, 0.25, 0.35, 0.35],
  );
  assert.equal((show.type("master 5%\nmaster -10% min=25%"), show.json("status").master), 0.05);
  assert.match(show.error("master -10% bounce=on"), /belongs in a rule/);
  assert.match(show.error("master 50% min=10%"), /min= goes with a change/);
});

test("with no debounce, a pulse between two polls is a press and a release, and lights its lamp at once", () => {
  const { show, log } = watch("input b pin=15 debounce=0ms\nwhen b pressed set a.0 on", [
    "pressed",
    "released",
  ]);
  for (const pulseMs of [1, 0.01])
    for (let phaseMs = 0; phaseMs < 10; phaseMs++) {
      show.type("release");
      show.advance(30 + phaseMs);
      show.type("set a.1 on");
      show.board.pin(15).drive(0);
      show.advance(pulseMs);
      show.board.pin(15).drive(1);
      show.advance(1);
      assert.ok(show.share("a.0") > 0.99);
      show.advance(20);
      assert.deepEqual(log.splice(0), ["pressed", "released"]);
    }
});

test("a pin that never stops changing is pressed once in 10 ms at most, and ends released", () => {
  const { show, log } = watch("input b pin=15 debounce=0ms", ["pressed", "released"]);
  for (let i = 0; i < 4000; i++) {
    show.board.pin(15).drive(i & 1);
    show.advance(0.25);
  }
  show.advance(30);
  assert.match(`${log.join(" ")} `, /^(pressed released ){50,101}$/);
});

test("a pulse between two polls does not fire falls", () => {
  const { show, log } = watch("input b pin=15 debounce=0ms", ["pressed", "falls"]);
  show.advance(13 - (show.clock.nowMs % 10) + 2);
  show.board.pin(15).drive(0);
  show.advance(1);
  show.board.pin(15).drive(1);
  show.advance(50);
  assert.deepEqual([log, show.events()], [["pressed"], []]);
});

test("wrong rules and inputs are refused with their cause", () => {
  const { show } = watch("input b pin=15\ninput k pin=26 analog=on", []);
  for (const [line, error] of [
    ["when b clickd next", /did you mean "clicked"/],
    ["when b clicked every=1s next", /every= belongs to "holding"/],
    ["when b holding every=1ms next", /every must be from 10ms/],
    ["when b holding every=1s", /the command is missing/],
    ["when b above 50% next", /needs an analog input/],
    ["when k clicked next", /is analog/],
    ["when k above 50 next", /ambiguous/],
    ["follow b", /needs an analog input/],
    ["input c p.3 analog=on", /needs a board pin/],
    ["input c pin=27 analog=on pull=up", /pull= is for a button/],
    ["input c pin=27 band=5%", /add analog=on/],
  ] as const)
    assert.match(show.error(line), error);
});

test("completion follows a rule's head into its command", () => {
  const { runner } = watch("input b pin=15", []).show;
  assert.deepEqual(complete("when b hol", runner), ["holding"]);
  assert.deepEqual(complete("when b holding ev", runner), ["every="]);
  assert.deepEqual(complete("at 18:00 da", runner), ["days="]);
  for (const head of [
    "when b holding every=1s",
    "when b above 5%",
    "when b held",
    "at 18:00",
    "at sunset days=mon",
  ])
    assert.deepEqual(complete(`${head} mast`, runner), ["master"], head);
});

test("beside a latched pin, a board pin at rest is not read, and a debounced one still works", (t) => {
  const { show, play } = watch("input b pin=15\ninput hit pin=14 debounce=0ms\nwhen hit pressed flash a.0");
  show.advance(100);
  const read = t.mock.method(Object.getPrototypeOf(show.board.pin(15).owner), "read");
  show.advance(1000);
  assert.equal(read.mock.callCount(), 0);
  assert.equal(play(5, 100), "");
  assert.equal(play(100, 500), "pressed released clicked");
  assert.equal(play(2000, 500), "pressed held released");
  show.type("when b high set a.1 on");
  show.advance(25);
  assert.ok(show.share("a.1") > 0.99, "a new rule meets the level of an input that is at rest");
});

test("a pin that the board cannot latch is polled", () => {
  const prepare = ({ board }) => (board.openEdgeLatch = () => ({ watch: () => false, take: () => 0 }));
  const show = startShow(`${ONE_CHIP}input b pin=15 debounce=0ms\nwhen b pressed set a.0 on`, { prepare });
  show.advance(100);
  show.board.pin(15).drive(0);
  show.advance(30);
  assert.ok(show.share("a.0") > 0.99);
});
