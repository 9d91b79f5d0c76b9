import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { commands } from "../../console/commands/table.js";
import { complete } from "../../console/completion.js";
import { fuzzing } from "../support/lines.js";
import { picture, times } from "../support/rigs.js";
import { ONE_CHIP, readShow, startShow } from "../support/show.js";
import { noise } from "./terminal/bench.js";

const LIT = `${ONE_CHIP}scene s\nset a 50%\nend\nplay s\n`;

test("100 lines back to back, split at any byte, get 100 replies in order", () => {
  const kinds = ["", "# a comment", "wait 2ms", "set a.1 on", "bühne"];
  const text = Buffer.from(times(100, (i) => (i % 2 ? `x${i}` : kinds[(i / 2) % 5])).join("\r\n") + "\r\n");
  const expected = times(100, (i) => (i % 2 ? `x${i}` : i % 10 === 8 ? "bühne" : "ok"));
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 40 }), { minLength: 1 }), (sizes) => {
      const { serial, clock } = startShow(LIT);
      for (let at = 0, turn = 0; at < text.length; clock.advance(turn++ % 2))
        serial.send(text.subarray(at, (at += sizes[turn % sizes.length])));
      clock.advance(200);
      const replies = serial.takeText().trimEnd().split("\n");
      assert.deepEqual(
        replies.map((reply) => /^error: unknown verb "(.*?)"/.exec(reply)?.[1] ?? reply),
        expected,
      );
    }),
    fuzzing(10),
  );
});

test("after 10 kB of line noise and a pause, the show is unchanged and a command works", () => {
  for (const seed of [1, 2, 3, 4]) {
    const show = startShow(LIT);
    const dump = show.type("dump");
    const light = picture(show);
    show.serial.send(noise(10_240, seed));
    show.clock.advance(3000);
    show.serial.takeBytes();
    assert.deepEqual(show.type("dump"), dump);
    assert.deepEqual(picture(show), light);
  }
});

test("any error in a block makes its end fail, and keeps the old definition", () => {
  const show = startShow(LIT);
  const dump = show.type("dump");
  for (const bad of ["set b on", "nonsense", "play s", "step s", "set a on fade=1s", "x".repeat(1100)]) {
    show.type("scene s\nset a on");
    show.error(bad);
    show.type("set a.1 off");
    assert.match(show.error("end"), /scene s had an error, so nothing has changed/);
    assert.deepEqual(show.type("dump"), dump);
  }
});

test("a block whose header fails still opens, so that its lines light nothing", () => {
  const show = startShow(LIT);
  for (const header of ["scene", "scene a b", "scene a.b", "scene t fade=1s"]) {
    show.error(header);
    show.type("set a on");
    show.error("end");
  }
  show.error("show s");
  show.type("step s");
  show.error("end");
  show.advance(20);
  assert.equal(show.share("a.0"), 0.5);
});

test("lines between begin and commit replace everything at once, while the old show plays on", () => {
  const show = startShow(LIT);
  show.type(`begin\n${LIT.replaceAll(" a ", " b ").replace("50%", "25%").replace("curve", "fps 50\ncurve")}`);
  show.advance(100);
  assert.equal(show.share("a.0"), 0.5);
  assert.deepEqual(show.type("get a.0"), ["a.0 50% 9.9mA"]);
  show.type("commit");
  show.advance(20);
  assert.equal(show.share("b.0"), 0.25);
  assert.match(show.error("set a on"), /unknown target/);
  assert.deepEqual([...show.events(), ...show.board.violations], []);
});

test("a commit after an error, an open block or a gap changes nothing, and nor does abort", () => {
  const show = startShow(LIT);
  const dump = show.type("dump");
  const gap = "bus c spi\nchip f pca9745b bus=c position=1 rext=1k current=5mA";
  for (const text of ["set b on", "save", "scene t", gap, '{ "wrong": "kind of file" }']) {
    for (const line of `begin\n${ONE_CHIP}${text}`.split("\n")) show.ask(line);
    assert.match(show.error("commit"), /nothing has changed/);
    assert.deepEqual(show.type("dump"), dump);
  }
  show.type(`begin\n${ONE_CHIP}abort`);
  assert.deepEqual(show.type("dump"), dump);
  assert.match(show.error("commit"), /nothing to commit/);
});

test("wait holds back the lines that follow, and not the show", () => {
  const show = startShow(`${ONE_CHIP}effect a.0 blink period=200ms`);
  show.serial.send("wait 1s\nset a.1 on\n");
  const seen = new Set(times(19, () => (show.clock.advance(50), show.share("a.0") > 0)));
  assert.deepEqual([seen.size, show.share("a.1"), show.serial.takeText()], [2, 0, ""]);
  show.clock.advance(70);
  assert.equal(show.serial.takeText(), "ok\nok\n");
  assert.ok(show.share("a.1") > 0.99);
});

test("help lists every verb, and gives each an example that the language takes", () => {
  const overview = startShow("").type("help");
  const setUp = `${readShow("tour")}input button panel.10\ninput knob pin=26 analog=on\nlight spare sign.0\n`;
  const ownSetUps: Record<string, string> = { input: readShow("tour"), rtc: "bus wires i2c" };
  const inBlock: Record<string, string> = { step: "show x", end: "scene x", commit: "begin", abort: "begin" };
  for (const { verb, example } of commands) {
    assert.ok(overview.some((line) => line.trim().split(" ")[0] === verb));
    const show = startShow(ownSetUps[verb] ?? setUp);
    assert.equal(show.type(`help ${verb}`).at(-1), `  Example: ${example}`);
    show.type(`${inBlock[verb] ?? ""}\n${example}`);
  }
});

test("tab completes verbs, names, options and their values", () => {
  const { runner } = startShow(readShow("tour"));
  for (const [start, words] of Object.entries({
    bla: ["blackout"],
    "PLAY D": ["dawn", "day"],
    "set lamps,be": ["lamps,beacon"],
    "effect bar w": ["wave", "wipe"],
    "play day la": ["layer="],
    "chip x pca9552 bus=": ["bus=wires", "bus=chain"],
    "stop cycle at=c": ["at=cycle"],
    "when button falls play n": ["night"],
    "constructor ": [],
  }))
    assert.deepEqual(complete(start, runner), words, start);
});

test("status, list, get and faults each give one line of JSON", () => {
  const show = startShow(LIT);
  show.advance(20);
  assert.deepEqual(show.json("get a.0"), { channels: [{ channel: "a.0", level: 0.50001, microamps: 9900 }] });
  assert.equal(show.json("status").layers[0].name, "s");
  assert.equal(show.json("list").chips[0].microamps, 19_800);
  assert.deepEqual(show.json("faults"), { leds: [], chips: [], unjudged: [] });
  for (const verb of ["status", "list", "get all", "faults"])
    assert.equal(show.type(`${verb} format=json`).length, 1);
});

test("version gives the release in package.json", () => {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  assert.deepEqual(startShow("").type("version"), [`glowbus ${version} on virtual`]);
});

test("a file's live commands run as a script, and one that fails is an event", () => {
  const show = startShow(`${LIT}wait 100ms\nset a.0 off\nreg a IREF0 255\nset a.1 off`);
  show.advance(50);
  assert.equal(show.share("a.0"), 0.5);
  show.advance(100);
  assert.deepEqual([show.share("a.0"), show.share("a.1")], [0, 0]);
  assert.match(show.events().join("\n"), /^line 11 of the show failed: IREF0 must be at most 88/);
});

test("for a person, the prompt tells what is open, and Ctrl-C drops it", () => {
  const { serial, clock, runner } = startShow(LIT, { human: true });
  const after = (keys: string) => (serial.send(keys), clock.advance(200), serial.takeText());
  assert.match(after("begin\r"), /begin> $/);
  assert.match(after("scene t\r"), /scene> $/);
  assert.match(after("\x03"), /\n> $/);
  assert.match(after("commit\r"), /error: there is nothing to commit/);
  assert.match(after("wait 1min\r") + after("\x03"), /error: cancelled/);
  assert.ok(runner.showState.looks.named.has("s"));
});
