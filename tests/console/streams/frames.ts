/** Frames as senders build them. */
import { type Bytes, bytes } from "../terminal/bench.js";

export function adalight(payload: Bytes, pixels = bytes(payload).length / 3) {
  const [high, low] = [(pixels - 1) >> 8, (pixels - 1) & 0xff];
  return bytes("Ada", [high, low, high ^ low ^ 0x55], payload);
}

export function tpm2(payload: Bytes, count = bytes(payload).length) {
  return bytes([0xc9, 0xda, count >> 8, count & 0xff], payload, [0x36]);
}

export function enttec(label: number, data: Bytes, count = bytes(data).length) {
  return bytes([0x7e, label, count & 0xff, count >> 8], data, [0xe7]);
}

export const dmx = (levels: Bytes, count = bytes(levels).length) => enttec(6, bytes([0], levels), count + 1);

/** Each takes the levels and, to make it wrong, a count of channels that is a multiple of 3. */
export const PROTOCOLS = {
  Adalight: (levels: Bytes, count?: number) => adalight(levels, count && count / 3),
  TPM2: tpm2,
  Enttec: dmx,
};

export const ramp = (length: number, first = 0) =>
  Array.from({ length }, (_, index) => (first + index) & 0xff);
