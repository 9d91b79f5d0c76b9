/** Shows whose clips are files in memory. */
import assert from "node:assert/strict";
import { prepareFrom } from "../../../cli/clips/prepare.js";
import { StoredClip } from "../../../runner/clips/stored-clip.js";
import { decodeClipFrame } from "../../../runner/kernel/clip-frame.js";
import { startShow } from "../../support/show.js";

/** By default a picture keeps its own size, so that the firmware does all the scaling. */
export function prepare(bytes, options = {}, grid = { width: 32, height: 32 }) {
  const read = (position, count) => {
    assert.ok(position >= 0 && position + count <= bytes.length, "a read outside the file");
    return bytes.subarray(position, position + count);
  };
  return prepareFrom(
    { size: bytes.length, read },
    { name: "test", file: "test", ...options },
    { channels: 3072, grid },
  );
}

/** A stored clip's length, and its values by the times at which they change. */
export function framesIn(bytes) {
  const { sectors, channels, lengthMs } = new StoredClip(bytes);
  const frames = { lengthMs };
  const values = new Uint8Array(channels);
  for (let timeMs = 0, last = ""; timeMs < lengthMs; last = String(values), timeMs++) {
    assert.ok(decodeClipFrame(values, bytes, sectors, channels, timeMs));
    if (String(values) !== last) frames[timeMs] = [...values];
  }
  return frames;
}

export const storedCopyOf = (bytes, options?) => new StoredClip(prepare(bytes, options));

export function startWithFiles(show, files, options = {}) {
  const clipFromFile = (spec) => files[spec.file] && prepare(files[spec.file], spec);
  return startShow(show, { ...options, prepare: (host) => (host.clipFromFile = clipFromFile) });
}
