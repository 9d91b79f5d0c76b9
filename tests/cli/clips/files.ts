/** Makes sequences and pictures for tests, from the formats' descriptions and with none of the product's code. */
import { spawnSync } from "node:child_process";
import { deflateSync, gzipSync } from "node:zlib";
import { GifWriter } from "omggif";

export const hasZstd = !spawnSync("zstd", ["--version"]).error;

/** The real thing, with entropy coding and matches. */
export const zstdProgram = (bytes, ...flags) =>
  spawnSync("zstd", ["-c", ...flags], { input: bytes, maxBuffer: Infinity }).stdout;

/** A zstd frame of raw blocks (RFC 8878, 3.1.1), for where there is no zstd program. */
export function rawZstd(bytes) {
  const parts = [Buffer.from([0x28, 0xb5, 0x2f, 0xfd, 0, 0x58])];
  for (let at = 0; at < bytes.length; at += 1000) {
    const block = bytes.subarray(at, at + 1000);
    const header = Buffer.alloc(3);
    header.writeUIntLE((block.length << 3) | Number(at + 1000 >= bytes.length), 0, 3);
    parts.push(header, block);
  }
  return Buffer.concat(parts);
}

export const packers = {
  none: [0, (bytes) => bytes],
  rawZstd: [1, rawZstd],
  zstd: [1, zstdProgram],
  zlib: [2, deflateSync],
  gzip: [2, gzipSync],
};

export const framesOf = (count, channels, valueAt) =>
  Array.from({ length: count }, (_, frame) =>
    Buffer.from(Array.from({ length: channels }, (_, at) => valueAt(frame, at))),
  );

/** `ranges` are pairs of a first channel, counted from 0, and a count. */
export function fseq(
  frames,
  { version = 2, packer = "none", stepMs = 25, blockFrames = 4, ranges = [], emptyEntries = 2 } = {},
) {
  const [compression, pack] = packers[packer];
  const blocks = [];
  for (let first = 0; first < frames.length; first += blockFrames)
    blocks.push({ first, data: pack(Buffer.concat(frames.slice(first, first + blockFrames))) });
  const entries = compression ? blocks.length + emptyEntries : 0;
  const tablesEnd = version === 1 ? 28 : 32 + 8 * entries + 6 * ranges.length;
  const media = Buffer.from("\x0d\0mfsong.mp3\0", "latin1");
  const head = Buffer.alloc(tablesEnd + media.length);
  head.write("PSEQ");
  head.writeUInt16LE(head.length, 4);
  head[7] = version;
  head.writeUInt16LE(tablesEnd, 8);
  head.writeUInt32LE(frames[0].length, 10);
  head.writeUInt32LE(frames.length, 14);
  head[18] = stepMs;
  head.set(
    version === 1 ? [1, 0, 0, 2, 1, 2] : [compression | ((entries >> 8) << 4), entries & 255, ranges.length],
    20,
  );
  if (compression)
    blocks.forEach(({ first, data }, i) =>
      head.writeUInt32LE(data.length, head.writeUInt32LE(first, 32 + 8 * i)),
    );
  (version === 1 ? [] : ranges).forEach(([first, count], i) =>
    head.writeUIntLE(count, head.writeUIntLE(first, 32 + 8 * entries + 6 * i, 3), 3),
  );
  head.set(media, tablesEnd);
  return Buffer.concat([head, ...blocks.map(({ data }) => data)]);
}

/** Black, red, green and blue. */
export const PALETTE = [0x000000, 0xff0000, 0x00ff00, 0x0000ff];

/** Each frame has `pixels`, as indexes of the palette, and may have a place, a size and omggif's options. */
export function gif(width, height, frames, palette = PALETTE) {
  const bytes = Buffer.alloc(4096 + 2 * width * height * frames.length);
  const writer = new GifWriter(bytes, width, height, { palette });
  for (const { x = 0, y = 0, w = width, h = height, pixels, interlaced, ...options } of frames) {
    const start = writer.getOutputBufferPosition();
    writer.addFrame(x, y, w, h, pixels, options);
    if (interlaced) bytes[bytes.indexOf(0x2c, start) + 9] |= 0x40;
  }
  return bytes.subarray(0, writer.end());
}

/** gzip ends with the CRC-32 of its content. */
export const crc32 = (bytes) => gzipSync(bytes).subarray(-8).readUInt32LE();

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer).swap32();

export function chunk(type, ...parts) {
  const body = Buffer.concat([Buffer.from(type), ...parts.map((part) => Buffer.from(part))]);
  return Buffer.concat([words(body.length - 4), body, words(crc32(body))]);
}

/** Rows of bytes, with no filter. */
export const pngData = (rows) => deflateSync(Buffer.from(rows.flatMap((row) => [0, ...row])));

export function png(width, height, chunks, { depth = 8, colorType = 6, interlace = 0 } = {}) {
  const header = chunk("IHDR", words(width, height), [depth, colorType, 0, 0, interlace]);
  return Buffer.concat([Buffer.from("\x89PNG\r\n\x1a\n", "latin1"), header, ...chunks, chunk("IEND")]);
}

/** Each frame has `rows` of RGBA bytes. `standIn` is a picture for programs that know no animation. */
export function apng(width, height, frames, standIn?) {
  let number = 0;
  const chunks = frames.flatMap(({ rows, x = 0, y = 0, delay = [1, 10], dispose = 0, blend = 0 }, index) => [
    chunk("fcTL", words(number++, rows[0].length / 4, rows.length, x, y, (delay[0] << 16) | delay[1]), [
      dispose,
      blend,
    ]),
    index === 0 && !standIn ? chunk("IDAT", pngData(rows)) : chunk("fdAT", words(number++), pngData(rows)),
  ]);
  return png(width, height, [
    chunk("acTL", words(frames.length, 0)),
    ...(standIn ? [chunk("IDAT", pngData(standIn))] : []),
    ...chunks,
  ]);
}

/** Whole numbers below `limit`, the same for each seed. */
export function randomFrom(seed) {
  return (limit) => ((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 8) % limit;
}

/** A copy with a few bytes changed, mostly near the start, and now and then cut short. */
export function spoiled(bytes, random) {
  const copy = Buffer.from(bytes);
  for (let count = 1 + random(3); count > 0; count--)
    copy[random(random(2) ? Math.min(80, copy.length) : copy.length)] = [
      0,
      255,
      128,
      random(256),
      random(256),
    ][random(5)];
  return random(8) === 0 ? copy.subarray(0, random(copy.length)) : copy;
}
