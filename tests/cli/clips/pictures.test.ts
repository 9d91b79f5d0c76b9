import assert from "node:assert/strict";
import { test } from "node:test";
import { ClipFileError } from "../../../cli/clips/frames.js";
import { framesIn, prepare } from "../../runner/clips/support.js";
import { apng, chunk, gif, png, pngData, randomFrom, spoiled } from "./files.js";

const seed = Number(process.env.GLOWBUS_SEED ?? 1);
const runs = Number(process.env.GLOWBUS_FUZZ_RUNS ?? 1500);

const COLORS = { ".": [0, 0, 0], r: [255, 0, 0], g: [0, 255, 0], b: [0, 0, 255] };
/** The values of pixels that are written as letters. */
const rgb = (letters) => [...letters].flatMap((letter) => COLORS[letter]);
const rgba = (letters) =>
  [...letters].flatMap((letter) => (letter === " " ? [9, 9, 9, 0] : [...COLORS[letter], 255]));
const framesOfFile = (...values) => framesIn(prepare(...values));

const movingGif = gif(3, 1, [
  { pixels: [1, 1, 1], delay: 5, disposal: 1 },
  { x: 1, w: 2, pixels: [2, 0], transparent: 0, delay: 20, disposal: 3 },
  { x: 2, w: 1, pixels: [3], delay: 0, disposal: 2 },
  { w: 1, pixels: [2], delay: 3 },
]);

const movingPng = apng(3, 1, [
  { rows: [rgba("rrr")], delay: [1, 20] },
  { rows: [rgba("g ")], x: 1, delay: [20, 0], blend: 1, dispose: 2 },
  { rows: [rgba("b")], x: 2, dispose: 1 },
  { rows: [rgba("g")], delay: [30, 1000] },
]);

for (const [kind, file] of Object.entries({ GIF: movingGif, PNG: movingPng })) {
  test(`a ${kind} has its delays, its disposal and its transparency`, () => {
    assert.deepEqual(framesOfFile(file), {
      0: rgb("rrr"),
      50: rgb("rgr"),
      250: rgb("rrb"),
      350: rgb("gr."),
      lengthMs: 380,
    });
    assert.deepEqual(framesOfFile(file, { fromMs: 200, forMs: 150 }), {
      0: rgb("rgr"),
      50: rgb("rrb"),
      lengthMs: 150,
    });
  });
}

test("a PNG's frame can replace or blend, its delays add up without drift, and its stand-in is not shown", () => {
  const delay = [1, 30];
  const frames = [
    { rows: [rgba("rr")], delay },
    { rows: [[0, 0, 255, 51]], blend: 1, delay },
    { rows: [[0, 255, 0, 51]], x: 1, delay },
  ];
  assert.deepEqual(framesOfFile(apng(2, 1, frames, [rgba("bb")])), {
    0: rgb("rr"),
    33: [204, 0, 51, 255, 0, 0],
    67: [204, 0, 51, 0, 51, 0],
    lengthMs: 100,
  });
});

test("a still picture lasts a second, or as long as for= says", () => {
  const still = gif(1, 1, [{ pixels: [3] }]);
  assert.deepEqual(framesOfFile(still), { 0: rgb("b"), lengthMs: 1000 });
  assert.deepEqual(framesOfFile(still, { forMs: 60_000 }), { 0: rgb("b"), lengthMs: 60_000 });
});

test("interlaced rows are put in order, however few they are", () => {
  assert.deepEqual(framesOfFile(gif(1, 4, [{ pixels: [1, 3, 2, 0], interlaced: true }]))[0], rgb("rgb."));
  const passes = pngData([rgba("r"), rgba("g"), rgba("b.")]);
  assert.deepEqual(framesOfFile(png(2, 2, [chunk("IDAT", passes)], { interlace: 1 }))[0], rgb("rgb."));
});

test("a PNG may have a palette, greys or 16 bits", () => {
  const palette = [
    chunk("PLTE", rgb("rgb")),
    chunk("tRNS", [255, 0]),
    chunk("IDAT", pngData([[0b00_01_10_00]])),
  ];
  assert.deepEqual(framesOfFile(png(3, 1, palette, { depth: 2, colorType: 3 }))[0], rgb("r.b"));
  const grey = png(1, 1, [chunk("IDAT", pngData([[0x80, 0x80]]))], { depth: 16, colorType: 0 });
  assert.deepEqual(framesOfFile(grey)[0], [128, 128, 128]);
});

test("a picture is scaled down to the mean of what each LED covers, and never up", () => {
  const file = png(3, 2, [chunk("IDAT", pngData([rgba("rgb"), rgba("r b")]))]);
  assert.deepEqual(framesOfFile(file, {}, { width: 2, height: 1 })[0], [170, 43, 0, 0, 43, 170]);
  assert.deepEqual(framesOfFile(file, {}, { width: 16, height: 16 })[0], rgb("rgbr.b"));
});

test("a GIF that fills the table of codes comes out whole", () => {
  const random = randomFrom(seed);
  const greys = Array.from({ length: 256 }, (_, value) => value * 0x010101);
  const pixels = Array.from({ length: 128 * 128 }, (_, at) => (at < 127 * 128 ? random(256) : 128));
  const values = framesOfFile(gif(128, 128, [{ pixels }], greys), {}, { width: 1, height: 128 })[0];
  assert.deepEqual(values.slice(-3), [128, 128, 128]);
});

test("a picture that cannot be used gets an error that says why", () => {
  const data = [chunk("IDAT", pngData([rgba("r")]))];
  const hugeGif = Buffer.from(movingGif).fill(255, 6, 10);
  const cases = [
    [movingGif.subarray(0, -1), /^is cut short/],
    [movingGif.subarray(0, -4), /cut short/],
    [movingPng.subarray(0, -1), /^is cut short/],
    [Buffer.from(movingPng).fill(7, 60, 61), /a checksum is wrong$/],
    [hugeGif, /^claims to be 65535x65535: the limit is 8192 pixels a side$/],
    [png(100_000, 100_000, data), /^claims to be 100000x100000/],
    [png(2, 1, data), /the pixels of frame 1 make no sense$/],
    [
      apng(1, 1, [{ rows: [rgba("r")] }, { rows: [rgba("r")], x: 1 }]),
      /frame 2 reaches outside the picture$/,
    ],
    [movingGif, /^is a picture, so it takes no first= or channels=$/, { channels: 3 }],
  ];
  for (const [bytes, message, options] of cases) assert.throws(() => prepare(bytes, options), { message });
});

test("a damaged picture gives a clip or a clear error, and prints nothing", (t) => {
  const log = t.mock.method(console, "log");
  const random = randomFrom(seed);
  const noise = gif(
    8,
    8,
    [0, 1].map(() => ({ pixels: Array.from({ length: 64 }, () => random(4)) })),
  );
  // The checksums are made after the damage, or they would catch it all.
  const header = Buffer.from([0, 0, 0, 2, 0, 0, 0, 1, 8, 6, 0, 0, 0]);
  const makers = [
    () => spoiled(movingGif, random),
    () => spoiled(noise, random),
    () => spoiled(movingPng, random),
    () => png(2, 1, [chunk("IDAT", spoiled(pngData([rgba("rg")]), random))]),
    () =>
      Buffer.concat([
        movingPng.subarray(0, 8),
        chunk("IHDR", spoiled(header, random)),
        movingPng.subarray(33),
      ]),
  ];
  let refused = 0;
  for (let run = 0; run < runs; run++) {
    try {
      prepare(makers[random(makers.length)](), {}, { width: 2, height: 2 });
    } catch (error) {
      assert.ok(error instanceof ClipFileError, error);
      refused++;
    }
  }
  assert.ok(refused > runs / 4 && refused < runs, `${refused} of ${runs} were refused`);
  assert.equal(log.mock.callCount(), 0);
});
