/** Polls the inputs: it debounces buttons and switches, and smooths knobs. */
import type { Digital } from "../../drivers/io.js";
import type { Board, EdgeLatch } from "../board.js";
import { messageOf } from "../checks.js";
import type { Report } from "../events.js";
import type { Device } from "../output/device.js";
import type { Hardware } from "../output/hardware.js";
import type { Input } from "../rig/definitions.js";
import type { Rig } from "../rig/rig.js";
import { sameDefinition } from "../rig/wiring.js";
import { Button, type GestureListener } from "./button.js";
import { Knob } from "./knob.js";
import { PulseWatch } from "./pulses.js";

const POLL_MS = 10;

/** One input. It is read from a board pin, or from a pin of a chip. */
export interface Contact {
  input: Input;
  pin?: Digital;
  reader?: Reader;
  bit: number;
  /** The debounced level. Undefined until it has been read, and for an analog input. */
  high: boolean | undefined;
  /** Since when it has read otherwise. */
  sinceMs: number | undefined;
  /** An analog input has this in place of `pin`. */
  knob?: Knob;
  /** It comes with the first rule for a gesture. */
  button?: Button;
  /** Whether the latch watches its pin, which then need not be read while it is at rest. */
  isLatched?: true;
  /** It feeds `button`, on a board pin that is not debounced. */
  pulses?: PulseWatch;
}

export interface InputListener extends GestureListener {
  readonly wantsFrameNow?: boolean;
  /** The debounced level has changed, or a knob has moved. */
  onChange(contact: Contact): void;
  /** An interrupt has made a poll due. */
  onEdge(): void;
}

interface Reader {
  readonly device: Device;
  pins: number;
  /** -1 while the chip cannot be read. */
  levels: number;
}

export class Inputs {
  dueMs = Infinity;
  contacts: Contact[] = [];
  /** These come with the first pin whose edges are latched. Edges make a poll due between its beats. */
  declare latch?: EdgeLatch;
  declare private beatMs?: number;
  declare private pulsesDueMs?: number;
  /** Whether the beats have stopped, as no level can change without an edge. */
  declare isAtRest?: boolean;
  readonly #board: Board;
  readonly #report: Report;
  readonly #listener: InputListener;
  #readers: Reader[] = [];

  constructor(board: Board, report: Report, listener: InputListener) {
    this.#board = board;
    this.#report = report;
    this.#listener = listener;
  }

  named(name: string): Contact | undefined {
    return this.contacts.find(({ input }) => input.name === name);
  }

  /** Frees the pins of inputs that the rig no longer has, or of all. */
  closeRemoved(rig?: Rig): void {
    this.contacts = this.contacts.filter(({ input, pin, knob, isLatched }) => {
      const successor = rig?.inputs.get(input.name);
      if (successor && sameDefinition(successor, input, ["index"])) return true;
      if (isLatched) this.latch?.watch(input.pin as number, false);
      (knob ?? pin)?.close();
      return false;
    });
  }

  openNew(rig: Rig, hardware: Hardware, nowMs: number): void {
    this.#readers = [];
    this.contacts = [...rig.inputs.values()].map((input) => {
      const contact = this.named(input.name) ?? open(input, this.#board, this.#report);
      contact.input = input;
      if (input.index !== undefined) this.#connect(contact, input.index, rig, hardware);
      return contact;
    });
    // A pull-up needs a moment to lift its pin.
    this.dueMs = this.contacts.length > 0 ? Math.min(this.dueMs, nowMs + 1) : Infinity;
    if (!this.latch) return;
    this.beatMs = nowMs + 1;
    this.isAtRest = false;
    this.latchPins(this.latch);
  }

  /** From now on the listener hears of this input's gestures. It must have been read. */
  watchGestures(contact: Contact): void {
    const { input, pin, high = false } = contact;
    if (contact.button) return;
    const button = (contact.button = new Button(input, high, this.#listener));
    if (!pin || input.debounceMs !== 0 || !this.#board.openEdgeLatch) return;
    const onEdge = (): void => {
      this.dueMs = this.pulsesDueMs = 0;
      this.#listener.onEdge();
    };
    this.beatMs ??= this.dueMs;
    this.latchPins((this.latch ??= this.#board.openEdgeLatch(onEdge)));
    if (contact.isLatched) contact.pulses = new PulseWatch(this.latch, input.pin as number, pin, button);
    // The pin may have changed between its last reading and now.
    this.dueMs = this.pulsesDueMs = 0;
  }

  /** Whether an edge waits for a poll. It asks the latch, so it also tells of one that has come during other work. */
  lookForEdge(): boolean {
    if (!this.latch?.takeInterrupt?.() && this.pulsesDueMs !== 0) return false;
    this.dueMs = this.pulsesDueMs = 0;
    return true;
  }

  /** The levels are next read when they would have been without the rest, so that a short pulse changes none. */
  endRest(nowMs: number): void {
    const { beatMs = 0 } = this;
    this.beatMs = nowMs > beatMs ? beatMs + Math.ceil((nowMs - beatMs) / POLL_MS) * POLL_MS : beatMs;
    this.isAtRest = false;
    if (this.beatMs < this.dueMs) this.dueMs = this.beatMs;
  }

  /** With `edgesFirst`, the levels wait for the next poll if an edge has asked for a frame. */
  poll(nowMs: number, edgesFirst: boolean): void {
    if (!this.latch) {
      this.dueMs = nowMs + POLL_MS;
      return void this.readLevels(nowMs);
    }
    if (nowMs >= (this.pulsesDueMs ?? Infinity)) {
      this.pulsesDueMs = pollPulses(this.contacts, nowMs);
      if (this.isAtRest) this.endRest(nowMs);
    }
    const { beatMs = 0 } = this;
    const isPutOff = edgesFirst && this.#listener.wantsFrameNow === true && nowMs - beatMs < POLL_MS;
    if (nowMs >= beatMs && !isPutOff && !this.isAtRest) {
      this.beatMs = nowMs + POLL_MS;
      this.isAtRest = !this.readLevels(nowMs);
    }
    this.dueMs = Math.min(this.pulsesDueMs ?? Infinity, this.isAtRest ? Infinity : (this.beatMs ?? 0));
  }

  private latchPins(latch: EdgeLatch): void {
    for (const contact of this.contacts)
      if (contact.pin && !contact.isLatched && latch.watch(contact.input.pin as number, true))
        contact.isLatched = true;
  }

  /** Returns false if every input is at rest, and an edge will tell when that ends. */
  private readLevels(nowMs: number): boolean {
    for (let i = 0, readers = this.#readers; i < readers.length; i++)
      readers[i].levels = readers[i].device.readInputs(readers[i].pins);
    let needsPolls = false;
    // On a board every call counts, so an input at rest costs one reading at most.
    for (let i = 0, { contacts } = this, count = contacts.length; i < count; i++) {
      const contact = contacts[i];
      const { pulses, isLatched, pin, reader } = contact;
      if (pulses) {
        if (!pulses.mayHaveChanged) continue;
        pulses.mayHaveChanged = false;
      } else if (!isLatched || this.latch?.take(contact.input.pin as number)) needsPolls = true;
      if (pin || (reader && reader.levels >= 0)) {
        const high = (pin ? pin.read() : (reader as Reader).levels & contact.bit) !== 0;
        if (high === contact.high && contact.sinceMs === undefined && !contact.button?.isTiming) continue;
        this.#debounce(contact, high, nowMs);
        needsPolls = true;
      } else if (contact.knob?.poll(nowMs)) this.#listener.onChange(contact);
    }
    return needsPolls;
  }

  #debounce(contact: Contact, high: boolean, nowMs: number): void {
    contact.high ??= high;
    if (high === contact.high) contact.sinceMs = undefined;
    else if (nowMs - (contact.sinceMs ??= nowMs) >= (contact.input.debounceMs ?? 0)) {
      contact.high = high;
      contact.sinceMs = undefined;
      this.#listener.onChange(contact);
    }
    if (!contact.pulses) contact.button?.update(contact.high, nowMs);
  }

  #connect(contact: Contact, index: number, rig: Rig, hardware: Hardware): void {
    const chip = rig.wiring.chipAt(index);
    const device = chip && hardware.deviceOf(chip);
    contact.reader = this.#readers.find((reader) => reader.device === device);
    if (!device) return;
    if (!contact.reader) this.#readers.push((contact.reader = { device, pins: 0, levels: -1 }));
    contact.bit = 1 << (index - device.chip.first);
    contact.reader.pins |= contact.bit;
  }
}

/** Returns when the first of them is next due. */
function pollPulses(contacts: readonly Contact[], nowMs: number): number {
  let firstMs = Infinity;
  for (let i = 0, { length } = contacts; i < length; i++) {
    const dueMs = contacts[i].pulses?.update(nowMs) ?? Infinity;
    if (dueMs < firstMs) firstMs = dueMs;
  }
  return firstMs;
}

function open(input: Input, { Analog, Digital }: Board, report: Report): Contact {
  const contact: Contact = { input, bit: 0, high: undefined, sinceMs: undefined };
  const { pin, pull, analog } = input;
  if (pin === undefined) return contact;
  const mode = pull === "up" ? Digital.InputPullUp : pull === "down" ? Digital.InputPullDown : Digital.Input;
  try {
    if (!analog) contact.pin = new Digital({ pin, mode });
    else if (Analog) contact.knob = new Knob(new Analog({ pin }), input);
    else throw new Error("this board has no analog inputs");
  } catch (error) {
    report({ kind: "input failed", input: input.name, reason: messageOf(error) });
  }
  return contact;
}
