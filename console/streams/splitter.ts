/**
 * Sorts the port's bytes into frames, text and noise (docs/streams.md, "Frames, text and noise").
 *
 * Text passes at once while nothing suggests a stream. Anything else is held in doubt until the next header or
 * pause, and then passes or is dropped as a whole.
 */
import type { SerialPort } from "../ports.js";
import type { StreamSink } from "../terminal/interpreter.js";
import { CR, LF } from "../terminal/text.js";
import { FrameDecoder } from "./frame-decoder.js";
import { ADALIGHT, findHeader, frameSize } from "./headers.js";
import { Inbox, INBOX_BYTES } from "./inbox.js";
import { FILE_CONTROLS, HUMAN_CONTROLS, OddBytes, PLAIN_CONTROLS } from "./odd-bytes.js";
import { LOOK_MS, PAUSE_MS, Silence } from "./silence.js";

/** Where the text goes. */
export interface TextSink {
  /** Takes as much of `bytes[from..to)` as there is room for, and returns that count. */
  add(bytes: Uint8Array, from: number, to: number): number;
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

const CTRL_C = 0x03;
/** These two bound the work of one call. */
const TEXT_READ_BYTES = 512;
const STEPS_PER_CALL = 6;
/** How long after a frame all text is doubted. */
const STREAMING_MS = 1000;
/** With no stream about, text may have one odd byte in this many; only that byte's line is refused. */
const BYTES_PER_STRAY = 16;
/** A glitch or a stray key of up to this many bytes is not worth an error. */
const GLITCH_BYTES = 2;

export class Splitter {
  /** Whether the keys of the line editor count as text. */
  human = false;
  /** Whether a frame came within the last second. */
  streaming = false;
  readonly silence = new Silence();

  readonly #port: SerialPort;
  readonly #text: TextSink;
  readonly #inbox = new Inbox();
  readonly #odd = new OddBytes();
  readonly #decoder: FrameDecoder;
  #state = TEXT;
  #frameAtMs = 0;
  /** Bytes at the start of the inbox that are text, and wait for room. */
  #passed = 0;
  /** Bytes at the start of the inbox that hold no header. */
  #searched = 0;
  /** Text since the last pause or frame. */
  #burstBytes = 0;
  /** Whether the text so far stops within a line. */
  #lineOpen = false;
  /** Whether the doubted bytes follow an Adalight frame directly, and so may be more of its pixels. */
  #afterAdalight = false;
  /** Whether the frame's header came straight after dropped bytes. */
  #amidNoise = false;
  /** The length that levels would have if they came now: a torn frame's rest, or a sender's usual surplus. */
  #suspectBytes = 0;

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

  /** Reads and sorts. Returns the ms until the next call is due, unless room for text is what it waits for. */
  service(nowMs: number): number {
    const inbox = this.#inbox;
    const silence = this.silence;
    const limit = this.#state === TEXT && !this.streaming ? TEXT_READ_BYTES : INBOX_BYTES;
    // The port may hold more whenever it gave something, or could not be asked.
    const heard = this.#passed > 0 || inbox.fill(this.#port, limit) > 0 || inbox.end >= limit;
    if (this.streaming && ((nowMs - this.#frameAtMs) | 0) >= STREAMING_MS) this.streaming = false;
    silence.look(heard, nowMs);

    const paused = silence.ms >= PAUSE_MS;
    if (paused && this.#state === TEXT && inbox.end === inbox.start && this.#burstBytes === 0)
      return Infinity;
    for (let steps = 0; this.#step(paused, nowMs);) if (++steps === STEPS_PER_CALL) return 0;
    if (this.#passed > 0) return Infinity;
    if (heard) return 0;
    return paused ? Infinity : Math.min(LOOK_MS, PAUSE_MS - silence.ms);
  }

  /** Returns whether another step could get further. */
  #step(paused: boolean, nowMs: number): boolean {
    if (this.#passed > 0) return this.#handOver();
    if (this.#state === FRAME) return this.#followFrame(paused, nowMs);

    const inbox = this.#inbox;
    if (inbox.end === inbox.start && !paused) return false;
    const to = findHeader(inbox, inbox.start + this.#searched, inbox.end, paused);
    const size = to < inbox.end ? frameSize(inbox, to) : 0;
    this.#searched = to - inbox.start;

    if (this.#state === TEXT && to > inbox.start) {
      if (this.#isText(to, size > 0)) this.#pass(to);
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
    const decoder = this.#decoder;
    if (!decoder.advance(paused)) return false;
    // Noise can pass for the header of another protocol, but hardly for Adalight's with its checksum.
    if (decoder.good || decoder.protocol === ADALIGHT || !this.#amidNoise) {
      this.streaming = true;
      this.#frameAtMs = nowMs;
      if (paused) this.#suspectBytes = decoder.missing;
    }
    // A half line from before a stream is most likely the tail of a frame that was joined too late.
    if (decoder.good && this.#lineOpen) this.#dropLine(false);
    this.#state = decoder.good ? DOUBT : NOISE;
    this.#afterAdalight = decoder.good && decoder.protocol === ADALIGHT;
    return true;
  }

  #reachHeader(at: number, size: number): void {
    if (at === this.#inbox.start) this.#suspectBytes = 0;
    else if (this.#state === DOUBT && this.#endsLine(at) && this.#isClean(at)) return this.#pass(at);
    this.#amidNoise = this.#state === NOISE || at > this.#inbox.start;
    this.#drop(at, false);
    this.#decoder.begin(size);
    this.#state = FRAME;
  }

  #reachPause(): boolean {
    const { start, end } = this.#inbox;
    if (this.#state === DOUBT && end > start && this.#isTextAtPause(end)) {
      this.#pass(end);
      return true;
    }
    if (this.#state === NOISE) this.#drop(end, !this.streaming);
    else if (end > start) this.#drop(end, !this.streaming && this.#burstBytes + end - start > GLITCH_BYTES);
    else if (this.#lineOpen && this.#burstBytes > 0) this.#text.pause();
    this.#state = TEXT;
    this.#burstBytes = 0;
    this.#afterAdalight = false;
    this.#odd.reset();
    return false;
  }

  /** Settles bytes that have met neither a header nor a pause. */
  #makeRoom(to: number): boolean {
    if (this.#state === DOUBT && (this.streaming ? this.#isClean(to) : this.#hasFewStrays(to))) {
      this.#pass(to);
      this.#state = TEXT;
      this.streaming = false;
      return true;
    }
    this.#state = NOISE;
    this.#drop(to, false);
    return false;
  }

  #pass(to: number): void {
    this.#passed = to - this.#inbox.start;
    this.#burstBytes += this.#passed;
    this.#lineOpen = !this.#endsLine(to);
    this.#searched = this.#suspectBytes = 0;
  }

  #drop(to: number, report: boolean): void {
    const inbox = this.#inbox;
    if (report || (this.#lineOpen && this.#burstBytes > 0)) this.#dropLine(report);
    if (this.#afterAdalight) this.#suspectBytes = to - inbox.start;
    inbox.start = to;
    this.#searched = this.#burstBytes = 0;
    this.#afterAdalight = false;
  }

  #dropLine(report: boolean): void {
    this.#text.dropLine(report);
    this.#lineOpen = false;
  }

  /** Whether the bytes up to `to` can pass without waiting to see what follows. */
  #isText(to: number, beforeHeader: boolean): boolean {
    if (this.streaming || (beforeHeader && !this.#endsLine(to))) return false;
    const allowed = this.human ? HUMAN_CONTROLS : PLAIN_CONTROLS;
    return this.#odd.count(this.#inbox.bytes, this.#inbox.start, to, allowed, 1) === 0;
  }

  #isTextAtPause(to: number): boolean {
    if (this.#endsLine(to)) return this.streaming ? this.#isClean(to) : this.#hasFewStrays(to);
    // Someone may start to type just as a stream ends.
    const inbox = this.#inbox;
    const hasLineEnd = inbox.find(LF, inbox.start, to) < to || inbox.find(CR, inbox.start, to) < to;
    return this.streaming && !this.#afterAdalight && !hasLineEnd && this.#isClean(to);
  }

  /** The test for text next to a frame: nothing at all may hint at levels. */
  #isClean(to: number): boolean {
    const { bytes, start } = this.#inbox;
    if (to - start === this.#suspectBytes) return false;
    if (this.#afterAdalight && (bytes[start] === LF || bytes[start] === CR)) return false;
    this.#odd.reset();
    return this.#odd.count(bytes, bytes[start] === CTRL_C ? start + 1 : start, to, FILE_CONTROLS, 1) === 0;
  }

  #hasFewStrays(to: number): boolean {
    const { bytes, start } = this.#inbox;
    const most = Math.floor((to - start + Math.min(this.#burstBytes, TEXT_READ_BYTES)) / BYTES_PER_STRAY);
    this.#odd.reset();
    const count = this.#odd.count(bytes, start, to, FILE_CONTROLS, most + 1);
    return count <= most;
  }

  #endsLine(to: number): boolean {
    const last = this.#inbox.bytes[to - 1];
    return last === LF || last === CR || last === CTRL_C;
  }
}
