/** Frames as senders build them. */
import { type Bytes, bytes } from "../terminal/bench.js";

export function adalight(payload: Bytes, pixels = bytes(payload).length / 3) {
  const [high, low] = [(pixels - 1) >> 8, (pixels - 1) & 0xff];
  return bytes("Ada", [high, low, high ^ low ^ 0x55], payload);
}

/** HyperHDR's frame. The sums are written from their definitions, and not byte by byte as the firmware has them. */
export function awa(payload: Bytes, pixels = bytes(payload).length / 3, calibration: number[] = []) {
  const data = [...bytes(payload, calibration)];
  const sum = (term: (byte: number, at: number) => number) =>
    data.reduce((total, byte, at) => total + term(byte, at), 0) % 255;
  const third = sum((byte, at) => byte ^ (at % 256));
  return bytes(calibration.length > 0 ? "AwA" : "Awa", adalight(data, pixels).subarray(3), [
    sum((byte) => byte),
    sum((byte, at) => byte * (data.length - at)),
    third === 0x41 ? 0xaa : third,
  ]);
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
  AWA: (levels: Bytes, count?: number) => awa(levels, count && count / 3),
  TPM2: tpm2,
  Enttec: dmx,
};

export const ramp = (length: number, first = 0) =>
  Array.from({ length }, (_, index) => (first + index) & 0xff);
