/**
 * The file that `remember` keeps (docs/remember.md, "The stored format"). It is one line: the format, a checksum of the
 * rest, the instant in seconds or "-", and the runner's JSON. Every later release must go on reading format 1.
 */
import type { RememberedState, StateStore } from "../../runner/index.js";
import { decodeText, encodeUtf8 } from "../encoding.js";
import type { Storage, System } from "../ports.js";
import { MOST_FAILED_STARTS } from "../startup.js";
import { Checksum } from "./checksum.js";
import { WearBudget } from "./wear-budget.js";

const FILE = "remembered";
const TEMPORARY = "remembering.tmp";
const FORMAT = 1;
/** More than the longest state, at four bytes a character. */
const MOST_BYTES = 16_384;
const SPACE = 0x20;
/** A file is padded to its old length and overwritten, unless it has become this much shorter. */
const MOST_PADDING_BYTES = 48;

function checksumOf(text: string): string {
  const bytes = encodeUtf8(text);
  const checksum = new Checksum();
  const { block } = checksum;
  for (let from = 0; from < bytes.length; from += block.length) {
    const piece = bytes.subarray(from, from + block.length);
    block.set(piece);
    checksum.add(piece.length);
  }
  return checksum.toString();
}

function encodeState({ json, utcMs }: RememberedState): Uint8Array {
  const body = `${utcMs === undefined ? "-" : Math.floor(utcMs / 1000)} ${json}`;
  return encodeUtf8(`${FORMAT} ${checksumOf(body)} ${body}`);
}

function decodeState(line: string): RememberedState {
  const [format, checksum = "", seconds = ""] = line.split(" ", 3);
  const body = line.slice(format.length + checksum.length + 2).trimEnd();
  if (checksum !== checksumOf(body) || !(Number(format) >= FORMAT)) throw new Error("it is damaged");
  if (Number(format) > FORMAT)
    throw new Error(`it has format ${Number(format)}, which needs a newer firmware`);
  return {
    json: body.slice(seconds.length + 1),
    utcMs: seconds === "-" ? undefined : Number(seconds) * 1000,
  };
}

/** It never opens the saved show's files. A power cut at any moment leaves the old state or the new. */
export class RememberedStore implements StateStore {
  readonly #host: { readonly storage: Storage; readonly system: System };
  declare private wear?: WearBudget;
  /** The length of the file, if this object wrote it. */
  declare private fileBytes?: number;

  constructor(host: { readonly storage: Storage; readonly system: System }) {
    this.#host = host;
  }

  load(): RememberedState | undefined {
    const size = this.#host.storage.size(FILE);
    if (size === undefined) return undefined;
    // If the state is what crashes the start, the saved show must not be set aside for it.
    if (this.#host.system.failedStarts >= MOST_FAILED_STARTS) throw new Error("the last two starts crashed");
    const bytes = new Uint8Array(size > MOST_BYTES ? 0 : size);
    return decodeState(decodeText(bytes, 0, this.#host.storage.read(FILE, 0, bytes)));
  }

  store(state: RememberedState, nowMs: number): number {
    const { storage } = this.#host;
    const record = encodeState(state);
    const { fileBytes = Infinity } = this;
    const inPlace = storage.overwrite !== undefined && fileBytes - record.length <= MOST_PADDING_BYTES;
    const bytes = new Uint8Array(inPlace ? Math.max(fileBytes, record.length) : record.length);
    bytes.fill(SPACE, record.length).set(record);
    this.fileBytes = undefined;
    if (inPlace) storage.overwrite?.(FILE, bytes);
    else this.#replaceFile(bytes);
    this.fileBytes = bytes.length;
    return (this.wear ??= new WearBudget(storage.flashBytes ?? Infinity)).spend(bytes.length, inPlace, nowMs);
  }

  erase(): void {
    this.fileBytes = undefined;
    if (this.#host.storage.size(FILE) !== undefined) this.#host.storage.remove(FILE);
  }

  #replaceFile(bytes: Uint8Array): void {
    const { storage } = this.#host;
    const file = storage.create(TEMPORARY);
    try {
      file.write(bytes);
      file.close();
    } catch (error) {
      // A part of a file must not take room from the next `save`.
      storage.remove(TEMPORARY);
      throw error;
    }
    storage.rename(TEMPORARY, FILE);
  }
}
