/** The answers of an Enttec DMX USB Pro, as far as senders need them to find one. */
import { ENTTEC, ENTTEC_END } from "./headers.js";

const LABEL_PARAMETERS = 3;
const LABEL_SERIAL_NUMBER = 10;

/**
 * Firmware 1.44, because from 2.4 on OLA expects RDM. Then the widget's usual break (9 × 10.67 µs), mark after
 * break (10.67 µs) and 40 frames a second.
 */
const PARAMETERS = Object.freeze([44, 1, 9, 1, 40]);

/** The message that answers a request. Other makers' labels get none, which is how OLA knows an Enttec. */
export function enttecReply(label: number, serialNumber: number): Uint8Array | undefined {
  if (label === LABEL_PARAMETERS) return message(label, PARAMETERS);
  if (label !== LABEL_SERIAL_NUMBER) return undefined;
  return message(label, [serialNumber, serialNumber >> 8, serialNumber >> 16, serialNumber >> 24]);
}

function message(label: number, data: readonly number[]): Uint8Array {
  return Uint8Array.of(ENTTEC, label, data.length, 0, ...data, ENTTEC_END);
}
