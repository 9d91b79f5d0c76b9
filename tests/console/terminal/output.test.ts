import assert from "node:assert/strict";
import { test } from "node:test";
import { dmx, enttec } from "../streams/frames.js";
import { Bench } from "./bench.js";

const REPLY = "r".repeat(99);

function withoutReader() {
  const bench = new Bench();
  bench.room = 0;
  bench.reply = () => bench.terminal.print(REPLY);
  return bench;
}

test("printed text is UTF-8, and its control characters are made harmless", () => {
  const bench = new Bench();
  bench.terminal.print('灯 "é" \\ \x1b[2J\x9b\x7f\r\nok\tend');
  bench.terminal.event("\x07bell");
  assert.equal(bench.takeOutput().toString(), '灯 "é" \\ �[2J����ok end\nevent: �bell\n');
});

test("a slow reader holds lines back, and loses no reply", () => {
  const bench = withoutReader().send("status\n".repeat(1000)).wait(20_000);
  assert.ok(bench.terminal.congested);
  assert.ok(bench.lines.length < 20);
  for (let turn = 0; turn < 200; turn++) {
    bench.room = 700;
    bench.wait(1000);
  }
  assert.equal(bench.takeOutput().toString(), `${REPLY}\n`.repeat(1000));
});

test("a reply far longer than the queue arrives whole", () => {
  const bench = withoutReader();
  bench.terminal.print("é".repeat(20_000));
  bench.service().room = Infinity;
  assert.equal(bench.wait(200).takeOutput().toString(), "é".repeat(20_000) + "\n");
  assert.ok(!bench.terminal.congested);
});

test("events that nobody reads are dropped and counted", () => {
  const bench = withoutReader();
  for (let index = 0; index < 10_000; index++) bench.terminal.event(`number ${index}`);
  bench.service().room = Infinity;
  const lines = bench.wait(200).takeOutput().toString().trimEnd().split("\n");
  const summary = lines.pop();
  assert.ok(lines.length > 64 && lines.length < 500);
  assert.deepEqual(
    lines,
    lines.map((_, index) => `event: number ${index}`),
  );
  assert.equal(summary, `event: events lost while the port was not read: ${10_000 - lines.length}`);
});

test("a script that never reads has its lines run after half a minute, and the loss is told", () => {
  const bench = withoutReader().send("status\n".repeat(100)).wait(31_000);
  assert.equal(bench.lines.length, 100);
  assert.equal(bench.send("status\n").lines.length, 101);
  bench.room = Infinity;
  const lines = bench.wait(200).takeOutput().toString().trimEnd().split("\n");
  const summary = lines.pop();
  assert.equal(summary, `event: reply lines lost while the port was not read: ${101 - lines.length}`);
  assert.equal(bench.send("status\n").takeOutput().toString(), `${REPLY}\n`);
});

test("a stream goes on when its sender never reads, whatever else it sends", () => {
  const bench = withoutReader();
  for (let index = 0; index < 1000; index++) {
    bench.send(dmx([index & 0xff]), "master 50%\n", enttec(10, [])).wait(23);
  }
  assert.equal(bench.frames.length, 1000);
  bench.room = Infinity;
  assert.ok(bench.wait(200).takeOutput().length < 4096, "the queue is bounded");
});
