import assert from "node:assert/strict";
import { test } from "node:test";
import { enttec } from "../streams/frames.js";
import { Bench, bytes } from "./bench.js";

/** A terminal whose interpreter is busy, and has sent the first part of a line. */
function midLine(human = false) {
  const bench = new Bench({ human }).send("wait\n");
  bench.takeOutput();
  bench.terminal.printPart("[1,");
  return bench.service();
}

test("events, echo, prompts, greetings and Enttec replies wait for the end of a line", () => {
  const bench = midLine(true);
  bench.sink.greeting = true;
  bench.interpreter.ready = true;
  bench.terminal.event("first");
  bench.send(enttec(10, [])).wait(3000).type("s", "t").wait(3000);
  bench.terminal.printPart("2,\n");
  assert.equal(bench.service().takeOutput().toString(), "[1,2,\ufffd");
  bench.sink.greeting = false;
  bench.terminal.print("3]");
  const expected = bytes("3]\r\nevent: first\r\n", enttec(10, [1, 0, 0, 0]), "> st");
  assert.deepEqual(bench.wait(100).service().takeOutput(), expected);
});

test("only so many events are held back, and the others are counted", () => {
  const bench = midLine();
  for (let index = 0; index < 5000; index++) bench.terminal.event(`number ${index}`);
  bench.terminal.print("2]");
  const [reply, ...events] = bench.service().takeOutput().toString().trimEnd().split("\n");
  const summary = events.pop();
  assert.equal(reply, "[1,2]");
  assert.ok(events.length > 10 && events.length < 100);
  assert.equal(summary, `event: events lost during a long reply: ${5000 - events.length}`);
});

test("Ctrl-C ends the line before anything else is sent", () => {
  for (const [human, expected] of [
    [false, "[1,\nevent: held\nok\n"],
    [true, "[1,\r\nevent: held\r\n^C\r\n> status\r\nok\r\n> "],
  ] as const) {
    const bench = midLine(human);
    bench.terminal.event("held");
    assert.equal(bench.type("\x03", "status\n").takeOutput().toString(), expected);
    assert.equal(bench.cancels, 1);
  }
});

test("a slow reader gets all of a long line, and the queue stays short", () => {
  const bench = midLine();
  let [sent, received] = [3, ""];
  bench.room = 0;
  while (sent < 100_000) {
    for (; !bench.terminal.congested; sent += 100) bench.terminal.printPart("x".repeat(100));
    assert.ok(sent - received.length < 1200);
    bench.room = 300;
    received += bench.service().wait(50).takeOutput().toString();
  }
  bench.room = Infinity;
  bench.terminal.print("]");
  assert.equal(received + bench.service().takeOutput().toString(), `[1,${"x".repeat(sent - 3)}]\n`);
});

test("a line that overfills the queue is cut short without a hole, and the loss is told", () => {
  const bench = midLine();
  bench.room = 0;
  for (let part = 0; part < 1000; part++) bench.terminal.printPart("x".repeat(100));
  bench.room = Infinity;
  bench.service().terminal.print("]");
  assert.match(
    bench.service().takeOutput().toString(),
    /^\[1,x{1000,4000}\nevent: reply lines lost while the port was not read: 1\n$/,
  );
});
