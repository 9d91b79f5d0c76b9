/** The checksum of HyperHDR's AWA frames. It is in the kernel because it reads every byte of every frame. */
import { refuse } from "./refuse.js";

/** The checksum's state is four bytes, all 0 at the start: its three sums, and the count of bytes modulo 256. */
export const AWA_STATE_BYTES = 4;

/**
 * Adds `bytes[from..to)` to the checksum. The first two sums are Fletcher-16's. The third sums each byte XOR its
 * position. All are modulo 255.
 */
export function addAwaChecksum(state: Uint8Array, bytes: Uint8Array, from: number, to: number): void {
  if (state.length < AWA_STATE_BYTES || from < 0 || to > bytes.length) refuse();
  for (let at = from; at < to; at++) {
    state[0] = (state[0] + bytes[at]) % 255;
    state[1] = (state[1] + state[0]) % 255;
    state[2] = (state[2] + (bytes[at] ^ state[3]++)) % 255;
  }
}
