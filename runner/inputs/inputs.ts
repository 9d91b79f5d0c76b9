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
  /** It feeds `button`, on a board pin that is not debounced. */
  pulses?: PulseWatch;
}

export interface InputListener extends GestureListener {
  /** The debounced level has changed, or a knob has moved. */
  onChange(contact: Contact): void;
  /** An interrupt has made `poll` due. */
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
  /** These come with the first pin whose edges are latched. Edges make `poll` due between its beats. */
  declare private latch?: EdgeLatch;
  declare private beatMs?: number;
  declare private pulsesDueMs?: number;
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
    this.contacts = this.contacts.filter(({ input, pin, knob, pulses }) => {
      const successor = rig?.inputs.get(input.name);
      if (successor && sameDefinition(successor, input, ["index"])) return true;
      pulses?.close();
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
    if (this.latch) this.beatMs = nowMs + 1;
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
    this.latch ??= this.#board.openEdgeLatch(onEdge);
    contact.pulses = new PulseWatch(this.latch, input.pin as number, pin, button);
    // The pin may have changed between its last reading and now.
    this.pulsesDueMs = 0;
  }

  poll(nowMs: number): void {
    const { beatMs = 0, pulsesDueMs = Infinity } = this;
    const isOnBeat = nowMs >= beatMs;
    this.dueMs = isOnBeat ? nowMs + POLL_MS : beatMs;
    if (this.latch) {
      const dueMs = nowMs >= pulsesDueMs ? pollPulses(this.contacts, nowMs) : pulsesDueMs;
      this.beatMs = this.dueMs;
      this.pulsesDueMs = dueMs;
      if (dueMs < this.dueMs) this.dueMs = dueMs;
    }
    if (!isOnBeat) return;
    for (let i = 0, readers = this.#readers; i < readers.length; i++)
      readers[i].levels = readers[i].device.readInputs(readers[i].pins);
    // On a board every call counts, so an input at rest costs one reading at most.
    for (let i = 0, { contacts } = this, count = contacts.length; i < count; i++) {
      const contact = contacts[i];
      const { pulses } = contact;
      if (pulses && !pulses.mayHaveChanged) continue;
      if (pulses) pulses.mayHaveChanged = false;
      const { pin, reader } = contact;
      if (pin || (reader && reader.levels >= 0)) {
        const high = (pin ? pin.read() : (reader as Reader).levels & contact.bit) !== 0;
        if (high !== contact.high || contact.sinceMs !== undefined || contact.button?.isTiming)
          this.#debounce(contact, high, nowMs);
      } else if (contact.knob?.poll(nowMs)) this.#listener.onChange(contact);
    }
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
  for (let i = 0; i < contacts.length; i++) {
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
