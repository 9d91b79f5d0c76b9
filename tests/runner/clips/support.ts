/** Shows whose clips are files in memory. */
import { bytesInMemory } from "../../../cli/clips/fseq-reader.js";
import { prepareFrom } from "../../../cli/clips/prepare.js";
import { StoredClip } from "../../../runner/clips/stored-clip.js";
import { startShow } from "../../support/show.js";

/** A picture keeps its own size, so that the firmware does all the scaling. */
export const prepare = (bytes, options = {}, grid = { width: 32, height: 32 }) =>
  prepareFrom(bytesInMemory(bytes), { name: "test", file: "test", ...options }, { channels: 3072, grid });

export const storedCopyOf = (bytes, options?) => new StoredClip(prepare(bytes, options));

export function startWithFiles(show, files, options = {}) {
  const clipFromFile = (spec) => files[spec.file] && prepare(files[spec.file], spec);
  return startShow(show, { ...options, prepare: (host) => (host.clipFromFile = clipFromFile) });
}

/** The lines with which `push` sends a stored copy. */
export function uploadLines({ name, size, bytes }) {
  const pages = Buffer.from(bytes)
    .toString("hex")
    .match(/.{1,512}/g);
  return [`clips begin ${name} ${size}`, ...pages.map((page) => `clips data ${page}`), "clips end"];
}
