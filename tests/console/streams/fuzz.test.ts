import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Bench, bytes, fuzz, noise } from "../terminal/bench.js";
import { dmx, PROTOCOLS } from "./frames.js";

const protocol = fc.constantFrom(...Object.values(PROTOCOLS));
const levels = fc
  .tuple(fc.integer({ min: 1, max: 170 }), fc.integer())
  .map(([pixels, seed]) => noise(3 * pixels, seed));
const pieceSize = fc.constantFrom(1, 7, 64, 5000);

test("any mix of good frames and commands arrives whole and in order", () => {
  const command = fc.constantFrom("status", "set Küche on", "Ada", "~", "play 灯", "x".repeat(1000));
  const item = fc.oneof(fc.record({ protocol, levels }), command);
  const property = fc.property(fc.array(item), pieceSize, fc.boolean(), (items, size, human) => {
    const data = items.map((each) => (typeof each === "string" ? `${each}\r\n` : each.protocol(each.levels)));
    const bench = new Bench({ human }).trickle(bytes(...data), size).wait(200);
    assert.deepEqual(
      bench.lines,
      items.filter((each) => typeof each === "string"),
    );
    assert.deepEqual(
      bench.frames,
      items.flatMap((each) => (typeof each === "string" ? [] : [[...each.levels]])),
    );
  });
  fc.assert(property, fuzz);
});

test("a stream with bytes lost, added or changed runs no command, and the next good frame works", () => {
  const damage = fc.record({ at: fc.nat(), lost: fc.nat(8), added: fc.uint8Array({ maxLength: 4 }) });
  const frames = fc.array(fc.record({ levels, damage }), { minLength: 1 });
  const property = fc.property(protocol, frames, pieceSize, (frame, damaged, size) => {
    const bench = new Bench({ human: true }).send(frame([0, 0, 0]));
    const data = damaged.map(({ levels, damage }) => {
      const whole = frame(bytes([0, 0, 0], "\nclear\n\nclear\n", [0], levels.subarray(0, 300)));
      const at = damage.at % Math.min(whole.length, 30);
      return bytes(whole.subarray(0, at), damage.added, whole.subarray(at + damage.lost));
    });
    bench
      .trickle(bytes(...data), size)
      .wait(100)
      .send(frame([1, 2, 3]));
    assert.ok(!bench.lines.includes("clear"));
    assert.deepEqual(bench.frames.at(-1), [1, 2, 3]);
  });
  fc.assert(property, fuzz);
});

test("no input, pace or reader makes the terminal throw, hang, send an escape or stay deaf", () => {
  const fragment = fc.constantFrom<string | number[]>(
    ...[
      "Ada",
      "Ada\0\0U",
      "Ada\x1f\0J",
      "~\x06",
      "~\n\0\0",
      "\r",
      "\n",
      "\t",
      "\x1b",
      "\x1b[",
      "\x1b[A",
      "\x03",
    ],
    ...["\b", "\x01", "\x17", "\x19", "su", "😀", "\u0301", "wait\n", "x".repeat(700), "\x1c", "\x1e"],
    ...[[0xc9, 0xda, 0x1f], [0xc9, 0xda, 0], [0x36], [0xe7], [0xf0, 0x9f]],
  );
  const data = fc.oneof(fragment, fragment, fc.uint8Array(), levels);
  const step = fc.record({
    data,
    waitMs: fc.constantFrom(0, 0, 1, 30, 100, 1500),
    room: fc.constantFrom(0, 9, 1e6),
  });
  const property = fc.property(
    fc.array(step, { maxLength: 60, size: "max" }),
    fc.boolean(),
    (steps, human) => {
      const bench = new Bench({ human });
      for (const { data, waitMs, room } of steps) {
        bench.room = room;
        bench.send(data).wait(waitMs);
      }
      bench.room = Infinity;
      while (!bench.wait(200).interpreter.ready) bench.resume();
      bench.wait(1100).type("\x03", "status\n", dmx([9]));
      assert.deepEqual([bench.lines.at(-1), bench.frames.at(-1), bench.dueAtMs], ["status", [9], Infinity]);
      assert.ok(!bench.takeOutput().includes(0x1b));
      for (const line of bench.lines) assert.ok([...line].length <= 1024 && !/[^\P{Cc}\t]/u.test(line));
      for (const frame of bench.frames) assert.ok(frame.length > 0 && frame.length <= 1536);
    },
  );
  fc.assert(property, fuzz);
});
