/**
 * Sorts the port's bytes into frames, text and noise (docs/streams.md, "Frames, text and noise").
 *
 * Text is accepted at once while nothing suggests a stream. Anything else stays undecided until the next header
 * or pause, and is then accepted or dropped as a whole.
 */
import type { Kernel } from "../../runner/index.js";
import { CR, NUL } from "../encoding.js";
import type { SerialPort } from "../ports.js";
import { FrameDecoder } from "./frame-decoder.js";
import { ADALIGHT, AWA, findHeader, frameSize } from "./headers.js";
import { Inbox, INBOX_BYTES } from "./inbox.js";
import { TextClassifier } from "./text-classifier.js";
import { SILENCE_POLL_MS, PAUSE_MS, SilenceTimer } from "./silence.js";
import type { StreamSink, TextSink } from "./sinks.js";

// What the first bytes in the inbox are taken for.
const TEXT = 0;
const UNDECIDED = 1;
const NOISE = 2;
const FRAME = 3;

/** These three bound the work of one call. */
const TEXT_READ_BYTES = 256;
const SEARCH_BYTES = 128;
const STEPS_PER_CALL = 6;
/** For this long after a frame, no text is accepted until a header or a pause follows it. */
const STREAMING_MS = 1000;
/** A glitch or a stray key of up to this many bytes is not worth an error. */
const GLITCH_BYTES = 2;

export class StreamDemuxer {
  /** Whether there is nothing to do until more bytes come. */
  idle = false;
  readonly silence = new SilenceTimer();

  readonly #port: SerialPort;
  readonly #text: TextSink;
  readonly #inbox = new Inbox();
  readonly classifier = new TextClassifier(this.#inbox);
  readonly #decoder: FrameDecoder;
  #state = TEXT;
  #frameAtMs = 0;
  #stepsLeft = 0;
  /** Bytes at the start of the inbox that are text, and wait for room. */
  #acceptedBytes = 0;
  /** Bytes at the start of the inbox that hold no header. */
  #searchedBytes = 0;
  /** Whether the text so far stops within a line. */
  #lineOpen = false;
  /** Whether the latest byte was a CR of text. The NUL that Telnet sends after it may come in a later read. */
  #afterCr = false;
  /** Whether the frame's header came straight after dropped bytes. */
  #headerFollowedNoise = false;

  /** `onRequest` gets each Enttec message that is not DMX. */
  constructor(
    port: SerialPort,
    text: TextSink,
    sink: StreamSink,
    kernel: Kernel,
    onRequest: (label: number) => void,
  ) {
    this.#port = port;
    this.#text = text;
    this.#decoder = new FrameDecoder(this.#inbox, sink, kernel, onRequest);
  }

  /** Whether the port is left unread because text has nowhere to go. */
  get blocked(): boolean {
    return this.#acceptedBytes > 0;
  }

  /** Reads the port, which is all there is to do while `idle`. Returns true if bytes came and `service` is due. */
  poll(): boolean {
    const inbox = this.#inbox;
    inbox.end = this.#port.read(inbox.bytes, 0, TEXT_READ_BYTES);
    return inbox.end > 0;
  }

  /** Reads and sorts. Returns the ms until the next call is due, unless room for text is what it waits for. */
  service(nowMs: number): number {
    const classifier = this.classifier;
    const inbox = this.#inbox;
    const silence = this.silence;
    const limit = this.#state === TEXT ? TEXT_READ_BYTES : INBOX_BYTES;
    // The port may hold more whenever it gave something, or could not be asked.
    const polled = this.idle && inbox.end > 0;
    const received =
      polled || this.#acceptedBytes > 0 || inbox.fill(this.#port, limit) > 0 || inbox.end >= limit;
    if (classifier.streaming && this.#streamIsOver(nowMs)) classifier.streaming = false;
    silence.update(received, nowMs);

    const paused = silence.ms >= PAUSE_MS;
    this.idle = false;
    if (received && this.#acceptPlainLines()) return 0;
    for (this.#stepsLeft = STEPS_PER_CALL; this.#step(paused, nowMs);) if (--this.#stepsLeft <= 0) return 0;
    this.idle = paused && inbox.end === 0 && !classifier.streaming;
    if (this.#acceptedBytes > 0) return Infinity;
    if (received) return 0;
    return paused ? Infinity : Math.min(SILENCE_POLL_MS, PAUSE_MS - silence.ms);
  }

  /** A stream does not end while bytes are undecided, because they must be classified by the rules for a stream. */
  #streamIsOver(nowMs: number): boolean {
    const undecided = this.#state === UNDECIDED && this.#acceptedBytes === 0;
    return !undecided && ((nowMs - this.#frameAtMs) | 0) >= STREAMING_MS;
  }

  /** A short cut for the usual command. It decodes the bytes once, where `#step` would decode them three times. */
  #acceptPlainLines(): boolean {
    const { classifier } = this;
    const inbox = this.#inbox;
    const text = this.#state === TEXT && this.#acceptedBytes === 0 ? classifier.plainLines() : undefined;
    if (text === undefined || !this.#text.addPlain(text)) return false;
    classifier.burstBytes += inbox.end - inbox.start;
    this.#afterCr = inbox.bytes[inbox.end - 1] === CR;
    inbox.start = inbox.end;
    this.#lineOpen = false;
    this.#searchedBytes = classifier.suspectLength = 0;
    return true;
  }

  /** Returns whether another step could get further. */
  #step(paused: boolean, nowMs: number): boolean {
    if (this.#acceptedBytes > 0) return this.#deliverText();
    if (this.#state === FRAME) return this.#followFrame(paused, nowMs);

    const inbox = this.#inbox;
    if (inbox.end === inbox.start) return paused && this.#reachPause();
    if (this.#afterCr) return this.#skipNul();
    const from = inbox.start + this.#searchedBytes;
    const stop = this.#state === TEXT || inbox.end - from < SEARCH_BYTES ? inbox.end : from + SEARCH_BYTES;
    const to = findHeader(inbox, from, stop, paused);
    const size = to < stop ? frameSize(inbox, to) : 0;
    this.#searchedBytes = to - inbox.start;
    if (to === stop && stop < inbox.end) {
      this.#stepsLeft = 0;
      return true;
    }

    if (this.#state === TEXT && to > inbox.start) {
      if (this.classifier.isTextAtOnce(to, size > 0)) this.#acceptText(to);
      else this.#state = UNDECIDED;
    } else if (size > 0) this.#reachHeader(to, size);
    else if (paused) return this.#reachPause();
    else if (this.#state === NOISE || inbox.end - inbox.start === INBOX_BYTES) return this.#makeRoom(to);
    else return false;
    return true;
  }

  #skipNul(): boolean {
    if (this.#inbox.bytes[this.#inbox.start] === NUL) this.#inbox.start++;
    this.#afterCr = false;
    return true;
  }

  #deliverText(): boolean {
    const inbox = this.#inbox;
    const count = this.#text.add(inbox.bytes, inbox.start, inbox.start + this.#acceptedBytes);
    inbox.start += count;
    this.#acceptedBytes -= count;
    return this.#acceptedBytes === 0;
  }

  #followFrame(paused: boolean, nowMs: number): boolean {
    const classifier = this.classifier;
    const decoder = this.#decoder;
    if (!decoder.advance(paused)) return false;
    // Noise can pass for the header of another protocol, but hardly for Adalight's or AWA's with its checksum.
    if (
      decoder.valid ||
      decoder.protocol === ADALIGHT ||
      decoder.protocol === AWA ||
      !this.#headerFollowedNoise
    ) {
      classifier.streaming = true;
      this.#frameAtMs = nowMs;
      if (paused) classifier.suspectLength = decoder.missingBytes;
    }
    // A half line from before a stream is most likely the tail of a frame that was joined too late.
    if (decoder.valid && this.#lineOpen) this.#dropLine(false);
    this.#state = decoder.valid ? UNDECIDED : NOISE;
    classifier.afterAdalight = decoder.valid && decoder.protocol === ADALIGHT;
    return true;
  }

  #reachHeader(at: number, size: number): void {
    if (at === this.#inbox.start) this.classifier.suspectLength = 0;
    else if (this.#state === UNDECIDED && this.classifier.isTextBeforeHeader(at)) return this.#acceptText(at);
    this.#headerFollowedNoise = this.#state === NOISE || at > this.#inbox.start;
    this.#drop(at, false);
    this.#decoder.begin(size);
    this.#state = FRAME;
  }

  #reachPause(): boolean {
    const classifier = this.classifier;
    const { start, end } = this.#inbox;
    if (this.#state === UNDECIDED && end > start && classifier.isTextAtPause(end)) {
      this.#acceptText(end);
      return true;
    }
    if (this.#state === NOISE) this.#drop(end, !classifier.streaming);
    else if (end > start)
      this.#drop(end, !classifier.streaming && classifier.burstBytes + end - start > GLITCH_BYTES);
    else if (this.#lineOpen && classifier.burstBytes > 0) this.#text.pause();
    this.#state = TEXT;
    classifier.resetAfterPause();
    return false;
  }

  /** Accepts or drops bytes that have met neither a header nor a pause, so that the inbox has room again. */
  #makeRoom(to: number): boolean {
    if (this.#state === UNDECIDED && this.classifier.isLongText(to)) {
      this.#acceptText(to);
      this.#state = TEXT;
      this.classifier.streaming = false;
      return true;
    }
    this.#state = NOISE;
    this.#drop(to, false);
    return false;
  }

  #acceptText(to: number): void {
    this.#acceptedBytes = to - this.#inbox.start;
    this.classifier.burstBytes += this.#acceptedBytes;
    this.#lineOpen = !this.classifier.endsLine(to);
    this.#afterCr = this.#inbox.bytes[to - 1] === CR;
    this.#searchedBytes = this.classifier.suspectLength = 0;
  }

  #drop(to: number, report: boolean): void {
    const classifier = this.classifier;
    const inbox = this.#inbox;
    if (report || (this.#lineOpen && classifier.burstBytes > 0)) this.#dropLine(report);
    if (classifier.afterAdalight) classifier.suspectLength = to - inbox.start;
    inbox.start = to;
    this.#searchedBytes = classifier.burstBytes = 0;
    classifier.afterAdalight = false;
  }

  #dropLine(report: boolean): void {
    this.#text.dropLine(report);
    this.#lineOpen = false;
  }
}
