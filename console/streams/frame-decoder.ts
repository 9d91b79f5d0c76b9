/** Follows one frame from its header to its end, where it lies in the inbox. */
import type { Kernel } from "../../runner/index.js";
import { AwaChecksum } from "./awa-checksum.js";
import {
  ADALIGHT,
  ADALIGHT_HEADER_BYTES,
  AWA,
  AWA_CHECKSUM_BYTES,
  awaTrailerBytes,
  ENTTEC_END,
  ENTTEC_LABEL_DMX,
  findAdalight,
  frameSize,
  protocolAt,
  SHORT_HEADER_BYTES,
  TPM2,
  TPM2_END,
} from "./headers.js";
import { type Inbox, INBOX_BYTES } from "./inbox.js";
import type { StreamSink } from "./sinks.js";

/** Values beyond this many in a frame are skipped. */
const MAX_STREAM_CHANNELS = 1536;
const USB_PACKET_BYTES = 64;
const KEPT_BYTES = ADALIGHT_HEADER_BYTES + MAX_STREAM_CHANNELS;

export class FrameDecoder {
  /** The protocol of the latest frame. */
  protocol = 0;
  /** Whether the latest frame ended where its header said, and had the right end mark or checksum. */
  valid = false;
  /** How many bytes the latest frame lacked. */
  missingBytes = 0;

  readonly #inbox: Inbox;
  readonly #sink: StreamSink;
  readonly #onRequest: (label: number) => void;
  readonly #checksum: AwaChecksum;
  /** How far into an AWA frame the checksum has got. */
  #summedBytes = 0;
  /** The frame's size, less what was skipped. */
  #size = 0;
  #skipped = false;
  /** How far into the frame there is no further header. */
  #searchedBytes = 0;
  /** Whether this is a large frame of the same size as the valid one before it. */
  #sameAsLast = false;

  /** `onRequest` gets each Enttec message that is not DMX. */
  constructor(inbox: Inbox, sink: StreamSink, kernel: Kernel, onRequest: (label: number) => void) {
    this.#inbox = inbox;
    this.#sink = sink;
    this.#checksum = new AwaChecksum(kernel);
    this.#onRequest = onRequest;
  }

  /** Starts on the header that is first in the inbox. */
  begin(size: number): void {
    this.#sameAsLast = this.valid && size === this.#size && size > 2 * USB_PACKET_BYTES && size <= KEPT_BYTES;
    this.protocol = protocolAt(this.#inbox.bytes, this.#inbox.start);
    this.#size = size;
    this.#skipped = false;
    this.#searchedBytes = 1;
    if (this.protocol !== AWA) return;
    this.#checksum.reset();
    this.#summedBytes = ADALIGHT_HEADER_BYTES;
  }

  /** Returns true once the frame is over, with the inbox moved on to where the next one could start. */
  advance(paused: boolean): boolean {
    const inbox = this.#inbox;
    const over = this.protocol === ADALIGHT ? this.advanceAdalight(paused) : this.advanceToTrailer(paused);
    if (!over && inbox.end - inbox.start === INBOX_BYTES) this.skip();
    return over;
  }

  /** Adalight has no end mark, so only the next header or a pause shows that a frame is short. */
  private advanceAdalight(paused: boolean): boolean {
    const inbox = this.#inbox;
    const start = inbox.start;
    const frameEnd = start + this.#size;
    const arrived = frameEnd < inbox.end ? frameEnd : inbox.end;
    if (this.#sameAsLast) {
      // Searching a payload costs a Pico 10 µs a byte. In a steady stream it is enough that the frame ends just
      // where the sender's write does, or where the next header starts. Only full packets mean that more is due.
      const held = inbox.end - start;
      if (held < this.#size && held % USB_PACKET_BYTES === 0 && !paused) return false;
      if (frameEnd === inbox.end || (frameEnd < inbox.end && frameSize(inbox, frameEnd) > 0))
        this.#searchedBytes = this.#size;
      this.#sameAsLast = false;
    }
    const end = findAdalight(inbox, start + this.#searchedBytes, arrived, paused);
    this.#searchedBytes = end - start;
    const cutShort = paused || (end < arrived && frameSize(inbox, end) > 0);
    if (end < frameEnd && !cutShort) return false;

    // Two frames in a row that lack the same whole pixels come from a sender that counts wrongly, and are shown.
    const missingBytes = frameEnd - end;
    const usable = missingBytes === 0 || (missingBytes === this.missingBytes && missingBytes % 3 === 0);
    this.valid = missingBytes === 0;
    this.missingBytes = missingBytes;
    inbox.start = end;
    if (usable) this.deliver(start + ADALIGHT_HEADER_BYTES, end);
    return true;
  }

  /** TPM2 and Enttec frames end in a fixed byte, and AWA frames in a checksum. */
  private advanceToTrailer(paused: boolean): boolean {
    const inbox = this.#inbox;
    const start = inbox.start;
    const frameEnd = start + this.#size;
    if (inbox.end < frameEnd && !paused) return false;

    const bytes = inbox.bytes;
    this.missingBytes = inbox.end < frameEnd ? frameEnd - inbox.end : 0;
    this.valid = this.missingBytes === 0 && this.hasValidTrailer(frameEnd);
    if (!this.valid) {
      // Valid frames may lie in what was taken for this one's payload.
      inbox.start += this.#skipped ? KEPT_BYTES : 1;
      return true;
    }
    inbox.start = frameEnd;
    const data = start + SHORT_HEADER_BYTES;
    if (this.protocol === AWA)
      this.deliver(start + ADALIGHT_HEADER_BYTES, frameEnd - awaTrailerBytes(bytes, start));
    else if (this.protocol === TPM2) this.deliver(data, frameEnd - 1);
    else if (bytes[start + 1] !== ENTTEC_LABEL_DMX) this.#onRequest(bytes[start + 1]);
    else if (bytes[data] === 0) this.deliver(data + 1, frameEnd - 1); // Start code 0 means levels.
    return true;
  }

  private hasValidTrailer(frameEnd: number): boolean {
    const { bytes } = this.#inbox;
    if (this.protocol !== AWA)
      return bytes[frameEnd - 1] === (this.protocol === TPM2 ? TPM2_END : ENTTEC_END);
    this.sumUpTo(frameEnd - AWA_CHECKSUM_BYTES);
    return this.#checksum.matches(bytes, frameEnd - AWA_CHECKSUM_BYTES);
  }

  private sumUpTo(to: number): void {
    this.#checksum.add(this.#inbox.bytes, this.#inbox.start + this.#summedBytes, to);
  }

  private deliver(from: number, to: number): void {
    if (to - from > MAX_STREAM_CHANNELS) to = from + MAX_STREAM_CHANNELS;
    if (to > from) this.#sink.receive(this.#inbox.bytes, from, to);
  }

  /** Makes room in a long frame, but keeps the last bytes, which may be the start of a header. */
  private skip(): void {
    const from = this.#inbox.start + KEPT_BYTES;
    const to = this.#inbox.end - ADALIGHT_HEADER_BYTES;
    if (this.protocol === AWA) this.sumUpTo(to);
    this.#summedBytes = KEPT_BYTES;
    this.#inbox.cut(from, to);
    this.#size -= to - from;
    this.#searchedBytes -= to - from;
    this.#skipped = true;
  }
}
