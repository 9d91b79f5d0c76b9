/** Plays a show in virtual time, and writes down all that crosses its buses and its console. */
import type { Transfer } from "../../hosts/virtual/board.js";
import { createVirtualHost, type VirtualHost } from "../../hosts/virtual/host.js";
import type { ClockReading } from "../../runner/index.js";
import { SimulatedFirmware } from "./firmware.js";
import { printable } from "../messages.js";
import { anyBoard } from "../boards/pinouts.js";
import { announcesReboot, endsReply, LineSplitter, toConsoleLine } from "../link/replies.js";
import { definitionsOf, type ShowFile } from "../show-file.js";

/** The trace is handed over in pieces of about this size, so a long one needs no more memory than a short one. */
const PIECE_CHARACTERS = 65536;
const HEX = Array.from({ length: 256 }, (_, byte) => ` ${byte.toString(16).padStart(2, "0")}`);

export class Tracer {
  /** How many lines of input have been sent. */
  linesSent = 0;
  readonly #firmware: SimulatedFirmware<VirtualHost>;
  #text = "";
  #unanswered: string | undefined;
  #rebootDue = false;

  constructor(show: ShowFile, time?: ClockReading) {
    const host = createVirtualHost({ show: definitionsOf(show).join("\n"), pinout: anyBoard });
    const splitter = new LineSplitter();
    host.board.onTransfer = (transfer) => this.#record(transfer.timeMs, describe(transfer));
    host.system.onReboot = () => (this.#rebootDue = true);
    // Replies are caught as they are written, to keep their place among the transfers.
    host.serial.write = (bytes, from, to) => {
      for (const line of splitter.split(bytes.subarray(from, to))) {
        this.#record(host.clock.nowMs, `< ${line}`);
        if (endsReply(line) && !announcesReboot(this.#unanswered ?? "", line)) this.#unanswered = undefined;
      }
      return to - from;
    };
    this.#firmware = new SimulatedFirmware(host, show);
    this.#firmware.startAt(time);
  }

  /** Yields the trace up to `endMs`. Each line of input is sent once the one before it has had its reply. */
  *play(input: readonly string[], endMs: number): Generator<string> {
    const { clock } = this.#firmware.host;
    for (;;) {
      if (this.#rebootDue) this.#reboot();
      else if (this.#unanswered === undefined && this.linesSent < input.length)
        this.#send(input[this.linesSent++]);
      else if (clock.nextWakeMs <= endMs) clock.advance(Math.max(0, clock.nextWakeMs - clock.nowMs));
      else break;
      if (this.#text.length >= PIECE_CHARACTERS) yield this.#take();
    }
    yield this.#take();
  }

  #send(line: string): void {
    const { clock, serial } = this.#firmware.host;
    this.#record(clock.nowMs, `> ${printable(line)}`);
    this.#unanswered = line;
    serial.send(toConsoleLine(line));
  }

  #reboot(): void {
    this.#rebootDue = false;
    this.#unanswered = undefined;
    this.#firmware.restart();
  }

  #record(timeMs: number, what: string): void {
    this.#text += `${timeMs.toFixed(3)} ${what}\n`;
  }

  #take(): string {
    this.#firmware.reportViolations();
    const text = this.#text;
    this.#text = "";
    return text;
  }
}

function describe({ bus, address, direction, bytes, acknowledged }: Transfer): string {
  let text = `${bus}${address === undefined ? " cs" : HEX[address]} ${direction}`;
  for (const byte of bytes) text += HEX[byte];
  return acknowledged ? text : `${text} nack`;
}
