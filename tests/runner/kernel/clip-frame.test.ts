import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { encodeClip } from "../../../cli/clips/encode.js";
import { typescriptKernel as kernel } from "../../../runner/kernel/kernel.js";
import { crc32, framesOf, randomFrom, spoiled } from "../../cli/clips/files.js";
import { compile, Recording, skipWithoutCompiler } from "./twin.js";

const seed = Number(process.env.GLOWBUS_SEED ?? 1);
const runs = Number(process.env.GLOWBUS_FUZZ_RUNS ?? 1500);

const inOrder = (bytes) => Uint16Array.from({ length: Math.ceil(bytes.length / 4096) }, (_, index) => index);
const encode = (frames) =>
  encodeClip({
    channels: frames[0].length,
    lengthMs: 25 * frames.length,
    frames: frames.map((values, index) => ({ startMs: 25 * index, values })),
  });

function frameAt(bytes, count, timeMs, sectors = inOrder(bytes)) {
  const values = new Uint8Array(count).fill(77);
  assert.equal(kernel.decodeClipFrame(values, bytes, sectors, count, timeMs), true);
  return [...values];
}

/** Frames with a bit of everything that the edits are for. */
function variedFrames(random, count, channels) {
  let last = Buffer.alloc(channels);
  return Array.from({ length: count }, () => {
    const [shift, kind, before] = [random(40) - 20, random(6), last];
    const color = [random(256), random(256), random(256)];
    const valueAt = [
      () => random(256),
      (at) => before[at] + random(9) - 4,
      (at) => before[at + shift] ?? random(256),
      (at) => (random(30) ? before[at] : random(256)),
      (at) => color[at % 3],
      (at) => before[at],
    ][kind];
    return (last = Buffer.from(Array.from({ length: channels }, (_, at) => valueAt(at))));
  });
}

test("the fixture of format 1, which has each kind of edit, gives its frames", () => {
  const bytes = readFileSync(new URL("fixtures/format-1.clip", import.meta.url));
  assert.equal(bytes.readUInt32LE(4), crc32(bytes.subarray(8)));
  const first = [255, 128, 0, 255, 128, 0, 0, 0, 9];
  const second = [6, 120, 1, 255, 128, 0, 0, 0, 9];
  const third = [255, 128, 0, 0, 0, 9, 0, 0, 9];
  const frames = [0, 39, 40, 99, 100, 249, 250, 9999].map((timeMs) => frameAt(bytes, 9, timeMs));
  assert.deepEqual(frames, [first, first, second, second, third, third, first, first]);
});

test("every frame comes back as it went in, in any order and from scattered sectors", () => {
  const random = randomFrom(seed);
  for (const channels of [1, 2, 3, 64, 65, 200, 700]) {
    const frames = variedFrames(random, 60, channels);
    const clip = encode(frames);
    const sectors = inOrder(clip).map((index, _, all) => 2 * (all.length - index));
    const flash = new Uint8Array(4096 * (2 * sectors.length + 1)).fill(255);
    sectors.forEach((sector, index) =>
      flash.set(clip.subarray(4096 * index, 4096 * (index + 1)), 4096 * sector),
    );
    for (let step = 0; step < 60; step++) {
      const frame = (step * 37) % 60;
      assert.deepEqual(frameAt(flash, channels, 25 * frame + random(25), sectors), [...frames[frame]]);
    }
  }
});

test("still frames take no room, and a loop only its entries in the table", () => {
  const random = randomFrom(seed);
  const frames = framesOf(10, 192, () => random(256));
  const once = encode(frames).length;
  assert.equal(encode(frames.flatMap((frame) => [frame, frame, frame])).length, once);
  assert.equal(encode([...frames, ...frames]).length, once + 10 * 6);
});

test("the checksum is zlib's, however the bytes are split", () => {
  const crc = new Int32Array(1);
  const bytes = Buffer.from("123456789");
  kernel.addCrc32(crc, bytes, 0, 4);
  kernel.addCrc32(crc, bytes, 4, 9);
  assert.equal(crc[0] >>> 0, 0xcbf43926);
});

test(
  "the C twin reads whole and damaged clips as the TypeScript does",
  { skip: skipWithoutCompiler() },
  (t) => {
    const folder = mkdtempSync(join(tmpdir(), "glowbus-twin-"));
    t.after(() => rmSync(folder, { recursive: true }));
    const random = randomFrom(seed);
    const recording = new Recording();
    const clips = [7, 90, 300].map((channels) => ({
      channels,
      clip: encode(variedFrames(random, 40, channels)),
    }));
    assert.ok(clips[2].clip.length > 4096);
    for (let run = 0; run < runs; run++) {
      const { channels, clip } = clips[random(3)];
      let bytes = clip;
      for (let count = random(12); count > 0 && bytes.length > 0; count--) bytes = spoiled(bytes, random);
      const sectors = inOrder(clip).map((index) => (random(30) ? index : random(65536) >> random(16)));
      const values = new Uint8Array(channels).fill(1);
      if (!recording.loops.decodeClipFrame(values, bytes, sectors, channels, random(1100) - 50))
        assert.ok(values.every((value) => value === 0));
    }
    const whole = recording.calls.filter(({ result }) => result === 1).length;
    assert.ok(whole > runs / 10 && whole < runs * 0.9, `${whole} of ${runs} frames were whole`);
    recording.replay(compile(folder));
  },
);
