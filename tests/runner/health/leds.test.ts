import assert from "node:assert/strict";
import { test } from "node:test";
import { ALL_PARTS, picture, times } from "../../support/rigs.js";
import { ONE_CHIP, readShow, startShow } from "../../support/show.js";

const WATCHING = ["p56", "p55b", "mid"];
const LOOKS = [
  "set CHIP 50%",
  "set CHIP on",
  "effect CHIP blink duty=5%",
  "effect CHIP chase period=480ms",
  "effect CHIP breathe period=1.2s",
  "effect CHIP blink period=1.3s duty=10% engine=chip",
];

function started(text: string) {
  const show = startShow(text);
  show.advance(100);
  /** Types a line, and gives the events of the time after it. */
  const after = (line: string, ms = 2000) => (show.type(line), show.advance(ms), show.events());
  return { ...show, after };
}

for (const look of LOOKS) {
  test(`under "${look}", a faulty LED gives one event within 2 s, and one when it mends`, () => {
    for (const chip of WATCHING) {
      const show = started(`${ALL_PARTS}light l ${chip}.3-8 color=rgb\n${look.replace("CHIP", chip)}`);
      for (const [cause, word] of Object.entries({ open: "open", short: "shorted" })) {
        assert.deepEqual(show.after(`sim ${cause} ${chip}.7`), [`LED ${chip}.7 (l.1) is ${word}`]);
        show.advance(3000);
        assert.deepEqual(show.events(), []);
        assert.deepEqual(show.json("faults").leds, [
          { channel: `${chip}.7`, light: "l.1", state: cause, switchedOff: false },
        ]);
        assert.deepEqual(show.after(`sim mend ${chip}.7`), [`LED ${chip}.7 (l.1) is mended`]);
      }
      assert.deepEqual(show.board.violations, []);
    }
  });
}

test("a faulty LED is not taken for mended when it only goes dark, or its chip is in trouble", () => {
  const engine = "effect a blink period=3s duty=10% engine=chip";
  const spells = [
    ["set a off"],
    ["blackout on", "blackout off"],
    ["limit 0mA", "limit off"],
    ["sim brownout a"],
    ["sim unplug a", "sim plug a"],
    ["sim overheat a", "sim cool a"],
    [engine, "set a off"],
    [engine, "master 0", "master 100%"],
    ["effect a blink duty=0% engine=chip"],
  ];
  for (const lines of spells)
    for (const gapMs of [1100, 2250, 4100]) {
      const show = started(`${ONE_CHIP}set a on`);
      show.after("sim open a.2");
      const events = lines.flatMap((line) => show.after(line, gapMs));
      assert.deepEqual(
        events.filter((event) => event.startsWith("LED")),
        [],
        lines.join("; "),
      );
    }
});

test("faults says which channels cannot be judged, and why", () => {
  const show =
    started(`${ALL_PARTS.replace("address=0x20 rext=1k current=20mA", "address=0x20 rext=4k7 current=5mA")}
    unused p56.20-23\nset all on\nset p56.0-3 off`);
  assert.deepEqual(show.after("sim open p56.1,p56.21,p55b.0"), []);
  const reasons = show.json("faults").unjudged.map(({ channels, reason }) => `${channels}: ${reason}`);
  assert.deepEqual(reasons, [
    "p56.0-3: off at present",
    'p55.0-15: tested only by "faults test", which blanks the outputs for a moment',
    'p52.0-15: tested only by "faults test", which blanks the outputs for a moment',
    "p55b.0-15: rext is above 3k",
    "pins.0-15: a pca9552 cannot detect faults",
  ]);
  assert.deepEqual(show.after("set p56.1 on"), ["LED p56.1 is open"]);
  assert.deepEqual(show.after("unused p56.1"), []);
  assert.equal(show.type("faults")[0], "no faults");
});

test("onfault=off switches only the faulty output off, until faults test finds it mended", () => {
  const show = started(`${ONE_CHIP.replace("20mA", "20mA onfault=off")}set a 50%`);
  assert.deepEqual(show.after("sim short a.2"), ["LED a.2 is shorted, and is switched off"]);
  assert.deepEqual([show.share("a.1"), show.share("a.2")], [0.5, 0]);
  show.after("sim brownout a");
  assert.equal(show.type("faults test")[0], "LED a.2 is shorted, and is switched off");
  assert.equal(show.share("a.2"), 0);
  assert.deepEqual(show.after("sim mend a.2"), []);
  assert.equal(show.share("a.2"), 0);
  assert.deepEqual(show.type("faults test"), ["no faults"]);
  assert.deepEqual(show.events(), ["LED a.2 is mended"]);
  assert.equal(show.share("a.2"), 0.5);
});

test("a PCA9952/55 is tested only when asked, and its light comes back as it was", () => {
  for (const chip of ["p55", "p52"]) {
    const show = started(`${ALL_PARTS}set all 30%\nset ${chip}.5 off`);
    assert.deepEqual(show.after(`sim open ${chip}.5`), []);
    const before = picture(show);
    assert.deepEqual(show.after("faults test", 0), [`LED ${chip}.5 is open or shorted`]);
    assert.deepEqual(picture(show), before);
    assert.deepEqual(show.after(`faults test ${chip}`), []);
    show.type(`sim mend ${chip}.5`);
    assert.deepEqual(show.after("faults test"), [`LED ${chip}.5 is mended`]);
    assert.deepEqual(show.board.violations, []);
  }
});

test("on a PCA9955, an open LED does not hide a shorted one", () => {
  const show = started(`${ALL_PARTS}set all 30%`);
  show.type("sim short p55.3\nfaults test\nsim open p55.5");
  const before = picture(show);
  assert.deepEqual(show.after("faults test", 0), [
    "LED p55.3 is open or shorted",
    "LED p55.5 is open or shorted",
  ]);
  assert.deepEqual(picture(show), before);
  assert.deepEqual(show.board.violations, []);
});

test("a fault test that never ends is a prompt error that names the chip, and the others are still tested", () => {
  const show = started(`${ALL_PARTS}set all 30%`);
  show.board.stickFaultTest("p55");
  show.type("sim open p52.0");
  assert.equal(show.error("faults test"), "chip p55: the fault test did not finish");
  assert.deepEqual(show.events(), ["LED p52.0 is open or shorted"]);
  assert.ok(show.clock.nowMs < 150);
});

test("a chain whose input is stuck is one event, and no LED faults", () => {
  for (const stuck of [0x00, 0xff]) {
    const show = started(`${ALL_PARTS}set all 30%`);
    show.board.spiBus("chain").stuckInput = stuck;
    show.advance(3000);
    assert.match(show.events().join("\n"), /^chain chain is broken.*no chip answers$/);
  }
});

const SWITCHING_OFF = ALL_PARTS.replaceAll(/current=\w+/g, "$& onfault=off");

test("flags that a healthy LED raises under gradation, or at a gain near zero, switch nothing off", () => {
  for (const looks of [
    ["effect p55b,mid breathe period=1.2s engine=chip"],
    ["effect all breathe period=700ms"],
    ["set all 0.01%"],
    ["set all on", "set all off fade=1s", "faults test"],
    ["set all 0.01%", "faults test"],
    ["effect p55b,mid breathe period=1.2s engine=chip", "faults test", "set all off"],
  ]) {
    const show = started(SWITCHING_OFF);
    assert.deepEqual(
      [...looks, "set all 50%"].flatMap((line) => show.after(line, 2500)),
      [],
      looks.join("; "),
    );
    assert.deepEqual(picture(show), picture(started(`${ALL_PARTS}set all 50%`)), looks.join("; "));
  }
});

test("flags that were raised while OE was high switch nothing off", () => {
  const show = started(`${ONE_CHIP.replace("20mA", "20mA onfault=off")}set a 50%`);
  for (const oeIsHigh of [true, false]) show.board.chip("a").sensePins(oeIsHigh, true);
  assert.ok(show.board.chip("a").register(0x01) & 0x40, "the chip has flagged an error");
  assert.deepEqual(show.after("status"), []);
  assert.equal(show.share("a.2"), 0.5);
});

test("at a gain near zero an open LED is reported, and is switched off only once it can be judged", () => {
  const show = started(`${ONE_CHIP.replace("20mA", "20mA onfault=off")}set a 0.01%`);
  assert.deepEqual(show.after("sim open a.2"), ["LED a.2 is open"]);
  assert.deepEqual(show.json("faults").unjudged, [{ channels: "a.0-23", reason: "too dim at present" }]);
  assert.deepEqual(show.after("set a 50%"), ["LED a.2 is open, and is switched off"]);
});

test("the fault test finds a shorted LED whose gain a fade has left near zero", () => {
  const show = started(`${ALL_PARTS}set p55 on`);
  show.after("set p55 off fade=1s");
  assert.deepEqual(show.after("sim short p55.3\nfaults test"), ["LED p55.3 is open or shorted"]);
});

test("with every LED of the wall open, the console gets ranges, and an app still gets each LED", () => {
  const show = started(`${readShow("wall")}\nstop\nset all 50%`);
  const heard: string[] = [];
  show.runner.onEvent((event) => heard.push(`${event.kind} ${event.channel} ${event.state}`));
  const { chips } = show.board;
  const ranges = chips.map(({ name, channelCount }) => `LEDs ${name}.0-${channelCount - 1} are open`);
  const singles = chips.flatMap(({ name, channelCount }) => times(channelCount, (bit) => `${name}.${bit}`));
  assert.equal(singles.length, 640);
  assert.deepEqual(show.after("sim open all").sort(), [...ranges].sort());
  assert.deepEqual(heard.sort(), singles.map((channel) => `led ${channel} open`).sort());
  assert.deepEqual(show.type("faults"), ranges);
  assert.deepEqual(
    show.json("faults").leds.map(({ channel }) => channel),
    singles,
  );
  assert.equal(show.json("status").faultyLeds, 640);
  assert.equal(show.after("sim mend all").length, 32);
});
