/** The byte side of the console: lines and stream frames in, replies and events out (docs/console.md). */
import { type Kernel, typescriptKernel } from "../../runner/index.js";
import type { SerialPort } from "../ports.js";
import { enttecReply } from "../streams/enttec.js";
import { SILENCE_POLL_MS } from "../streams/silence.js";
import type { StreamSink } from "../streams/sinks.js";
import { StreamDemuxer } from "../streams/demuxer.js";
import { replaceControls } from "./characters.js";
import type { Interpreter } from "./interpreter.js";
import { LineReader } from "./line-reader.js";
import { Outbox } from "./outbox.js";
import { PartialLine } from "./partial-line.js";
import { TypeAhead } from "./type-ahead.js";

export interface TerminalOptions {
  port: SerialPort;
  interpreter: Interpreter;
  sink: StreamSink;
  /** 32 bits by which Enttec senders tell boards apart. */
  serialNumber?: number;
  /** Computes the checksums of frames. A board needs its C kernel for that. */
  kernel?: Kernel;
}

/** With this much output queued, no line is taken. */
const CONGESTED_BYTES = 1024;
/** With this much queued, output that nobody asked for is dropped. */
const FULL_BYTES = 3072;
/** A port that takes nothing for this long has no reader, and lines run although their replies are lost. */
const NO_READER_MS = 30_000;
/** How soon to offer output again: to a port that is taking it, and to one that has stalled. */
const RETRY_MS = 2;
const STALLED_RETRY_MS = 100;
const GREETING_PERIOD_MS = 1000;

/** The commonest reply is encoded once. */
const PLAIN_OK = Uint8Array.from("ok\n", (character) => character.charCodeAt(0));
const HUMAN_OK = Uint8Array.from("ok\r\n", (character) => character.charCodeAt(0));

export class Terminal {
  readonly #interpreter: Interpreter;
  readonly #sink: StreamSink;
  readonly #serialNumber: number;
  readonly #input = new TypeAhead();
  readonly #outbox: Outbox;
  readonly #demuxer: StreamDemuxer;
  readonly #reader: LineReader;
  /** Whether there is nothing to do until there is new input or output. */
  #idle = false;
  /** Whether the current call of `service` has sent a line. */
  #sent = false;
  #noReader = false;
  #lostEvents = 0;
  #lostReplies = 0;
  #greetedAtMs: number | undefined;
  #partialLine: PartialLine | undefined;

  constructor({ port, interpreter, sink, serialNumber = 1, kernel = typescriptKernel }: TerminalOptions) {
    this.#interpreter = interpreter;
    this.#sink = sink;
    this.#serialNumber = serialNumber;
    this.#outbox = new Outbox(port);
    this.#demuxer = new StreamDemuxer(port, this.#input, sink, kernel, (label) => this.#answerEnttec(label));
    this.#reader = new LineReader(this.#input, interpreter, (echo) => {
      if (!this.#noReader) this.#outbox.addText(echo);
    });
    this.human = port.human;
  }

  /** Whether there is echo, editing and a prompt. */
  get human(): boolean {
    return this.#reader.human;
  }

  set human(human: boolean) {
    this.#idle = false;
    this.#reader.hide();
    this.#reader.human = this.#demuxer.classifier.human = this.#input.human = human;
  }

  /** True while much output is queued. Long replies should pause, and no line is taken. */
  get congested(): boolean {
    return this.#outbox.size >= CONGESTED_BYTES && !this.#noReader;
  }

  /**
   * Sends one line of a reply, or the last part of the line that `printPart` began. Call `service` soon after,
   * for what the port left and for the prompt.
   */
  print(line: string): void {
    if (this.#partialLine) {
      this.printPart(line);
      this.endLine();
    } else if (this.#noReader) this.#lostReplies++;
    else this.#send(line);
  }

  /** Ends a reply with `ok`, or with an error's message. */
  printClosing(error: string | undefined): void {
    if (this.#partialLine) this.endLine();
    if (error !== undefined || this.#noReader)
      return this.print(error === undefined ? "ok" : `error: ${error}`);
    this.#sent = true;
    this.#idle = false;
    const reader = this.#reader;
    if (reader.human) reader.hide();
    this.#outbox.send(reader.human ? HUMAN_OK : PLAIN_OK);
  }

  /**
   * Sends part of a reply line, which the next `print` ends. No other output is sent until then. Parts hold whole
   * characters, and the caller waits while `congested`: a line that overfills the outbox is cut short, and counted
   * as lost.
   */
  printPart(text: string): void {
    const line = (this.#partialLine ??= new PartialLine());
    this.#idle = false;
    if (this.#noReader || this.#outbox.size >= FULL_BYTES) line.truncated = true;
    if (line.truncated) return;
    line.open = true;
    this.#reader.hide();
    this.#outbox.addText(replaceControls(text));
    this.#outbox.flush();
  }

  /** Ends the line that `printPart` began, if there is one, and sends the output that waited for it. */
  endLine(): void {
    const line = this.#partialLine;
    if (!line) return;
    this.#partialLine = undefined;
    this.#idle = false;
    if (line.open) this.#send("");
    if (line.truncated) this.#lostReplies++;
    for (const event of line.heldEvents) this.#sendEvent(event);
    if (line.lostEvents > 0) this.event(`events lost during a long reply: ${line.lostEvents}`);
    if (line.enttecLabel !== undefined) this.#answerEnttec(line.enttecLabel);
  }

  /** Sends `event: text`, above any half-typed line. Call `service` soon after, as for `print`. */
  event(text: string): void {
    if (this.#partialLine) this.#partialLine.holdEvent("event: " + text);
    else this.#sendEvent("event: " + text);
  }

  /**
   * Reads, runs at most one line, and sends. Returns the ms until the next call is due, or Infinity. A call is
   * also due when the port becomes readable or the interpreter ready.
   */
  service(nowMs: number): number {
    // Lines that are waiting already are run without a look at the port between them.
    if (this.#input.text !== "" && this.#takesLines() && this.#reader.readWholeLines()) return 0;
    if (this.#idle && !this.#sink.greeting && !this.#demuxer.poll()) return Infinity;
    const dueMs = this.#work(nowMs);
    const hasWork =
      this.#reader.needsRedraw || this.#input.text !== "" || this.#lostEvents + this.#lostReplies > 0;
    this.#idle = dueMs === Infinity && this.#demuxer.idle && !hasWork;
    return dueMs;
  }

  #work(nowMs: number): number {
    const outbox = this.#outbox;
    let dueMs = this.#demuxer.service(nowMs);
    if (outbox.size > 0 || this.#noReader) this.#watchOutput(nowMs);
    this.#sent = false;
    if (this.#input.text !== "" && this.#readLine()) dueMs = 0;
    if (this.#lostEvents + this.#lostReplies > 0) this.#reportLosses();
    if (this.#sink.greeting) dueMs = Math.min(dueMs, this.#greet(nowMs));
    // The next prompt waits for a call of its own, so that a frame can show the line's work first.
    if (this.#sent && this.human) dueMs = 0;
    else if (this.#reader.needsRedraw && this.#takesLines()) this.#reader.draw(this.#isSettled());
    if (outbox.size === 0) return dueMs;

    const wasCongested = this.congested;
    outbox.flush();
    if (wasCongested && !this.congested) return 0;
    if (outbox.size === 0) return dueMs;
    return Math.min(dueMs, outbox.stalledMs < STALLED_RETRY_MS ? RETRY_MS : STALLED_RETRY_MS);
  }

  #takesLines(): boolean {
    return this.#interpreter.ready && !this.congested && !this.#partialLine;
  }

  /** Whether input has stopped for a moment, as it does between keys but not within a paste. */
  #isSettled(): boolean {
    return this.#demuxer.silence.ms >= SILENCE_POLL_MS;
  }

  /** Returns whether there is more to do at once. */
  #readLine(): boolean {
    const input = this.#input;
    if (this.#takesLines()) {
      if (!this.#reader.read(this.#isSettled())) return false;
    } else if (this.#outbox.size < FULL_BYTES && input.skipToInterrupt()) {
      this.endLine();
      this.#reader.interrupt();
    } else return false;
    return input.text !== "" || this.#demuxer.blocked;
  }

  /** Sends queued output, and decides whether the port still has a reader. */
  #watchOutput(nowMs: number): void {
    const outbox = this.#outbox;
    const demuxer = this.#demuxer;
    outbox.service(nowMs);
    // Lines that wait for a reader must not hold up the frames behind them.
    const holdsUpStream =
      demuxer.classifier.streaming && demuxer.blocked && outbox.stalledMs >= STALLED_RETRY_MS;
    if (outbox.stalledMs === 0) this.#noReader = false;
    else if (this.congested && this.#input.text !== "") {
      this.#noReader = holdsUpStream || outbox.stalledMs >= NO_READER_MS;
    }
  }

  #reportLosses(): void {
    if (this.#outbox.size >= CONGESTED_BYTES || this.#partialLine) return;
    if (this.#lostEvents > 0) this.event(`events lost while the port was not read: ${this.#lostEvents}`);
    if (this.#lostReplies > 0)
      this.event(`reply lines lost while the port was not read: ${this.#lostReplies}`);
    this.#lostEvents = this.#lostReplies = 0;
  }

  /** Returns the ms until the next greeting. */
  #greet(nowMs: number): number {
    const sinceMs = this.#greetedAtMs === undefined ? Infinity : (nowMs - this.#greetedAtMs) >>> 0;
    if (sinceMs < GREETING_PERIOD_MS) return GREETING_PERIOD_MS - sinceMs;
    this.#greetedAtMs = nowMs;
    if (!this.#demuxer.classifier.streaming && this.#outbox.size === 0 && !this.#partialLine) {
      this.#reader.hide();
      this.#outbox.addText(this.human ? "Ada\n\r" : "Ada\n");
    }
    return GREETING_PERIOD_MS;
  }

  #answerEnttec(label: number): void {
    const reply = enttecReply(label, this.#serialNumber);
    if (!reply) return;
    if (this.#partialLine) this.#partialLine.enttecLabel = label;
    else if (this.#outbox.size < FULL_BYTES) this.#outbox.add(reply);
  }

  #sendEvent(line: string): void {
    if (this.#outbox.size >= FULL_BYTES) this.#lostEvents++;
    else this.#send(line);
  }

  #send(line: string): void {
    this.#sent = true;
    this.#idle = false;
    this.#reader.hide();
    this.#outbox.addText(replaceControls(line) + (this.human ? "\r\n" : "\n"));
    this.#outbox.flush();
  }
}
