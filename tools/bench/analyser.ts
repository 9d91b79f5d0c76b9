/**
 * A logic analyser on a board's buses. It cuts each bus's traffic into frames, knowing nothing of the firmware: a
 * frame writes no register twice, so the next one begins where a register is written again.
 */
import type { Transfer, VirtualBoard } from "../../hosts/virtual/board.js";

export interface Frame {
  /** When its first and its last transfer ended. */
  readonly startMs: number;
  endMs: number;
  /** Its bytes, with the addresses. */
  bytes: number;
}

/** Writing it only clears a chip's fault flags. */
const MODE2 = 1;
const AUTO_INCREMENT = 0x80;

/** Numbers that stand for the registers that a transfer sets, each with its chip. A health check sets none. */
function registersOf({ address, direction, bytes }: Transfer): number[] {
  const registers: number[] = [];
  if (address === undefined) {
    // A chain takes a word for each chip: the register, a bit that is set for a read, and the value.
    for (let at = 0; at < bytes.length; at += 2)
      if (bytes[at] % 2 === 0 && bytes[at] >> 1 !== MODE2) registers.push(256 * at + (bytes[at] >> 1));
  } else if (direction === "w" && (bytes[0] & ~AUTO_INCREMENT) !== MODE2) {
    for (let at = 1; at < bytes.length; at++)
      registers.push(256 * address + (bytes[0] & ~AUTO_INCREMENT) + at - 1);
  }
  return registers;
}

class BusTrace {
  /** The last one may be incomplete. */
  readonly frames: Frame[] = [];
  /** How long the bus has carried bits. */
  wireMs = 0;
  readonly #written = new Set<number>();

  note(transfer: Transfer, registers: number[]): void {
    if (this.frames.length === 0 || registers.some((register) => this.#written.has(register))) {
      this.#written.clear();
      this.frames.push({ startMs: transfer.timeMs, endMs: 0, bytes: 0 });
    }
    for (const register of registers) this.#written.add(register);
    const frame = this.frames[this.frames.length - 1];
    frame.endMs = transfer.timeMs;
    frame.bytes += transfer.bytes.length + (transfer.address === undefined ? 0 : 1);
  }
}

/** An I²C byte takes nine clocks, and so does the address. START and STOP take one each. */
const clocksOf = ({ address, bytes }: Transfer): number =>
  address === undefined ? 8 * bytes.length : 9 * (bytes.length + 1) + 2;

export class Analyser {
  /** How many transfers have only read a chain, whose health check is the longest. */
  chainReads = 0;
  /** Called after each transfer that sets registers. */
  onWrite: (() => void) | undefined;
  readonly #traces = new Map<string, BusTrace>();

  constructor(board: VirtualBoard) {
    board.onTransfer = (transfer) => {
      const trace = this.#trace(transfer.bus);
      const registers = transfer.acknowledged ? registersOf(transfer) : [];
      trace.wireMs += (clocksOf(transfer) * 1000) / board.bus(transfer.bus).hz;
      if (registers.length > 0) {
        trace.note(transfer, registers);
        this.onWrite?.();
      } else if (transfer.address === undefined) this.chainReads++;
    };
  }

  /** The frames that have begun on a bus. The last may be incomplete. */
  frames(bus: string): readonly Frame[] {
    return this.#trace(bus).frames;
  }

  wireMs(bus: string): number {
    return this.#trace(bus).wireMs;
  }

  /** The complete frames that began at that time or later. */
  framesSince(bus: string, fromMs: number): Frame[] {
    return this.frames(bus)
      .slice(0, -1)
      .filter(({ startMs }) => startMs >= fromMs);
  }

  #trace(bus: string): BusTrace {
    let trace = this.#traces.get(bus);
    if (!trace) this.#traces.set(bus, (trace = new BusTrace()));
    return trace;
  }
}

export const mean = (values: number[]): number =>
  values.reduce((total, value) => total + value, 0) / values.length;

/** Frames a second. */
export const rateOf = (frames: readonly Frame[]): number =>
  frames.length < 2 ? 0 : (1000 * (frames.length - 1)) / (frames[frames.length - 1].endMs - frames[0].endMs);
