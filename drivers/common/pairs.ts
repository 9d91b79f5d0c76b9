/** Output-mode and error registers have a pair of bits for each of four channels. */

/** Turns the low four bits into the low bit of four pairs. */
export function toPairs(bits: number): number {
  return (bits & 1) | ((bits & 2) << 1) | ((bits & 4) << 2) | ((bits & 8) << 3);
}

/** Gathers the low bit of each of a byte's four pairs. */
export function fromPairs(byte: number): number {
  return (byte & 1) | ((byte >> 1) & 2) | ((byte >> 2) & 4) | ((byte >> 3) & 8);
}
