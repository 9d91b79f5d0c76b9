/** Makes the stored form of a `clip` line's file: decoded, cropped and scaled. */
import { closeSync, constants, existsSync, fstatSync, openSync, readSync } from "node:fs";
import { resolve } from "node:path";
import type { ClipSpec } from "../../runner/clips/clip-spec.js";
import { StoredClip } from "../../runner/clips/stored-clip.js";
import { runToEnd, typescriptKernel } from "../../runner/index.js";
import { CLIP_MAGIC } from "../../runner/kernel/clip-format.js";
import { limits, LONGEST_CLIP_MS } from "../../runner/limits.js";
import { type Animation, composeFrames } from "./animation.js";
import { encodeClip, MOST_CLIP_BYTES } from "./encode.js";
import { ClipFileError, type ClipFrames, type GridSize, type TimedFrame } from "./frames.js";
import { type ByteSource, isFseq, readFseqHeader } from "./fseq-header.js";
import { mapChannels, readFseqFrames } from "./fseq-reader.js";
import { isGif, readGif } from "./gif.js";
import { isPng, readPng } from "./png.js";
import { scalePicture } from "./scale.js";

/** What a clip will play on. There is no use in keeping more of it. */
export interface ClipDestination {
  /** For a sequence with no `channels=`. */
  readonly channels: number;
  /** For a picture. */
  readonly grid: GridSize;
}

const MOST_PICTURE_BYTES = 64 * 2 ** 20;
/** The length of a still picture with no `for=`. */
const STILL_MS = 1000;
const SIGNATURE_BYTES = 8;

/** A show may come from a system that writes accents another way, as macOS does, or from Windows. */
function findFile(folder: string, path: string): string {
  const slashed = path.replaceAll("\\", "/");
  const spellings = [path, slashed.normalize("NFC"), slashed.normalize("NFD")].map((each) =>
    resolve(folder, each),
  );
  return spellings.find((each) => existsSync(each)) ?? spellings[0];
}

/** Throws a ClipFileError for a file that cannot be used, and the system's error for one that cannot be read. */
export function prepareClip(folder: string, spec: ClipSpec, destination: ClipDestination): Uint8Array {
  // Opening a named pipe would otherwise wait for a writer.
  const descriptor = openSync(findFile(folder, spec.file), constants.O_RDONLY | constants.O_NONBLOCK);
  try {
    const stats = fstatSync(descriptor);
    if (!stats.isFile()) throw new ClipFileError("is not a file");
    const read = (position: number, count: number): Buffer => {
      const bytes = Buffer.alloc(count);
      if (readSync(descriptor, bytes, 0, count, position) < count)
        throw new ClipFileError("changed while it was read");
      return bytes;
    };
    return prepareFrom({ size: stats.size, read }, spec, destination);
  } finally {
    closeSync(descriptor);
  }
}

/** A file's first bytes tell its kind, whatever its name. */
export function prepareFrom(file: ByteSource, spec: ClipSpec, destination: ClipDestination): Uint8Array {
  const start = file.read(0, Math.min(file.size, SIGNATURE_BYTES));
  if (isFseq(start)) return encodeClip(sequenceFrames(file, spec, destination.channels));
  if (start.length === SIGNATURE_BYTES && start.readUInt32LE() === CLIP_MAGIC)
    return readStoredCopy(file, spec);
  const read = isGif(start) ? readGif : isPng(start) ? readPng : undefined;
  if (read) return encodeClip(pictureFrames(read(readAll(file, MOST_PICTURE_BYTES)), spec, destination.grid));
  if (spec.file.toLowerCase().endsWith(".xsq"))
    throw new ClipFileError("is what xLights edits; name the .fseq file that it renders");
  throw new ClipFileError(
    file.size === 0 ? "is empty" : "is not an xLights sequence (.fseq), a GIF or a PNG",
  );
}

function readAll(file: ByteSource, mostBytes: number): Buffer {
  if (file.size > mostBytes) throw new ClipFileError(`is too large: the limit is ${mostBytes / 2 ** 20} MB`);
  return file.read(0, file.size);
}

function readStoredCopy(file: ByteSource, { first, channels, fromMs, forMs }: ClipSpec): Uint8Array {
  if ((first ?? channels ?? fromMs ?? forMs) !== undefined)
    throw new ClipFileError("is a stored copy, which is cut already");
  const clip = new StoredClip(readAll(file, MOST_CLIP_BYTES));
  const problem = runToEnd(clip.findProblem(typescriptKernel));
  if (problem) throw new ClipFileError(problem);
  return clip.bytes.subarray(0, clip.size);
}

/** The part of a file of that length which a line asks for. A `for=` that is too long takes the rest. */
function chooseSpan(spec: ClipSpec, fileMs: number): { fromMs: number; lengthMs: number } {
  const fromMs = Math.round(spec.fromMs ?? 0);
  if (fromMs >= fileMs) throw new ClipFileError(`ends at ${fileMs / 1000}s, so from= is too late`);
  const lengthMs = Math.min(fileMs - fromMs, Math.round(spec.forMs ?? Infinity));
  if (lengthMs > LONGEST_CLIP_MS)
    throw new ClipFileError(
      `is too long: the limit is ${LONGEST_CLIP_MS / 3_600_000}h; take a part with for=`,
    );
  return { fromMs, lengthMs };
}

function sequenceFrames(file: ByteSource, spec: ClipSpec, mostChannels: number): ClipFrames {
  const header = readFseqHeader(file);
  const { stepMs } = header;
  const { fromMs, lengthMs } = chooseSpan(spec, header.frameCount * stepMs);
  const map = mapChannels(header, spec, Math.min(mostChannels, limits["channels in a clip"]));
  function* frames(): Iterable<TimedFrame> {
    let frame = Math.floor(fromMs / stepMs);
    for (const values of readFseqFrames(file, header, map, frame, Math.ceil((fromMs + lengthMs) / stepMs)))
      yield { startMs: Math.max(0, frame++ * stepMs - fromMs), values };
  }
  return { channels: map.channels, lengthMs, frames: frames() };
}

/** A picture is never enlarged, as a board can do that itself, and never has more pixels than a clip may. */
function storedSize(picture: GridSize, grid: GridSize): GridSize {
  const [width, height] = [Math.min(picture.width, grid.width), Math.min(picture.height, grid.height)];
  const mostPixels = Math.floor(limits["channels in a clip"] / 3);
  const scale = Math.min(1, Math.sqrt(mostPixels / (width * height)));
  const rows = Math.max(1, Math.min(mostPixels, Math.floor(height * scale)));
  return { width: Math.min(width, Math.floor(mostPixels / rows)), height: rows };
}

function pictureFrames(picture: Animation, spec: ClipSpec, destination: GridSize): ClipFrames {
  if ((spec.first ?? spec.channels) !== undefined)
    throw new ClipFileError("is a picture, so it takes no first= or channels=");
  const grid = storedSize(picture, destination);
  const stillMs = (spec.fromMs ?? 0) + (spec.forMs ?? STILL_MS);
  let sumMs = 0;
  const endsMs = picture.patches.map(({ delayMs }, _, { length }) =>
    Math.round((sumMs += length === 1 ? stillMs : delayMs)),
  );
  const { fromMs, lengthMs } = chooseSpan(spec, Math.round(sumMs));
  function* frames(): Iterable<TimedFrame> {
    let index = 0;
    for (const pixels of composeFrames(picture)) {
      const startMs = Math.max(0, (endsMs[index - 1] ?? 0) - fromMs);
      const endMs = endsMs[index++] - fromMs;
      if (endMs > startMs) yield { startMs, values: scalePicture(pixels, picture, grid) };
      if (endMs >= lengthMs) return;
    }
  }
  return { channels: grid.width * grid.height * 3, lengthMs, grid, frames: frames() };
}
