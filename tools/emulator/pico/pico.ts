/** An emulated Pico with chip models on its pins and a PC on its USB port. Time passes only when it is run. */
import { PicoPinout } from "../../../hosts/pico/pinout.js";
import { VirtualBoard } from "../../../hosts/virtual/board.js";
import type { PinSettings } from "../../../hosts/xs/pins.js";
import type { BoardWiring } from "../../../runner/board.js";
import { readBootRom } from "./boot-rom.js";
import { Flash } from "./flash.js";
import { Machine } from "./machine.js";
import type { Ending } from "./machine.js";
import { UsbTerminal } from "./terminal.js";
import { Wires } from "./wires.js";

export interface PicoOptions {
  /** A release UF2. */
  readonly image: Uint8Array;
  /** What is soldered on, whatever the firmware believes. */
  readonly wiring: BoardWiring;
  readonly pins?: PinSettings;
  /** The flash's content before the image is written, such as another Pico's `flash.bytes`. */
  readonly flashBytes?: Uint8Array;
}

const CLOSING_REPLY = /(^|\n)(ok|error: .*)\r?\n/;
// eslint-disable-next-line no-control-regex -- The line editor's escape sequences.
const ESCAPES = /\x1b\[[0-9;]*[A-Za-z]/g;

export class EmulatedPico {
  readonly board: VirtualBoard;
  readonly usb = new UsbTerminal();
  readonly flash = new Flash();
  /** Why each earlier life ended. After "power cut" and "boot loader" it stands still until `powerCycle`. */
  readonly endings: Ending[] = [];
  readonly #rom = readBootRom();
  readonly #wiring: BoardWiring;
  readonly #pinout: PicoPinout;
  #machine?: Machine;
  #wires!: Wires;
  #startMs = 0;
  #earlierIdleMs = 0;

  constructor({ image, wiring, pins, flashBytes }: PicoOptions) {
    this.#wiring = wiring;
    this.#pinout = new PicoPinout(pins);
    this.board = new VirtualBoard({
      now: () => this.nowMs,
      delay: (ms) => this.run(ms),
      pinout: this.#pinout,
    });
    this.board.fit(wiring);
    if (flashBytes) this.flash.bytes.set(flashBytes);
    this.flash.load(image);
    this.#start();
  }

  /** Since the first power-up. */
  get nowMs(): number {
    return this.#startMs + (this.#machine?.nanos ?? 0) / 1e6;
  }

  /** How much of that time the core was awake. */
  get busyMs(): number {
    return this.nowMs - this.#earlierIdleMs - (this.#machine?.idleNanos ?? 0) / 1e6;
  }

  /** The present life's RP2040, for a look inside. */
  get mcu() {
    return this.#machine?.mcu;
  }

  /** Lets time pass, through any reboots. A bus transfer or a flash operation can overshoot the end. */
  run(ms: number): void {
    const endMs = this.nowMs + ms;
    while (this.#machine) {
      const machine = this.#machine;
      this.#wires.sense();
      machine.runTo((endMs - this.#startMs) * 1e6);
      if (!machine.ending) return;
      this.endings.push(machine.ending);
      this.#stop();
      if (machine.ending === "watchdog" || machine.ending === "reboot") this.#start(machine.scratch);
    }
    this.#startMs = Math.max(this.#startMs, endMs);
  }

  /** Runs until `done`, which is asked each `stepMs`, and returns how long that took. Throws at `limitMs`. */
  runUntil(done: () => boolean, limitMs = 5000, stepMs = 1): number {
    const fromMs = this.nowMs;
    while (!done()) {
      if (this.nowMs - fromMs > limitMs) {
        const story = `endings: [${this.endings}], output: ${JSON.stringify(this.usb.text.slice(-400))}`;
        throw new Error(`still waiting after ${limitMs} ms for ${done}; ${story}`);
      }
      this.run(stepMs);
    }
    return this.nowMs - fromMs;
  }

  /** Types a line, and returns the lines that arrive up to its `ok` or `error:`, as a terminal shows them. */
  command(line: string, limitMs = 5000): string[] {
    this.runUntil(() => this.usb.connected);
    this.usb.take();
    this.usb.send(`${line}\r`);
    this.runUntil(() => CLOSING_REPLY.test(shown(this.usb.text)), limitMs);
    return shown(this.usb.take()).split("\n").slice(0, -1);
  }

  /** Takes the power from the Pico and the chips, and gives it back. Only the flash keeps anything. */
  powerCycle(): void {
    this.#stop();
    this.flash.powerCut = false;
    for (const chip of this.board.chips) chip.brownout();
    this.#start();
  }

  /** Stops the core for good, with its interrupts off, as a crash does. */
  hang(): void {
    const { core } = this.mcu!;
    core.enabledInterrupts = 0;
    core.waiting = true;
  }

  #stop(): void {
    this.#earlierIdleMs = this.nowMs - this.busyMs;
    this.#startMs = this.nowMs;
    this.#machine = undefined;
  }

  #start(scratch?: Uint32Array): void {
    const machine = new Machine(this.#rom, this.flash, scratch);
    this.#machine = machine;
    this.#wires = new Wires(machine.mcu, this.board, (nanos) => machine.spend(nanos));
    this.#wires.connect(this.#wiring.buses, this.#pinout.defaults);
    this.usb.attach(machine.mcu);
  }
}

/** Drops escape sequences, and what a carriage return has written over. */
function shown(text: string): string {
  return text
    .replace(ESCAPES, "")
    .replace(/\r+\n/g, "\n")
    .replace(/[^\n]*\r/g, "");
}
