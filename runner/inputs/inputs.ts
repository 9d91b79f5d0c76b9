/** Polls and debounces the inputs. */
import type { Digital } from "../../drivers/io.js";
import type { Board } from "../board.js";
import { messageOf } from "../checks.js";
import type { Report } from "../events.js";
import type { Device } from "../output/device.js";
import type { Hardware } from "../output/hardware.js";
import type { Input } from "../rig/definitions.js";
import type { Rig } from "../rig/rig.js";
import { sameDefinition } from "../rig/wiring.js";

const POLL_MS = 10;

/** One input. It is read from a board pin, or from a pin of a chip. */
export interface Contact {
  input: Input;
  pin?: Digital;
  reader?: Reader;
  bit: number;
  /** The debounced level. Undefined until it has been read. */
  high: boolean | undefined;
  /** Since when it has read otherwise. */
  sinceMs: number | undefined;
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
  readonly #board: Board;
  readonly #report: Report;
  readonly #onChange: (contact: Contact) => void;
  #readers: Reader[] = [];

  constructor(board: Board, report: Report, onChange: (contact: Contact) => void) {
    this.#board = board;
    this.#report = report;
    this.#onChange = onChange;
  }

  /** Frees the pins of inputs that the rig no longer has, or of all. */
  closeRemoved(rig?: Rig): void {
    this.contacts = this.contacts.filter(({ input, pin }) => {
      const successor = rig?.inputs.get(input.name);
      if (successor && sameDefinition(successor, input, ["index"])) return true;
      pin?.close();
      return false;
    });
  }

  openNew(rig: Rig, hardware: Hardware, nowMs: number): void {
    const before = this.contacts;
    this.#readers = [];
    this.contacts = [...rig.inputs.values()].map((input) => {
      const contact = before.find((old) => old.input.name === input.name) ?? this.#open(input);
      contact.input = input;
      if (input.index !== undefined) this.#connect(contact, input.index, rig, hardware);
      return contact;
    });
    // A pull-up needs a moment to lift its pin.
    this.dueMs = this.contacts.length > 0 ? Math.min(this.dueMs, nowMs + 1) : Infinity;
  }

  poll(nowMs: number): void {
    this.dueMs = nowMs + POLL_MS;
    for (let i = 0, readers = this.#readers; i < readers.length; i++)
      readers[i].levels = readers[i].device.readInputs(readers[i].pins);
    for (let i = 0, { contacts } = this; i < contacts.length; i++) {
      const { pin, reader, bit } = contacts[i];
      if (pin) this.#debounce(contacts[i], pin.read() !== 0, nowMs);
      else if (reader && reader.levels >= 0) this.#debounce(contacts[i], (reader.levels & bit) !== 0, nowMs);
    }
  }

  #debounce(contact: Contact, high: boolean, nowMs: number): void {
    contact.high ??= high;
    if (high === contact.high) return (contact.sinceMs = undefined);
    contact.sinceMs ??= nowMs;
    if (nowMs - contact.sinceMs < (contact.input.debounceMs ?? 0)) return;
    contact.high = high;
    contact.sinceMs = undefined;
    this.#onChange(contact);
  }

  #open(input: Input): Contact {
    const contact: Contact = { input, bit: 0, high: undefined, sinceMs: undefined };
    const { Digital } = this.#board;
    const mode =
      input.pull === "up"
        ? Digital.InputPullUp
        : input.pull === "down"
          ? Digital.InputPullDown
          : Digital.Input;
    try {
      if (input.pin !== undefined) contact.pin = new Digital({ pin: input.pin, mode });
    } catch (error) {
      this.#report({ kind: "input failed", input: input.name, reason: messageOf(error) });
    }
    return contact;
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
