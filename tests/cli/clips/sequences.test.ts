import assert from "node:assert/strict";
import { test } from "node:test";
import { ClipFileError } from "../../../cli/clips/frames.js";
import { readFseqHeader } from "../../../cli/clips/fseq-header.js";
import { bytesInMemory, mapChannels, readFseqFrames } from "../../../cli/clips/fseq-reader.js";
import { framesIn, prepare } from "../../runner/clips/support.js";
import { skipLoudly } from "../command.js";
import { framesOf, fseq, hasZstd, packers, randomFrom, rawZstd, spoiled, zstdProgram } from "./files.js";

const seed = Number(process.env.GLOWBUS_SEED ?? 1);
const runs = Number(process.env.GLOWBUS_FUZZ_RUNS ?? 2000);

const valueAt = (frame, channel) => (frame * 7 + channel * 13 + (frame % 3) * channel) & 255;
const frames = framesOf(22, 30, valueAt);
const SPARSE = [
  [100, 10],
  [120, 20],
];

function read(bytes, choice = {}) {
  const file = bytesInMemory(bytes);
  const header = readFseqHeader(file);
  return Array.from(readFseqFrames(file, header, mapChannels(header, choice)), (values) =>
    Buffer.from(values),
  );
}

const forms = {
  "version 1": { version: 1 },
  "version 2": {},
  zlib: { packer: "zlib" },
  gzip: { packer: "gzip" },
  "zstd with raw blocks": { packer: "rawZstd" },
  "over 255 blocks": { packer: "zlib", blockFrames: 1, emptyEntries: 300 },
  ...(!skipLoudly(!hasZstd && "no zstd program, so only zstd's raw blocks are tested") && {
    zstd: { packer: "zstd" },
  }),
};

for (const [form, options] of Object.entries(forms)) {
  test(`${form} gives its frames, or some channels of them`, () => {
    const file = fseq(frames, options);
    assert.deepEqual(read(file), frames);
    assert.deepEqual(
      read(file, { first: 4, channels: 5 }),
      framesOf(22, 5, (frame, at) => valueAt(frame, at + 3)),
    );
  });

  if (options.version === 1) continue;
  test(`${form}, sparse, counts channels in the whole sequence, and those left out are dark`, () => {
    const expected = framesOf(22, 14, (frame, at) =>
      at < 2 ? valueAt(frame, 8 + at) : at < 12 ? 0 : valueAt(frame, at - 2),
    );
    assert.deepEqual(
      read(fseq(frames, { ...options, ranges: SPARSE }), { first: 109, channels: 14 }),
      expected,
    );
  });
}

test(
  "zstd with a checksum, a long window, large blocks or several frames in a block",
  { skip: !hasZstd },
  () => {
    const random = randomFrom(seed);
    const row = Array.from({ length: 5000 }, () => random(256));
    const large = framesOf(80, 5000, (frame, at) => (frame < 40 ? row[(at + frame) % 5000] : 9));
    const packs = [
      (bytes) => zstdProgram(bytes, "--check", "-19"),
      (bytes) => zstdProgram(bytes, "--long=30", "--no-check"),
      (bytes) => zstdProgram(bytes, `--stream-size=${bytes.length}`),
      (bytes) =>
        Buffer.concat([
          zstdProgram(bytes.subarray(0, 7)),
          Buffer.from("502a4d1801000000ff", "hex"),
          rawZstd(bytes.subarray(7)),
        ]),
    ];
    for (const pack of packs) {
      packers.special = [1, pack];
      assert.ok(
        Buffer.concat(read(fseq(large, { packer: "special", blockFrames: 80 }))).equals(Buffer.concat(large)),
      );
    }
  },
);

test("a part of a wide sequence is read a block at a time, and only the blocks that it lies in", () => {
  const wide = Array.from({ length: 200 }, (_, frame) => Buffer.alloc(50_000, frame));
  for (const [packer, mostBytes] of [
    ["none", 192],
    ["rawZstd", 510_000],
  ]) {
    const bytes = fseq(wide, { packer, blockFrames: 10 });
    const counts = [];
    const file = {
      size: bytes.length,
      read: (at, count) => (counts.push(count), bytes.subarray(at, at + count)),
    };
    const header = readFseqHeader(file);
    counts.length = 0;
    const part = readFseqFrames(file, header, mapChannels(header, { first: 40_000, channels: 192 }), 95, 105);
    assert.deepEqual(
      Array.from(part, (values) => values[191]),
      [95, 96, 97, 98, 99, 100, 101, 102, 103, 104],
    );
    assert.ok(
      Math.max(...counts) <= mostBytes && counts.length === (packer === "none" ? 10 : 2),
      `${counts}`,
    );
  }
});

test("from= and for= cut within a frame, and a for= that is too long takes the rest", () => {
  const file = fseq(
    framesOf(10, 1, (frame) => frame + 1),
    { stepMs: 50 },
  );
  assert.deepEqual(framesIn(prepare(file, { fromMs: 120, forMs: 100 })), {
    0: [3],
    30: [4],
    80: [5],
    lengthMs: 100,
  });
  assert.deepEqual(framesIn(prepare(file, { fromMs: 400, forMs: 9000 })), {
    0: [9],
    50: [10],
    lengthMs: 100,
  });
});

test("a file that cannot be used gets an error that says why", () => {
  const [plain, packed] = [fseq(frames), fseq(frames, { packer: "zlib" })];
  const sparse = fseq(frames, { ranges: SPARSE });
  const changed = (bytes, at, ...values) =>
    Buffer.concat([bytes.subarray(0, at), Buffer.from(values), bytes.subarray(at + values.length)]);
  const cases = [
    [Buffer.alloc(0), /^is empty$/],
    [Buffer.from("<?xml"), /^is not an xLights sequence/],
    [Buffer.from("<?xml"), /name the \.fseq file that it renders/, { file: "Song.xsq" }],
    [plain.subarray(0, 20), /^is cut short: it ends within its header$/],
    [plain.subarray(0, -1), /^is cut short: it has 704 bytes, and its header promises 705$/],
    [packed.subarray(0, -1), /^is cut short/],
    [changed(plain, 7, 3), /^has FSEQ version 3/],
    [changed(plain, 10, 0), /^has no channels$/],
    [changed(packed, 10, 255, 255, 255, 255), /^claims to have 4294967295 channels: the limit is 16777216$/],
    [changed(packed, 14, 0, 0, 0, 1), /^claims to have 16777216 frames: the limit is 10000000$/],
    [changed(packed, 10, 0, 0, 0, 1, 0, 1), /^claims to have a block of over 256 MB/],
    [changed(packed, 14, 0, 0, 100), /^is too long: the limit is 4h/],
    [changed(packed, 14, 23), /the block with frames 20 to 22 has 60 bytes, and should have 90$/],
    [changed(packed, packed.length - 9, 0, 0), /the block with frames 20 to 21 cannot be decompressed$/],
    [changed(packed, 40, 9), /its blocks are out of order$/],
    [changed(plain, 18, 0), /its frames are 0 ms long$/],
    [changed(plain, 20, 3), /^has compression 3/],
    [changed(sparse, 35, 11), /its sparse ranges have 31 channels, and its frames 30$/],
    [plain, /^has channels 1 to 30, so not channels 20 to 31$/, { first: 20, channels: 12 }],
    [plain, /^has channels 1 to 30, so not channel 31$/, { first: 31 }],
    [sparse, /^has channels 101 to 110, 121 to 140, so not channels 1 to 24$/, { channels: 24 }],
    [plain, /^ends at 0.55s, so from= is too late$/, { fromMs: 550 }],
  ];
  for (const [bytes, message, options] of cases)
    assert.throws(
      () => prepare(bytes, options),
      (error) => error instanceof ClipFileError && (assert.match(error.message, message), true),
      `${message}`,
    );
});

test("a damaged sequence gives a clip or a clear error, and is never read outside its end", () => {
  const random = randomFrom(seed);
  const files = Object.values(forms).flatMap((options) => [
    fseq(frames, options),
    fseq(frames, { ...options, ranges: SPARSE }),
  ]);
  let refused = 0;
  for (let run = 0; run < runs; run++) {
    try {
      prepare(spoiled(files[random(files.length)], random), { forMs: 1000 });
    } catch (error) {
      assert.ok(error instanceof ClipFileError, error);
      refused++;
    }
  }
  assert.ok(refused > runs / 4 && refused < runs, `${refused} of ${runs} were refused`);
});
