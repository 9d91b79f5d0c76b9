import assert from "node:assert/strict";
import { describe, test } from "node:test";
import heap from "../../../tools/bench/measures/heap.js";
import overload from "../../../tools/bench/measures/overload.js";
import soak from "../../../tools/bench/measures/soak.js";
import { skipWithoutEmulator } from "../../support/firmware.js";

describe("on the emulated Pico", { skip: skipWithoutEmulator() }, () => {
  test("steady frames and health checks allocate nothing", async () => {
    assert.equal((await heap.run()).steadyFrameBytes, 0);
  });

  test("the heap stays flat through commands, streams and faults", async () => {
    // Four rounds that each kept a single object would show as more than this.
    assert.ok((await soak.run()).growthBytes < 128);
  });

  test("an overloaded rig drops frames, keeps time, and status tells what the wires show", async () => {
    const seen = await overload.run();
    assert.ok(seen.fps < 30 && seen.missedBeats > 100);
    assert.ok(Math.abs(seen.statusFps - seen.fps) < 1);
    // The wires also carry START, STOP and the health checks, which status leaves out.
    assert.ok(Math.abs(seen.statusBusLoad - seen.busLoad) < 0.05);
    // Both looks come between frames, when up to five beats are not yet counted.
    assert.ok(Math.abs(seen.statusDropped - seen.missedBeats) <= 5);
    // Each look reads the clock twice, a few milliseconds apart: for the show, and for the uptime.
    assert.ok(Math.abs(seen.driftMs) < 10);
  });
});
