/** Finds a short list of edits that turns one frame into another (runner/kernel/clip-format.ts). */
import {
  EDIT_ADD,
  EDIT_COPY,
  EDIT_KEEP,
  EDIT_KIND_SHIFT,
  EDIT_SET,
  LONGEST_EDIT,
} from "../../runner/kernel/clip-format.js";

/** A copy reaches this far in either direction. */
const FARTHEST_COPY = 127;
/** Besides the places where the same three values occur: the next channel and the next colour LED, on both sides. */
const NEAR_DISTANCES = [-1, -3, 1, 3];
const HASH_BITS = 12;

function hashAt(values: Uint8Array, at: number, count: number): number {
  if (at + 3 > count) return 0;
  return (
    Math.imul((values[at] << 16) | (values[at + 1] << 8) | values[at + 2], 0x9e3779b1) >>> (32 - HASH_BITS)
  );
}

/**
 * It works back from the frame's end, and notes for each value the edit that makes the rest cheapest. It tries each
 * kind of edit at its longest only, which is nearly as good as trying every length.
 */
export class EditFinder {
  readonly #count: number;
  /** For each value: the bytes from there to the end, and the first of those edits. */
  readonly #cost: Int32Array;
  readonly #kind: Uint8Array;
  readonly #length: Uint8Array;
  readonly #distance: Int8Array;
  /** For each value: how far back the same three values last occurred in the frame, or 0. */
  readonly #repeat: Int8Array;
  readonly #placeOfHash = new Int32Array(1 << HASH_BITS);
  /** For each distance, as an unsigned byte: where a copy was last tried, and how long it could be. */
  readonly #copyAt = new Int32Array(256);
  readonly #copyLength = new Uint8Array(256);

  constructor(count: number) {
    this.#count = count;
    this.#cost = new Int32Array(count + 1);
    this.#kind = new Uint8Array(count + 1);
    this.#length = new Uint8Array(count + 1);
    this.#distance = new Int8Array(count + 1);
    this.#repeat = new Int8Array(count);
  }

  find(base: Uint8Array, frame: Uint8Array): Uint8Array {
    this.#findRepeats(frame);
    this.#copyAt.fill(-1);
    const count = this.#count;
    for (let at = count - 1, kept = 0, near = 0; at >= 0; at--) {
      const change = ((frame[at] - base[at]) << 24) >> 24;
      kept = change === 0 ? Math.min(kept + 1, LONGEST_EDIT) : 0;
      near = change >= -8 && change < 8 ? Math.min(near + 1, LONGEST_EDIT) : 0;
      this.#cost[at] = 0x7fffffff;
      if (kept > 0) this.#consider(at, EDIT_KEEP, kept, 1);
      // The base has the same three values that far ahead, as it does when a pattern moves.
      const later = this.#placeOfHash[hashAt(frame, at, count)] - at;
      this.#placeOfHash[hashAt(base, at, count)] = at;
      if (kept === LONGEST_EDIT || at + kept === count) continue;

      const setLength = this.#lengthened(at, EDIT_SET);
      this.#consider(at, EDIT_SET, setLength, 1 + setLength);
      if (near > 0) {
        this.#considerAdd(at, near);
        this.#considerAdd(at, Math.min(near, this.#lengthened(at, EDIT_ADD)));
      }
      for (let i = 0; i < NEAR_DISTANCES.length; i++) this.#considerCopy(at, NEAR_DISTANCES[i], base, frame);
      if (this.#repeat[at] < 0) this.#considerCopy(at, this.#repeat[at], base, frame);
      if (later > 0 && later <= FARTHEST_COPY) this.#considerCopy(at, later, base, frame);
    }
    return this.#write(base, frame);
  }

  #findRepeats(frame: Uint8Array): void {
    this.#placeOfHash.fill(-FARTHEST_COPY - 1);
    for (let at = 0; at < this.#count; at++) {
      const hash = hashAt(frame, at, this.#count);
      const distance = this.#placeOfHash[hash] - at;
      this.#repeat[at] = distance >= -FARTHEST_COPY ? distance : 0;
      this.#placeOfHash[hash] = at;
    }
  }

  /** The length of an edit of that kind from here, if it takes in the next value's edit where that is the same kind. */
  #lengthened(at: number, kind: number): number {
    return this.#kind[at + 1] === kind && this.#length[at + 1] < LONGEST_EDIT ? this.#length[at + 1] + 1 : 1;
  }

  #considerAdd(at: number, length: number): void {
    this.#consider(at, EDIT_ADD, length, 1 + ((length + 1) >> 1));
  }

  #considerCopy(at: number, distance: number, base: Uint8Array, frame: Uint8Array): void {
    const source = distance < 0 ? frame : base;
    if (at + distance < 0 || frame[at] !== source[at + distance]) return;
    const most = Math.min(LONGEST_EDIT, this.#count - Math.max(0, distance) - at);
    const key = distance & 255;
    let length = this.#copyAt[key] === at + 1 ? Math.min(most, this.#copyLength[key] + 1) : 0;
    while (length < most && frame[at + length] === source[at + length + distance]) length++;
    this.#copyAt[key] = at;
    this.#copyLength[key] = length;
    if (length > 1) this.#consider(at, EDIT_COPY, length, 2, distance);
  }

  #consider(at: number, kind: number, length: number, bytes: number, distance = 0): void {
    const cost = bytes + this.#cost[at + length];
    if (cost >= this.#cost[at]) return;
    this.#cost[at] = cost;
    this.#kind[at] = kind;
    this.#length[at] = length;
    this.#distance[at] = distance;
  }

  #write(base: Uint8Array, frame: Uint8Array): Uint8Array {
    const bytes = new Uint8Array(this.#cost[0]);
    for (let at = 0, size = 0; at < this.#count; at += this.#length[at]) {
      const kind = this.#kind[at];
      const length = this.#length[at];
      bytes[size++] = (kind << EDIT_KIND_SHIFT) | (length - 1);
      if (kind === EDIT_COPY) bytes[size++] = this.#distance[at];
      else if (kind === EDIT_SET) for (let i = 0; i < length; i++) bytes[size++] = frame[at + i];
      else if (kind === EDIT_ADD) {
        for (let i = 0; i < length; i++)
          bytes[size + (i >> 1)] |= ((frame[at + i] - base[at + i]) & 15) << (4 * (i & 1));
        size += (length + 1) >> 1;
      }
    }
    return bytes;
  }
}
