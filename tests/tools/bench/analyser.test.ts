import assert from "node:assert/strict";
import { test } from "node:test";
import { Analyser, rateOf } from "../../../tools/bench/analyser.js";

/** Plays transfers to an analyser, one each millisecond. On a chain the address is undefined. */
function framesOf(transfers) {
  const board = { bus: () => ({ hz: 1e6 }), onTransfer: undefined };
  const analyser = new Analyser(board);
  transfers.forEach(([address, ...bytes], timeMs) =>
    board.onTransfer({
      timeMs,
      bus: "b",
      address,
      direction: "w",
      bytes: Uint8Array.from(bytes),
      acknowledged: true,
    }),
  );
  return analyser.frames("b");
}

test("a frame may go to its chips in any order and in pieces, and ends where a register is written again", () => {
  const frame = [
    [0x11, 0x8a, 1, 2],
    [0x10, 0x8a, 1],
    [0x11, 0x8c, 3],
  ];
  const frames = framesOf([...frame, ...frame, [0x11, 0x8b, 9]]);
  assert.deepEqual(
    frames.map(({ startMs, endMs, bytes }) => [startMs, endMs, bytes]),
    [
      [0, 2, 10],
      [3, 5, 10],
      [6, 6, 3],
    ],
  );
  assert.equal(rateOf(frames.slice(0, 2)), 1000 / 3);
});

test("health checks and the clearing of fault flags are no frames", () => {
  assert.equal(
    framesOf([
      [0x10, 0x01],
      [0x10, 0x01, 0x10],
      [undefined, 0x03, 0xff, 0x02, 0x10],
    ]).length,
    0,
  );
});

test("on a chain, each chip's registers count apart", () => {
  const words = [
    [undefined, 0x10, 1, 0xff, 0xff],
    [undefined, 0x12, 1, 0x10, 1],
    [undefined, 0xff, 0xff, 0x10, 2],
  ];
  assert.deepEqual(
    framesOf(words).map(({ startMs }) => startMs),
    [0, 2],
  );
});
