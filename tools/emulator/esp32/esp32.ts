/** An ESP32 or ESP32-C3 in QEMU, with chip models on its buses and a terminal on UART0. */
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { EsptoolFlashing } from "../../../cli/boards/description.js";
import { BOARDS } from "../../../cli/boards/list.js";
import type { BuiltFiles } from "../../../cli/firmware/in-memory.js";
import { ESP32_VARIANTS } from "../../../hosts/esp32/variants.js";
import { VirtualBoard } from "../../../hosts/virtual/board.js";
import type { BoardWiring } from "../../../runner/board.js";
import { BusBridge, pinRecord, RECORD_BYTES } from "./bridge.js";
import { erasedFlash, writeBuild } from "./flash.js";
import { startQemu } from "./qemu.js";
import type { QemuBoardName, QemuProcess } from "./qemu.js";

export interface Esp32Options {
  readonly target: QemuBoardName;
  /** A release build for that target. */
  readonly build: BuiltFiles;
  /** What is soldered on, on the default pins, whatever the firmware believes. */
  readonly wiring: BoardWiring;
  /** The flash's content before the build is written, such as what `powerOff` gave. */
  readonly flashBytes?: Uint8Array;
  /** An instruction takes 2 to this power ns. The default makes 125 million a second, shared by the cores. */
  readonly instructionShift?: number;
}

/** QEMU counts as dead after this much of the PC's time with no bus traffic and no output. */
const SILENCE_LIMIT_MS = 120_000;
const CLOSING_REPLY = /(^|\n)(ok|error: .*)\n/;
// eslint-disable-next-line no-control-regex -- The line editor's escape sequences.
const ESCAPE_SEQUENCES = /\x1b\[[0-9;]*[A-Za-z]/g;

/**
 * The board runs while `runUntil` is awaited. Otherwise it stops at its next bus transfer, which goes unanswered.
 * Its time is known only from bus traffic, of which a show's health checks make some every second.
 */
export class EmulatedEsp32 {
  readonly board: VirtualBoard;
  /** What the board has sent since this was last emptied. */
  output = "";
  readonly #options: Esp32Options;
  readonly #folder = mkdtempSync(join(tmpdir(), "glowbus-qemu-"));
  readonly #flashPath = join(this.#folder, "flash.bin");
  #qemu?: QemuProcess;
  #bridge?: BusBridge;
  #unplayed: Buffer = Buffer.alloc(0);
  #complaints = "";
  #earlierMs = 0;
  /** Set while the board may run. It is called whenever something has happened. */
  #onProgress?: () => void;

  constructor(options: Esp32Options) {
    this.#options = options;
    this.board = new VirtualBoard({
      now: () => this.nowMs,
      delay() {
        throw new Error("only the emulated board can let its time pass");
      },
    });
    this.board.fit(options.wiring);
    const flash = options.flashBytes ? Buffer.from(options.flashBytes) : erasedFlash();
    writeBuild(flash, options.build, BOARDS[options.target].flashing as EsptoolFlashing);
    writeFileSync(this.#flashPath, flash);
    this.#powerOn();
  }

  /** The board's time at its latest bus traffic, since the first power-up. */
  get nowMs(): number {
    return this.#earlierMs + (this.#bridge?.elapsedMs ?? 0);
  }

  /** `output` as a terminal shows it: without escape sequences, or what a carriage return has written over. */
  get screen(): string {
    return this.output
      .replace(ESCAPE_SEQUENCES, "")
      .replace(/\r+\n/g, "\n")
      .replace(/[^\n]*\r/g, "");
  }

  /** Sends at the UART's own rate, without waiting for replies. */
  type(text: string | Uint8Array): void {
    this.#qemu?.keyboard.write(text);
  }

  /** Gives an input pin a level. QEMU knows no pulls, so every pin is high at power-up. */
  drivePin(pin: number, level: 0 | 1): void {
    this.#qemu?.pins.write(pinRecord("L", pin, level));
  }

  /** Gives an input pin a level for this much of the board's time, and then the other. */
  pulsePin(pin: number, level: 0 | 1, microseconds: number): void {
    this.#qemu?.pins.write(pinRecord("U", pin, level, microseconds));
  }

  /** Sets what a channel of the first ADC reads, from 0 to 4095. */
  driveAnalogChannel(channel: number, count: number): void {
    this.#qemu?.pins.write(pinRecord("A", channel, count));
  }

  /** Runs until `done`, and returns how much of the board's time that took. Rejects after `limitMs` of it. */
  runUntil(done: () => boolean, limitMs = 30_000): Promise<number> {
    const fromMs = this.nowMs;
    return new Promise((resolve, reject) => {
      const finish = (failure?: string): void => {
        clearTimeout(silence);
        this.#onProgress = undefined;
        if (!failure) return resolve(this.nowMs - fromMs);
        const story = `output: ${JSON.stringify(this.output.slice(-600))}; QEMU said: ${this.#complaints.slice(-600)}`;
        reject(new Error(`${failure} while waiting for ${done}; ${story}`));
      };
      const silence = setTimeout(() => finish("the board fell silent"), SILENCE_LIMIT_MS);
      this.#onProgress = () => {
        silence.refresh();
        if (done()) finish();
        else if (!this.#qemu) finish("QEMU ended");
        else if (this.nowMs - fromMs > limitMs) finish(`${limitMs} ms passed`);
      };
      this.#onProgress();
      this.#playRecords();
    });
  }

  /** Runs up to the first bus traffic after this much of the board's time. */
  async run(ms: number): Promise<void> {
    const endMs = this.nowMs + ms;
    await this.runUntil(() => this.nowMs >= endMs, Infinity);
  }

  /** Types a line, and returns the lines that arrive up to its `ok` or `error:`, the echo included. */
  async command(line: string): Promise<string[]> {
    this.output = "";
    this.type(`${line}\r`);
    await this.runUntil(() => CLOSING_REPLY.test(this.screen));
    return this.screen.split("\n").slice(0, -1);
  }

  /** Takes the power from the board and the chips, and gives it back. Only the flash keeps anything. */
  async powerCycle(): Promise<void> {
    await this.#stopQemu();
    for (const chip of this.board.chips) chip.brownout();
    this.output = "";
    this.#powerOn();
  }

  /** Ends the emulation for good, and returns the flash's content. */
  async powerOff(): Promise<Buffer> {
    await this.#stopQemu();
    const flash = readFileSync(this.#flashPath);
    rmSync(this.#folder, { recursive: true });
    return flash;
  }

  #powerOn(): void {
    const { target, wiring, instructionShift = 3 } = this.#options;
    this.#earlierMs = this.nowMs;
    this.#bridge = new BusBridge(this.board, wiring.buses, ESP32_VARIANTS[target].defaults);
    this.#unplayed = Buffer.alloc(0);
    const { child, keyboard, screen, bridge, pins } = (this.#qemu = startQemu(
      target,
      this.#flashPath,
      instructionShift,
    ));
    for (const source of [child, keyboard, bridge, pins])
      source.on("error", (error) => (this.#complaints += error));
    child.stderr?.on("data", (text) => (this.#complaints += text));
    child.on("close", () => {
      this.#qemu = undefined;
      this.#onProgress?.();
    });
    screen.setEncoding("utf8").on("data", (text: string) => {
      this.output += text;
      this.#onProgress?.();
    });
    bridge.on("data", (bytes: Buffer) => {
      this.#unplayed = this.#unplayed.length > 0 ? Buffer.concat([this.#unplayed, bytes]) : bytes;
      this.#playRecords();
    });
  }

  #playRecords(): void {
    while (this.#onProgress && this.#unplayed.length >= RECORD_BYTES) {
      const answer = this.#bridge?.play(this.#unplayed.subarray(0, RECORD_BYTES));
      this.#unplayed = this.#unplayed.subarray(RECORD_BYTES);
      // The models change when a transfer ends, and such records need no answer.
      if (answer === undefined) this.#onProgress();
      else this.#qemu?.bridge.write(Uint8Array.of(answer));
    }
  }

  /** QEMU writes the flash file out as it ends, which it cannot do while it waits for an answer. */
  async #stopQemu(): Promise<void> {
    if (!this.#qemu) return;
    const { child, bridge } = this.#qemu;
    const closed = once(child, "close");
    child.kill();
    bridge.destroy();
    await closed;
  }
}
