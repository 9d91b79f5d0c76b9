/**
 * Sorts the port's bytes into frames, text and noise (docs/streams.md, "Frames, text and noise").
 *
 * Text passes at once while nothing suggests a stream. Anything else is held in doubt until the next header or
 * pause, and then passes or is dropped as a whole.
 */
import type { SerialPort } from "../ports.js";
import type { StreamSink } from "../terminal/interpreter.js";
import { FrameDecoder } from "./frame-decoder.js";
import { ADALIGHT, findHeader, frameSize } from "./headers.js";
import { Inbox, INBOX_BYTES } from "./inbox.js";
import { Judge } from "./judge.js";
import { LOOK_MS, PAUSE_MS, Silence } from "./silence.js";

/** Where the text goes. */
export interface TextSink {
  /** Takes as much of `bytes[from..to)` as there is room for, and returns that count. */
  add(bytes: Uint8Array, from: number, to: number): number;
  /** Takes all of some ASCII that has no controls but tabs and line ends, or returns false and takes none. */
  addPlain(text: string): boolean;
  /** The text has paused. */
  pause(): void;
  /** The unfinished line was not text after all. With `report`, it gets an error. */
  dropLine(report: boolean): void;
}

// What the first bytes in the inbox are taken for.
const TEXT = 0;
const DOUBT = 1;
const NOISE = 2;
const FRAME = 3;

/** These three bound the work of one call. */
const TEXT_READ_BYTES = 256;
const SEARCH_BYTES = 128;
const STEPS_PER_CALL = 6;
/** How long after a frame all text is doubted. */
const STREAMING_MS = 1000;
/** A glitch or a stray key of up to this many bytes is not worth an error. */
const GLITCH_BYTES = 2;

export class Splitter {
  /** Whether there is nothing to do until more bytes come. */
  idle = false;
  readonly silence = new Silence();

  readonly #port: SerialPort;
  readonly #text: TextSink;
  readonly #inbox = new Inbox();
  readonly judge = new Judge(this.#inbox);
  readonly #decoder: FrameDecoder;
  #state = TEXT;
  #frameAtMs = 0;
  #stepsLeft = 0;
  /** Bytes at the start of the inbox that are text, and wait for room. */
  #passed = 0;
  /** Bytes at the start of the inbox that hold no header. */
  #searched = 0;
  /** Whether the text so far stops within a line. */
  #lineOpen = false;
  /** Whether the frame's header came straight after dropped bytes. */
  #amidNoise = false;

  /** `onRequest` gets each Enttec message that is not DMX. */
  constructor(port: SerialPort, text: TextSink, sink: StreamSink, onRequest: (label: number) => void) {
    this.#port = port;
    this.#text = text;
    this.#decoder = new FrameDecoder(this.#inbox, sink, onRequest);
  }

  /** Whether the port is left unread because text has nowhere to go. */
  get blocked(): boolean {
    return this.#passed > 0;
  }

  /** All that needs doing while `idle`. Returns whether bytes came, and so `service` is due. */
  poll(): boolean {
    const inbox = this.#inbox;
    inbox.end = this.#port.read(inbox.bytes, 0, TEXT_READ_BYTES);
    return inbox.end > 0;
  }

  /** Reads and sorts. Returns the ms until the next call is due, unless room for text is what it waits for. */
  service(nowMs: number): number {
    const judge = this.judge;
    const inbox = this.#inbox;
    const silence = this.silence;
    const limit = this.#state === TEXT ? TEXT_READ_BYTES : INBOX_BYTES;
    // The port may hold more whenever it gave something, or could not be asked.
    const polled = this.idle && inbox.end > 0;
    const heard = polled || this.#passed > 0 || inbox.fill(this.#port, limit) > 0 || inbox.end >= limit;
    if (judge.streaming && this.#streamIsOver(nowMs)) judge.streaming = false;
    silence.look(heard, nowMs);

    const paused = silence.ms >= PAUSE_MS;
    this.idle = false;
    if (heard && this.#passPlainLines()) return 0;
    for (this.#stepsLeft = STEPS_PER_CALL; this.#step(paused, nowMs);) if (--this.#stepsLeft <= 0) return 0;
    this.idle = paused && inbox.end === 0 && !judge.streaming;
    if (this.#passed > 0) return Infinity;
    if (heard) return 0;
    return paused ? Infinity : Math.min(LOOK_MS, PAUSE_MS - silence.ms);
  }

  /** Not while bytes are in doubt: they are judged by the rules under which they came. */
  #streamIsOver(nowMs: number): boolean {
    const inDoubt = this.#state === DOUBT && this.#passed === 0;
    return !inDoubt && ((nowMs - this.#frameAtMs) | 0) >= STREAMING_MS;
  }

  /** The usual command is decoded once here. The steps would do it three times, and come to the same end. */
  #passPlainLines(): boolean {
    const { judge } = this;
    const inbox = this.#inbox;
    const text = this.#state === TEXT && this.#passed === 0 ? judge.plainLines() : undefined;
    if (text === undefined || !this.#text.addPlain(text)) return false;
    judge.burstBytes += inbox.end - inbox.start;
    inbox.start = inbox.end;
    this.#lineOpen = false;
    this.#searched = judge.suspectBytes = 0;
    return true;
  }

  /** Returns whether another step could get further. */
  #step(paused: boolean, nowMs: number): boolean {
    if (this.#passed > 0) return this.#handOver();
    if (this.#state === FRAME) return this.#followFrame(paused, nowMs);

    const inbox = this.#inbox;
    if (inbox.end === inbox.start) return paused && this.#reachPause();
    const from = inbox.start + this.#searched;
    const stop = this.#state === TEXT || inbox.end - from < SEARCH_BYTES ? inbox.end : from + SEARCH_BYTES;
    const to = findHeader(inbox, from, stop, paused);
    const size = to < stop ? frameSize(inbox, to) : 0;
    this.#searched = to - inbox.start;
    if (to === stop && stop < inbox.end) {
      this.#stepsLeft = 0;
      return true;
    }

    if (this.#state === TEXT && to > inbox.start) {
      if (this.judge.isTextAtOnce(to, size > 0)) this.#pass(to);
      else this.#state = DOUBT;
    } else if (size > 0) this.#reachHeader(to, size);
    else if (paused) return this.#reachPause();
    else if (this.#state === NOISE || inbox.end - inbox.start === INBOX_BYTES) return this.#makeRoom(to);
    else return false;
    return true;
  }

  #handOver(): boolean {
    const inbox = this.#inbox;
    const count = this.#text.add(inbox.bytes, inbox.start, inbox.start + this.#passed);
    inbox.start += count;
    this.#passed -= count;
    return this.#passed === 0;
  }

  #followFrame(paused: boolean, nowMs: number): boolean {
    const judge = this.judge;
    const decoder = this.#decoder;
    if (!decoder.advance(paused)) return false;
    // Noise can pass for the header of another protocol, but hardly for Adalight's with its checksum.
    if (decoder.good || decoder.protocol === ADALIGHT || !this.#amidNoise) {
      judge.streaming = true;
      this.#frameAtMs = nowMs;
      if (paused) judge.suspectBytes = decoder.missing;
    }
    // A half line from before a stream is most likely the tail of a frame that was joined too late.
    if (decoder.good && this.#lineOpen) this.#dropLine(false);
    this.#state = decoder.good ? DOUBT : NOISE;
    judge.afterAdalight = decoder.good && decoder.protocol === ADALIGHT;
    return true;
  }

  #reachHeader(at: number, size: number): void {
    if (at === this.#inbox.start) this.judge.suspectBytes = 0;
    else if (this.#state === DOUBT && this.judge.isTextBeforeHeader(at)) return this.#pass(at);
    this.#amidNoise = this.#state === NOISE || at > this.#inbox.start;
    this.#drop(at, false);
    this.#decoder.begin(size);
    this.#state = FRAME;
  }

  #reachPause(): boolean {
    const judge = this.judge;
    const { start, end } = this.#inbox;
    if (this.#state === DOUBT && end > start && judge.isTextAtPause(end)) {
      this.#pass(end);
      return true;
    }
    if (this.#state === NOISE) this.#drop(end, !judge.streaming);
    else if (end > start) this.#drop(end, !judge.streaming && judge.burstBytes + end - start > GLITCH_BYTES);
    else if (this.#lineOpen && judge.burstBytes > 0) this.#text.pause();
    this.#state = TEXT;
    judge.forget();
    return false;
  }

  /** Settles bytes that have met neither a header nor a pause. */
  #makeRoom(to: number): boolean {
    if (this.#state === DOUBT && this.judge.isLongText(to)) {
      this.#pass(to);
      this.#state = TEXT;
      this.judge.streaming = false;
      return true;
    }
    this.#state = NOISE;
    this.#drop(to, false);
    return false;
  }

  #pass(to: number): void {
    this.#passed = to - this.#inbox.start;
    this.judge.burstBytes += this.#passed;
    this.#lineOpen = !this.judge.endsLine(to);
    this.#searched = this.judge.suspectBytes = 0;
  }

  #drop(to: number, report: boolean): void {
    const judge = this.judge;
    const inbox = this.#inbox;
    if (report || (this.#lineOpen && judge.burstBytes > 0)) this.#dropLine(report);
    if (judge.afterAdalight) judge.suspectBytes = to - inbox.start;
    inbox.start = to;
    this.#searched = judge.burstBytes = 0;
    judge.afterAdalight = false;
  }

  #dropLine(report: boolean): void {
    this.#text.dropLine(report);
    this.#lineOpen = false;
  }
}
