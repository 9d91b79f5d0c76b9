/** Reads a PNG with `pngjs`. That library knows no animation, so each frame is handed to it as a PNG of its own. */
import { inflateSync } from "node:zlib";
import { addCrc32 } from "../../runner/kernel/crc.js";
import { requireDependency } from "../package.js";
import { type Animation, checkAnimation, type Patch } from "./animation.js";
import { ClipFileError, damagedFile, type GridSize } from "./frames.js";

const SIGNATURE = Buffer.from("\x89PNG\r\n\x1a\n", "latin1");
/** A chunk's length and type come before its data, and its checksum after. */
const CHUNK_FRAME_BYTES = 12;
const HEADER_BYTES = 13;
const FRAME_CONTROL_BYTES = 26;
const DISPOSALS = ["keep", "clear", "restore"] as const;
/** The samples in a pixel, by the header's colour type. */
const SAMPLES = [1, 0, 3, 1, 2, 0, 4];
/** The first column and row of each pass of an interlaced picture, and their spacings. */
const INTERLACED_PASSES = [
  [0, 0, 8, 8],
  [4, 0, 8, 8],
  [0, 4, 4, 8],
  [2, 0, 4, 4],
  [0, 2, 2, 4],
  [1, 0, 2, 2],
  [0, 1, 1, 2],
];
/** For a delay of 0, which means as fast as can be. */
const SHORTEST_DELAY_MS = 10;

interface Chunk {
  readonly type: string;
  readonly data: Buffer;
}

export function isPng(start: Buffer): boolean {
  return start.subarray(0, SIGNATURE.length).equals(SIGNATURE);
}

export function readPng(bytes: Buffer): Animation {
  const chunks = readChunks(bytes);
  const [{ type, data: header }] = chunks;
  if (type !== "IHDR" || header.length !== HEADER_BYTES) throw damagedFile("it has no header");
  const size = { width: header.readUInt32BE(0), height: header.readUInt32BE(4) };
  const colors = chunks.filter((chunk) => chunk.type === "PLTE" || chunk.type === "tRNS");
  const isAnimated = chunks.some((chunk) => chunk.type === "acTL");

  const still = { ...size, left: 0, top: 0, delayMs: 0, blend: "replace", disposal: "keep" } as const;
  const frames = isAnimated ? [] : [{ control: still as Omit<Patch, "decode">, data: [] as Buffer[] }];
  // An animation's IDAT chunks come before any frame's control chunk if they are only a stand-in for old programs.
  for (const { type, data } of chunks) {
    if (type === "fcTL" && isAnimated) frames.push({ control: readFrameControl(data), data: [] });
    else if (type === "IDAT") frames.at(-1)?.data.push(data);
    else if (type === "fdAT" && isAnimated) frames.at(-1)?.data.push(data.subarray(4));
  }
  const patches = frames.map(({ control, data }, index) => ({
    ...control,
    decode: () => decodeFrame(withSize(header, control), colors, Buffer.concat(data), index),
  }));
  return checkAnimation({ ...size, patches });
}

function readChunks(bytes: Buffer): Chunk[] {
  const chunks: Chunk[] = [];
  for (let at = SIGNATURE.length, end; chunks.at(-1)?.type !== "IEND"; at = end) {
    end = at + CHUNK_FRAME_BYTES + (at + 4 <= bytes.length ? bytes.readUInt32BE(at) : 0);
    if (end > bytes.length) throw new ClipFileError("is cut short: its end is missing");
    const crc = new Int32Array(1);
    addCrc32(crc, bytes, at + 4, end - 4);
    if (crc[0] !== bytes.readInt32BE(end - 4)) throw damagedFile("a checksum is wrong");
    chunks.push({ type: bytes.toString("latin1", at + 4, at + 8), data: bytes.subarray(at + 8, end - 4) });
  }
  return chunks;
}

function readFrameControl(data: Buffer): Omit<Patch, "decode"> {
  if (data.length !== FRAME_CONTROL_BYTES) throw damagedFile("a frame has no proper header");
  const [width, height, left, top] = [4, 8, 12, 16].map((at) => data.readUInt32BE(at));
  const delayMs = (1000 * data.readUInt16BE(20)) / (data.readUInt16BE(22) || 100);
  return {
    ...{ width, height, left, top },
    delayMs: delayMs >= 1 ? delayMs : SHORTEST_DELAY_MS,
    disposal: DISPOSALS[data[24]] ?? "keep",
    blend: data[25] === 0 ? "replace" : "over",
  };
}

function withSize(header: Buffer, { width, height }: GridSize): Buffer {
  const copy = Buffer.from(header);
  copy.writeUInt32BE(height, copy.writeUInt32BE(width));
  return copy;
}

/** What a picture's data must inflate to: its rows, each after a byte that names its filter. */
function inflatedSize(header: Buffer): number {
  const [depth, colorType, , , interlace] = header.subarray(8);
  return (interlace ? INTERLACED_PASSES : [[0, 0, 1, 1]]).reduce((sum, [left, top, across, down]) => {
    const columns = Math.ceil((header.readUInt32BE(0) - left) / across);
    const rows = Math.ceil((header.readUInt32BE(4) - top) / down);
    return sum + (columns > 0 ? rows * (1 + Math.ceil((columns * SAMPLES[colorType] * depth) / 8)) : 0);
  }, 0);
}

function decodeFrame(header: Buffer, colors: readonly Chunk[], data: Buffer, index: number): Uint8Array {
  const { PNG } = requireDependency<typeof import("pngjs")>("pngjs");
  const chunks = [
    { type: "IHDR", data: header },
    ...colors,
    { type: "IDAT", data },
    { type: "IEND", data: Buffer.of() },
  ];
  try {
    // The library would inflate any amount, and makes up for what is missing with memory that it has not cleared.
    const size = inflatedSize(header);
    if (inflateSync(data, { maxOutputLength: size }).length === size)
      return PNG.sync.read(Buffer.concat([SIGNATURE, ...chunks.map(withoutChecksum)]), { checkCRC: false })
        .data;
  } catch {
    // Each cause is the same to the user.
  }
  throw damagedFile(`the pixels of frame ${index + 1} make no sense`);
}

function withoutChecksum({ type, data }: Chunk): Buffer {
  const bytes = Buffer.alloc(CHUNK_FRAME_BYTES + data.length);
  bytes.write(type, bytes.writeUInt32BE(data.length), "latin1");
  bytes.set(data, 8);
  return bytes;
}
