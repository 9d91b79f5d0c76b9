import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { startWithFiles } from "../runner/clips/support.js";
import { assertNear, startShow } from "../support/show.js";
import { fileWith, glowbus } from "./command.js";

const RIG = `bus wires i2c
chip a pca9956b bus=wires address=0x15 rext=1k current=20mA
light lamps a.0-8 color=grb white=#ffe0c0
light wide a.9-16 color=rgbw
light bar a.17-23
limit 200mA
`;
const EFFECTS = "export const ripple = (ms, led) => (1 + Math.sin(ms / 150 + led)) / 2;\n";

async function bake(show, ...values) {
  const path = fileWith(show);
  const out = join(dirname(path), "baked.fseq");
  const result = await glowbus(["bake", path, "--out", out, ...values]);
  return { ...result, bytes: existsSync(out) ? readFileSync(out) : undefined };
}

test("a show with an effect of one's own, baked and played as a clip, gives the same light", async () => {
  const module = fileWith(EFFECTS, "effects.mjs");
  const show = `${RIG}scene s
effect lamps ripple high=#ff6010 low=#000820
effect wide ripple high=#ffc080
effect bar ripple
end
play s fade=500ms
master 80%`;
  const { status, stderr, bytes } = await bake(show, "--for", "2s", "--effects", module);
  assert.deepEqual([status, stderr], [0, "Baked 200 frames of 10 ms, with 22 channels.\n"]);

  const live = startShow(show, { effects: { ...(await import(module)) } });
  const baked = startWithFiles(`${RIG}clip c file=baked.fseq\nplay c`, { "baked.fseq": bytes });
  let brightest = 0;
  for (let nowMs = 30; nowMs < 2000; nowMs += 70) {
    for (const { until, runner } of [live, baked]) {
      until(nowMs);
      // A command makes both paint a frame at this very time.
      runner.speed(1);
      runner.flush();
    }
    for (let channel = 0; channel < 24; channel++) {
      const share = live.share(`a.${channel}`);
      assertNear(baked.share(`a.${channel}`), share, 1 / 255, `a.${channel} at ${nowMs} ms:`);
      brightest = Math.max(brightest, share);
    }
  }
  assert.ok(brightest > 0.5);
});

test("the file is FSEQ 2.0, and holds what a chip's engine would do", async () => {
  const show = `${RIG}scene s\neffect bar.0 blink period=1s engine=chip\nset bar.1 on\nend\nplay s`;
  const { bytes } = await bake(show, "--for", "1s", "--fps", "5");
  const header = [
    bytes.toString("latin1", 0, 4),
    bytes[7],
    bytes[6],
    bytes.readUInt32LE(10),
    bytes.readUInt32LE(14),
    bytes[18],
    bytes[20],
  ];
  assert.deepEqual(header, ["PSEQ", 2, 0, 22, 5, 200, 0]);
  const frames = bytes.subarray(bytes.readUInt16LE(4));
  assert.equal(frames.length, 5 * 22);
  const channel = (at) => [0, 1, 2, 3, 4].map((frame) => frames[22 * frame + at]);
  assert.deepEqual(
    [channel(15), channel(16), channel(17)],
    [
      [255, 255, 255, 0, 0],
      [255, 255, 255, 255, 255],
      [0, 0, 0, 0, 0],
    ],
  );
});

test("what cannot be baked is an error that writes nothing", async () => {
  for (const [show, time, message] of [
    [RIG, "5h", /from 1ms to 4h/],
    ["bus wires i2c", "1s", /has no LEDs to bake/],
  ]) {
    const { status, stderr, bytes } = await bake(show, "--for", time);
    assert.deepEqual([status, bytes], [1, undefined]);
    assert.match(stderr, message);
  }
});
