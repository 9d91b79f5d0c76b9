/** Follows one frame from its header to its end, where it lies in the inbox. */
import type { StreamSink } from "../terminal/interpreter.js";
import { LABEL_DMX } from "./enttec.js";
import {
  ADALIGHT,
  ADALIGHT_HEADER_BYTES,
  ENTTEC_END,
  findAdalight,
  frameSize,
  SHORT_HEADER_BYTES,
  TPM2,
  TPM2_END,
} from "./headers.js";
import { type Inbox, INBOX_BYTES } from "./inbox.js";

/** Values beyond this many in a frame are skipped. */
const MAX_STREAM_CHANNELS = 1536;
const DMX_CHANNELS = 512;
const USB_PACKET_BYTES = 64;
const KEPT_BYTES = ADALIGHT_HEADER_BYTES + MAX_STREAM_CHANNELS;

export class FrameDecoder {
  /** The first byte of the latest frame. */
  protocol = 0;
  /** Whether the latest frame ended as its header said. */
  good = false;
  /** How many bytes the latest frame lacked. */
  missing = 0;

  readonly #inbox: Inbox;
  readonly #sink: StreamSink;
  readonly #onRequest: (label: number) => void;
  /** The frame's size, less what was skipped. */
  #size = 0;
  #skipped = false;
  /** How far into the frame there is no further header. */
  #searched = 0;
  /** Whether this is a large frame like the good one before it. */
  #inStep = false;

  /** `onRequest` gets each Enttec message that is not DMX. */
  constructor(inbox: Inbox, sink: StreamSink, onRequest: (label: number) => void) {
    this.#inbox = inbox;
    this.#sink = sink;
    this.#onRequest = onRequest;
  }

  /** Starts on the header that is first in the inbox. */
  begin(size: number): void {
    this.#inStep = this.good && size === this.#size && size > 2 * USB_PACKET_BYTES && size <= KEPT_BYTES;
    this.protocol = this.#inbox.bytes[this.#inbox.start];
    this.#size = size;
    this.#skipped = false;
    this.#searched = 1;
  }

  /** Returns true once the frame is over, with the inbox moved on to where the next one could start. */
  advance(paused: boolean): boolean {
    const inbox = this.#inbox;
    const over = this.protocol === ADALIGHT ? this.#advanceAdalight(paused) : this.#advanceMarked(paused);
    if (!over && inbox.end - inbox.start === INBOX_BYTES) this.#skip();
    return over;
  }

  /** Adalight has no end mark, so only the next header or a pause shows that a frame is short. */
  #advanceAdalight(paused: boolean): boolean {
    const inbox = this.#inbox;
    const start = inbox.start;
    const due = start + this.#size;
    const arrived = due < inbox.end ? due : inbox.end;
    if (this.#inStep) {
      // Searching a payload costs a Pico 10 µs a byte. In a steady stream it is enough that the frame ends just
      // where the sender's write does, or where the next header starts. Only full packets mean that more is due.
      const held = inbox.end - start;
      if (held < this.#size && held % USB_PACKET_BYTES === 0 && !paused) return false;
      if (due === inbox.end || (due < inbox.end && frameSize(inbox, due) > 0)) this.#searched = this.#size;
      this.#inStep = false;
    }
    const end = findAdalight(inbox, start + this.#searched, arrived, paused);
    this.#searched = end - start;
    const cutShort = paused || (end < arrived && frameSize(inbox, end) > 0);
    if (end < due && !cutShort) return false;

    // Short by the same whole pixels twice running is a sender that counts wrongly, not a torn frame.
    const missing = due - end;
    const usable = missing === 0 || (missing === this.missing && missing % 3 === 0);
    this.good = missing === 0;
    this.missing = missing;
    inbox.start = end;
    if (usable) this.#deliver(start + ADALIGHT_HEADER_BYTES, end, MAX_STREAM_CHANNELS);
    return true;
  }

  #advanceMarked(paused: boolean): boolean {
    const inbox = this.#inbox;
    const start = inbox.start;
    const due = start + this.#size;
    if (inbox.end < due && !paused) return false;

    const bytes = inbox.bytes;
    this.missing = inbox.end < due ? due - inbox.end : 0;
    this.good = this.missing === 0 && bytes[due - 1] === (this.protocol === TPM2 ? TPM2_END : ENTTEC_END);
    if (!this.good) {
      // Good frames may lie in what was taken for this one's payload.
      inbox.start += this.#skipped ? KEPT_BYTES : 1;
      return true;
    }
    inbox.start = due;
    const data = start + SHORT_HEADER_BYTES;
    if (this.protocol === TPM2) this.#deliver(data, due - 1, MAX_STREAM_CHANNELS);
    else if (bytes[start + 1] !== LABEL_DMX) this.#onRequest(bytes[start + 1]);
    else if (bytes[data] === 0) this.#deliver(data + 1, due - 1, DMX_CHANNELS); // Start code 0 means levels.
    return true;
  }

  #deliver(from: number, to: number, limit: number): void {
    if (to > from) this.#sink.receive(this.#inbox.bytes, from, to - from > limit ? from + limit : to);
  }

  /** Makes room in a long frame, but keeps the last bytes, which may be the start of a header. */
  #skip(): void {
    const from = this.#inbox.start + KEPT_BYTES;
    const to = this.#inbox.end - ADALIGHT_HEADER_BYTES;
    this.#inbox.cut(from, to);
    this.#size -= to - from;
    this.#searched -= to - from;
    this.#skipped = true;
  }
}
