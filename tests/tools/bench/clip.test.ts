import assert from "node:assert/strict";
import { test } from "node:test";
import clip from "../../../tools/bench/measures/clip.js";
import { skipWithoutEmulator } from "../../support/firmware.js";

test(
  "a 640-channel clip in a crossfade drops no frame and allocates nothing",
  { skip: skipWithoutEmulator() },
  async () => {
    const { dropped, steadyFrameBytes } = await clip.run();
    assert.deepEqual({ dropped, steadyFrameBytes }, { dropped: 0, steadyFrameBytes: 0 });
  },
);
