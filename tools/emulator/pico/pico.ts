/** An emulated Pico with chip models on its pins and a PC on its USB port. Time passes only when it is run. */
import type { RP2040 } from "rp2040js";
import { PicoPinout } from "../../../hosts/pico/pinout.js";
import { VirtualBoard } from "../../../hosts/virtual/board.js";
import type { PinSettings } from "../../../hosts/xs/pins.js";
import type { BoardWiring } from "../../../runner/board.js";
import { Circuit } from "./circuit.js";
import { FlashChip } from "./flash-chip.js";
import type { I2CController } from "./i2c-controller.js";
import type { Ending, Machine, Microcontroller, RetainedRegisters } from "./machine.js";
import { replyTo } from "./replies.js";
import { RingOscillator } from "./ring-oscillator.js";
import { Rp2040Machine } from "./rp2040.js";
import { Rp2350Machine } from "./rp2350.js";
import type { SPIController } from "./spi-controller.js";
import { UsbTerminal } from "./usb-terminal.js";

export interface PicoOptions {
  /** A release UF2, which decides whether the chip is an RP2040 or an RP2350. */
  readonly image: Uint8Array;
  /** What is soldered on, whatever the firmware believes. */
  readonly wiring: BoardWiring;
  readonly pins?: PinSettings;
  /** The flash's content before the image is written, such as another Pico's `flash.bytes`. */
  readonly flashBytes?: Uint8Array;
}

const UF2_BLOCK_BYTES = 512;
const UF2_FAMILY_OFFSET = 28;
const RP2040_FAMILY = 0xe48bff56;

export class EmulatedPico {
  readonly board: VirtualBoard;
  readonly usb = new UsbTerminal();
  readonly flash = new FlashChip();
  /** Why it stopped, each time that it has. After "power cut" and "boot loader" it stands still until `powerCycle`. */
  readonly endings: Ending[] = [];
  readonly #Machine: typeof Rp2040Machine | typeof Rp2350Machine;
  readonly #ringOscillator = new RingOscillator();
  readonly #wiring: BoardWiring;
  readonly #pinout: PicoPinout;
  #machine?: Machine;
  #circuit!: Circuit;
  #startMs = 0;
  #earlierIdleMs = 0;

  constructor({ image, wiring, pins, flashBytes }: PicoOptions) {
    this.#Machine = isForRp2040(image) ? Rp2040Machine : Rp2350Machine;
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

  /** The running RP2040, for a look inside. A restart replaces it, and a Pico 2 has none. */
  get mcu(): RP2040 | undefined {
    return this.rp2040?.mcu;
  }

  /** The same with its breakpoints and its flash cache. */
  get rp2040(): Rp2040Machine | undefined {
    return this.#machine instanceof Rp2040Machine ? this.#machine : undefined;
  }

  /** The pins of the running chip. */
  get gpio(): Microcontroller["gpio"] {
    return this.#running.mcu.gpio;
  }

  /** The two I²C controllers of the running chip. */
  get i2cControllers(): readonly I2CController[] {
    return this.#circuit.i2cControllers;
  }

  /** The two SPI controllers of the running chip. */
  get spiControllers(): readonly SPIController[] {
    return this.#circuit.spiControllers;
  }

  /** Lets time pass, through any reboots. A byte on a bus or a flash operation can overshoot the end. */
  run(ms: number): void {
    const endMs = this.nowMs + ms;
    while (this.#machine) {
      const machine = this.#machine;
      this.#circuit.updateInputs();
      machine.runTo((endMs - this.#startMs) * 1e6);
      if (!machine.ending) return;
      this.endings.push(machine.ending);
      this.#stop();
      if (machine.ending === "watchdog" || machine.ending === "reboot") this.#start(machine.retained);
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

  /** Types a line, and returns the lines that arrive up to its `ok` or `error:`, without its echo. */
  command(line: string, limitMs = 5000): string[] {
    this.runUntil(() => this.usb.connected);
    this.usb.take();
    this.usb.send(`${line}\r`);
    let reply: string[] | undefined;
    let seen = "";
    const answered = (): boolean => {
      const { text } = this.usb;
      if (text !== seen) reply = replyTo(line, text);
      seen = text;
      return reply !== undefined;
    };
    this.runUntil(answered, limitMs);
    this.usb.take();
    return reply ?? [];
  }

  /** Takes the power from the Pico and the chips, and gives it back. Only the flash keeps anything. */
  powerCycle(): void {
    this.#stop();
    this.flash.powerCut = false;
    for (const chip of this.board.chips) chip.brownout();
    this.#start();
  }

  /** Stops the core for good, with its interrupts off, so that only the watchdog can restart it. */
  hang(): void {
    this.#running.hang();
  }

  /** Sends the core to its hard-fault handler, as a bad pointer would on silicon. */
  raiseHardFault(): void {
    this.#running.raiseHardFault();
  }

  get #running(): Machine {
    if (!this.#machine) throw new Error(`the Pico has stopped: ${this.endings.at(-1)}`);
    return this.#machine;
  }

  #stop(): void {
    this.#earlierIdleMs = this.nowMs - this.busyMs;
    this.#startMs = this.nowMs;
    this.#machine = undefined;
  }

  #start(retained?: RetainedRegisters): void {
    const machine = new this.#Machine(this.flash, retained);
    this.#machine = machine;
    this.#ringOscillator.connect(machine, this.#Machine === Rp2040Machine ? "rp2040" : "rp2350");
    this.#circuit = new Circuit(machine, this.board, this.#wiring.buses, this.#pinout.defaults);
    this.usb.attach(machine.mcu);
  }
}

/** The last block is asked, because an image may begin with one that is for no chip in particular. */
function isForRp2040(uf2: Uint8Array): boolean {
  const family = Buffer.from(uf2.subarray(-UF2_BLOCK_BYTES)).readUInt32LE(UF2_FAMILY_OFFSET);
  return family === RP2040_FAMILY;
}
