import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Bench, bytes, fuzz, noise } from "./bench.js";

const numbered = (count: number) => Array.from({ length: count }, (_, index) => `set Küche.${index} 50%`);

for (const human of [false, true]) {
  const mode = human ? "human" : "plain";

  test(`${mode}: 100 lines back to back, split at any byte, get 100 replies in order`, () => {
    const lines = numbered(100);
    const data = bytes(...lines.map((line, index) => line + ["\n", "\r\n", "\r"][index % 3]));
    // The first 200 places cover every kind of cut, and the strides go on through the rest.
    for (let cut = 0; cut <= data.length; cut += cut < 200 ? 1 : 37) {
      const bench = new Bench({ human });
      bench.reply = (line) => bench.terminal.print(`ok ${line}`);
      bench.send(data.subarray(0, cut)).wait(10).send(data.subarray(cut));
      const replies = bench
        .takeOutput()
        .toString()
        .match(/ok [^\r\n]*/g);
      assert.deepEqual(
        replies,
        lines.map((line) => `ok ${line}`),
        `cut at ${cut}`,
      );
    }
    assert.deepEqual(new Bench({ human }).trickle(data).lines, lines);
  });

  test(`${mode}: CR, LF and CRLF each end one line, with any pause between CR and LF`, () => {
    const bench = new Bench({ human }).type(..."a\r\nb\n\nc\r\r\n");
    assert.deepEqual(bench.lines, ["a", "b", "", "c", ""]);
  });

  test(`${mode}: bytes that are not UTF-8 are Windows-1252`, () => {
    const bench = new Bench({ human });
    bench.send("Gr", [0xf6, 0xdf], "e ", [0x96, 0xa0, 0x80], " caf", [0xe9], "\n灯😀\n");
    assert.deepEqual(bench.lines, ["Größe –\u00a0€ café", "灯😀"]);
  });

  test(`${mode}: a line of 1,024 characters runs, and a longer one gets one refusal`, () => {
    for (const letter of ["x", "é", "😀"]) {
      const bench = new Bench({ human }).send(`${letter.repeat(1024)}\n${letter.repeat(1025)}\r\nstatus\n`);
      assert.deepEqual(bench.lines, [letter.repeat(1024), "status"]);
      assert.deepEqual(bench.rejects, ["the line is longer than 1024 characters"]);
    }
  });

  test(`${mode}: an endless line gets one refusal at once, and a pause ends it`, () => {
    const bench = new Bench({ human }).send("x".repeat(2000));
    assert.equal(bench.rejects.length, 1);
    bench.takeOutput();
    bench.trickle("x".repeat(1_000_000), 10_000);
    assert.equal(bench.takeOutput().length, 0);
    bench.wait(200).send("status\n");
    assert.deepEqual([bench.lines, bench.rejects.length], [["status"], 1]);
  });

  test(`${mode}: after 10 kB of noise and a pause, one good command works`, () => {
    const property = fc.property(fc.integer(), fc.constantFrom(12, 64, 10_240), (seed, size) => {
      const bench = new Bench({ human }).type("clear\n");
      bench.trickle(noise(10_240, seed), size).wait(100);
      const before = bench.lines.length;
      bench.send("status\n").wait(100);
      assert.deepEqual(bench.lines.slice(before), ["status"]);
      // Noise may start with a few bytes that pass for text, but never with a command.
      for (const line of bench.lines.slice(1, before)) assert.ok(line.length < 64);
      if (size > 12) assert.ok(!bench.lines.slice(1).includes("clear"));
    });
    fc.assert(property, { ...fuzz, numRuns: Math.ceil(fuzz.numRuns / 4) });
  });

  test(`${mode}: noise gets one error, and takes its clean start with it`, () => {
    const bench = new Bench({ human }).trickle(bytes("abc", [0, 0x1f, 0xff], "\nclear\n", [0], "xyz"));
    bench.wait(100).send("status\n");
    assert.deepEqual([bench.lines, bench.rejects.length], [["status"], 1]);
  });

  test(`${mode}: a slow typist's half line survives any pause, and a stray key`, () => {
    const bench = new Bench({ human }).send("set si").wait(86_400_000).type("\x1a", "\0", "g", "n on\n");
    assert.deepEqual([bench.lines, bench.rejects], [["set sign on"], []]);
  });

  test(`${mode}: lines wait for the interpreter, and a long paste behind them loses no byte`, () => {
    const lines = numbered(1000);
    const bench = new Bench({ human }).send(["wait", ...lines, ""].join("\n")).wait(60_000);
    assert.deepEqual(bench.lines, ["wait"]);
    assert.ok(bench.unread.length > 10_000, "the paste is left in the port");
    assert.deepEqual(bench.resume().lines, ["wait", ...lines]);
  });

  test(`${mode}: Ctrl-C drops the line, and ends a wait along with the lines behind it`, () => {
    const bench = new Bench({ human }).send("one\ntw\x03three\n");
    assert.deepEqual([bench.lines, bench.cancels], [["one", "three"], 1]);
    bench.type("wait\nclear\n", "\x03", "status\n");
    assert.deepEqual([bench.lines.slice(2), bench.cancels], [["wait", "status"], 2]);
  });

  test(`${mode}: one call runs one line at most, and asks for the next at once`, () => {
    const bench = new Bench({ human });
    bench.unread = bytes("a\nb\r\n\nc\n");
    for (let count = 1; count <= 3; count++) {
      assert.equal(bench.terminal.service(0), 0);
      assert.equal(bench.lines.length, count);
    }
    assert.equal(bench.service().wait(100).dueAtMs, Infinity);
  });
}

test("plain mode sends only replies, ended by LF, and keeps tabs", () => {
  const bench = new Bench().send("\tset a\ton\r\n");
  assert.deepEqual(bench.lines, ["\tset a\ton"]);
  assert.equal(bench.takeOutput().toString(), "ok\n");
});

test("a character split by a long pause stays whole in plain mode", () => {
  assert.deepEqual(new Bench().type([0xe7], [0x81], [0xaf], "\n").lines, ["灯"]);
});

test("a stray control byte in a piped file costs only its own line", () => {
  const bench = new Bench().send("set sign on\nset \0sign off\nget sign\n\x1b[A\n").wait(100);
  assert.deepEqual(bench.lines, ["set sign on", "get sign"]);
  assert.match(bench.takeOutput().toString(), /^ok\nerror: .*control.*\nok\nerror: .*control.*\n$/);
});

test("a command can switch the mode, which its own reply already follows", () => {
  const bench = new Bench({ human: true });
  bench.reply = (line) => {
    bench.terminal.human = line === "human";
    bench.terminal.print("ok");
  };
  bench.send("plain\r\nquiet\r\nhuman\r\n");
  assert.equal(bench.takeOutput().toString(), "> plain\r\nok\nok\nok\r\n> ");
});

test("pauses are timed across the wrap of the clock", () => {
  const bench = new Bench({ startMs: 2 ** 31 - 30 }).send(noise(100, 1)).wait(100).send("status\n");
  assert.deepEqual(bench.lines, ["status"]);
});
