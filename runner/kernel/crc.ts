/** The CRC-32 of zlib and PNG. It is in the kernel because it reads every byte of a stored clip. */
import { refuse } from "./refuse.js";

/** The remainder of each four bits. A table for whole bytes would take a kilobyte of the flash cache. */
const REMAINDERS: readonly number[] = Object.freeze(
  Array.from({ length: 16 }, (_, bits) => {
    for (let i = 0; i < 4; i++) bits = bits & 1 ? (bits >>> 1) ^ 0xedb88320 : bits >>> 1;
    return bits;
  }),
);

/** Adds `bytes[from..to)` to the checksum in `crc[0]`, which starts as 0. */
export function addCrc32(crc: Int32Array, bytes: Uint8Array, from: number, to: number): void {
  if (crc.length < 1 || from < 0 || to > bytes.length) refuse();
  let sum = ~crc[0];
  for (let at = from; at < to; at++) {
    sum ^= bytes[at];
    sum = (sum >>> 4) ^ REMAINDERS[sum & 15];
    sum = (sum >>> 4) ^ REMAINDERS[sum & 15];
  }
  crc[0] = ~sum;
}
