/**
 * The I²C controller of the RP2040 and the RP2350 as a master, from the descriptions of its registers (RP2040 data
 * sheet 4.3.17). It takes the place of the emulators' own, which has no timing and hides what goes wrong on silicon.
 * It has no interrupts and no DMA.
 */
import type { VirtualI2CBus } from "../../../hosts/virtual/board.js";
import type { Microcontroller } from "./machine.js";

const IC_CON = 0x00;
const IC_TAR = 0x04;
const IC_DATA_CMD = 0x10;
const IC_FS_SCL_HCNT = 0x1c;
const IC_FS_SCL_LCNT = 0x20;
const IC_RAW_INTR_STAT = 0x34;
const IC_CLR_TX_ABRT = 0x54;
const IC_CLR_STOP_DET = 0x60;
const IC_ENABLE = 0x6c;
const IC_STATUS = 0x70;
const IC_TXFLR = 0x74;
const IC_RXFLR = 0x78;
const IC_TX_ABRT_SOURCE = 0x80;
const IC_ENABLE_STATUS = 0x9c;
const IC_FS_SPKLEN = 0xa0;

/** The registers that can only be written while the controller is disabled, with their values after a reset. */
const SETTINGS_AT_RESET: Readonly<Record<number, number>> = {
  [IC_CON]: 0x65,
  [IC_TAR]: 0x55,
  [IC_FS_SCL_HCNT]: 6,
  [IC_FS_SCL_LCNT]: 13,
  [IC_FS_SPKLEN]: 7,
};

const COMMAND = { read: 1 << 8, stop: 1 << 9, restart: 1 << 10 };
const ENABLE = { on: 1, abort: 2 };
const INTERRUPT = { txEmpty: 1 << 4, txAbort: 1 << 6, stopDetected: 1 << 9 };
const STATUS = { active: 1, txNotFull: 2, txEmpty: 4, rxNotEmpty: 8 };
const ABORT_SOURCE = { addressRefused: 1, dataRefused: 1 << 3, user: 1 << 16 };
const ALIAS = { xor: 1, set: 2, clear: 3 };
const FIFO_DEPTH = 16;
/** A byte and its acknowledge. A START and a STOP take one clock each. */
const BYTE_CLOCKS = 9;
/** Firmware that polls more often than this, and moves no data, is waiting for the bus. */
const POLLS_BEFORE_WAITING = 2;

export class I2CController {
  /** A back door: a device holds SCL low, so that nothing on the bus moves. */
  clockHeld = false;
  /** Gives the bus that the controller's pins lead to at the moment, if any. */
  connectedBus: () => VirtualI2CBus | undefined = () => undefined;
  readonly #mcu: Microcontroller;
  readonly #alarm: ReturnType<Microcontroller["clock"]["createAlarm"]>;
  #settings = { ...SETTINGS_AT_RESET };
  #enable = 0;
  #commands: number[] = [];
  #received: number[] = [];
  #abortSource = 0;
  #stopDetected = false;
  /** The transfer between a START and its STOP. */
  #transfer?: { readonly bus: VirtualI2CBus | undefined; readonly reading: boolean };
  /** What is on the wire now: an address, a byte or a STOP. */
  #step?: { readonly finish: () => void; readonly endNanos: number };
  #polls = 0;

  constructor(mcu: Microcontroller) {
    this.#mcu = mcu;
    this.#alarm = mcu.clock.createAlarm(() => this.#finishStep());
  }

  /** The times on a bus whose edges take no time (RP2040 data sheet 4.3.14). */
  get timing(): { highNanos: number; lowNanos: number; spikeNanos: number } {
    const settings = this.#settings;
    const cycleNanos = 1e9 / this.#mcu.clkSys;
    return {
      highNanos: (settings[IC_FS_SCL_HCNT] + settings[IC_FS_SPKLEN] + 7) * cycleNanos,
      lowNanos: (settings[IC_FS_SCL_LCNT] + 1) * cycleNanos,
      spikeNanos: settings[IC_FS_SPKLEN] * cycleNanos,
    };
  }

  /** A reset lets go of both lines with no STOP, so the devices are left as they were. */
  reset(): void {
    this.#alarm.cancel();
    this.#settings = { ...SETTINGS_AT_RESET };
    this.#enable = this.#abortSource = 0;
    this.#commands = [];
    this.#received = [];
    this.#stopDetected = false;
    this.#transfer = this.#step = undefined;
  }

  readUint32(offset: number): number {
    switch (offset) {
      case IC_DATA_CMD:
        this.#polls = 0;
        return this.#received.shift() ?? 0;
      case IC_RAW_INTR_STAT:
        this.#notePoll();
        return this.#interrupts;
      case IC_STATUS:
        this.#notePoll();
        return this.#status;
      case IC_CLR_TX_ABRT:
        return (this.#abortSource = 0);
      case IC_CLR_STOP_DET:
        this.#stopDetected = false;
        return 0;
      case IC_ENABLE:
        return this.#enable;
      case IC_ENABLE_STATUS:
        return this.#enable & ENABLE.on || this.#active ? 1 : 0;
      case IC_TXFLR:
        return this.#commands.length;
      case IC_RXFLR:
        return this.#received.length;
      case IC_TX_ABRT_SOURCE:
        return this.#abortSource;
      default:
        return this.#settings[offset] ?? 0;
    }
  }

  writeUint32(offset: number, value: number): void {
    if (offset === IC_DATA_CMD) this.#queue(value);
    else if (offset === IC_ENABLE) this.#setEnable(value);
    else if (offset in this.#settings && !(this.#enable & ENABLE.on)) this.#settings[offset] = value;
  }

  /** Each register has aliases that flip, set and clear bits (RP2040 data sheet 2.1.2). */
  writeUint32Atomic(offset: number, value: number, alias: number): void {
    if (alias === ALIAS.xor) value ^= this.readUint32(offset);
    else if (alias === ALIAS.set) value |= this.readUint32(offset);
    else if (alias === ALIAS.clear) value = this.readUint32(offset) & ~value;
    this.writeUint32(offset, value);
  }

  get #clockNanos(): number {
    const { highNanos, lowNanos } = this.timing;
    return highNanos + lowNanos;
  }

  get #active(): boolean {
    return this.#transfer !== undefined || this.#step !== undefined;
  }

  get #interrupts(): number {
    return (
      (this.#commands.length === 0 && !this.#step ? INTERRUPT.txEmpty : 0) |
      (this.#abortSource ? INTERRUPT.txAbort : 0) |
      (this.#stopDetected ? INTERRUPT.stopDetected : 0)
    );
  }

  get #status(): number {
    return (
      (this.#active ? STATUS.active : 0) |
      (this.#commands.length < FIFO_DEPTH ? STATUS.txNotFull : 0) |
      (this.#commands.length === 0 ? STATUS.txEmpty : 0) |
      (this.#received.length > 0 ? STATUS.rxNotEmpty : 0)
    );
  }

  /** A waiting loop is not emulated turn by turn: time jumps to the end of the step. */
  #notePoll(): void {
    const { clock } = this.#mcu;
    if (!this.#step || ++this.#polls <= POLLS_BEFORE_WAITING) return;
    this.#polls = 0;
    clock.tick(Math.ceil(this.#step.endNanos - clock.nanos));
  }

  #queue(command: number): void {
    this.#polls = 0;
    // After an abort the FIFO stays flushed until the flag is cleared.
    if (!(this.#enable & ENABLE.on) || this.#abortSource || this.#commands.length === FIFO_DEPTH) return;
    this.#commands.push(command);
    this.#startNextStep();
  }

  #setEnable(value: number): void {
    // ABORT can only be set while the controller is enabled, and only the controller clears it.
    const abort = this.#enable & ENABLE.on ? value & ENABLE.abort : 0;
    this.#enable = (value & ENABLE.on) | (this.#enable & ENABLE.abort) | abort;
    this.#startNextStep();
  }

  #startNextStep(): void {
    if (this.#step) return;
    if (this.#enable & ENABLE.abort) {
      this.#enable &= ~ENABLE.abort;
      this.#abort(ABORT_SOURCE.user);
    } else if (!(this.#enable & ENABLE.on)) this.#flushFifos();
    else if (this.#commands.length > 0) this.#startCommand();
  }

  #startCommand(): void {
    const command = this.#commands[0];
    const reading = (command & COMMAND.read) !== 0;
    if (this.#transfer?.reading !== reading || command & COMMAND.restart) {
      this.#commands[0] &= ~COMMAND.restart;
      const address = this.#settings[IC_TAR];
      this.#startStep(1 + BYTE_CLOCKS, () => this.#finishAddress(address, reading));
    } else {
      this.#commands.shift();
      this.#startStep(BYTE_CLOCKS, () => this.#finishByte(command));
    }
  }

  #finishAddress(address: number, reading: boolean): void {
    const bus = this.connectedBus();
    this.#transfer = { bus, reading };
    if (bus) bus.hz = Math.round(1e9 / this.#clockNanos);
    if (!bus?.start(address, reading)) this.#abort(ABORT_SOURCE.addressRefused);
  }

  #finishByte(command: number): void {
    const bus = this.#transfer?.bus;
    if (command & COMMAND.read) this.#received.push(bus?.read() ?? 0xff);
    else if (!bus?.write(command & 0xff)) return this.#abort(ABORT_SOURCE.dataRefused);
    if (command & COMMAND.stop) this.#startStop();
  }

  #abort(source: number): void {
    this.#abortSource |= source;
    this.#flushFifos();
    if (this.#transfer) this.#startStop();
  }

  #flushFifos(): void {
    this.#commands.length = this.#received.length = 0;
  }

  #startStop(): void {
    this.#startStep(1, () => {
      const bus = this.#transfer?.bus;
      this.#transfer = undefined;
      this.#stopDetected = true;
      bus?.stop();
    });
  }

  #startStep(clocks: number, finish: () => void): void {
    const nanos = clocks * this.#clockNanos;
    this.#step = { finish, endNanos: this.#mcu.clock.nanos + nanos };
    this.#alarm.schedule(nanos);
  }

  #finishStep(): void {
    const step = this.#step;
    if (!step) return;
    if (this.clockHeld || this.connectedBus()?.jammed) return this.#startStep(BYTE_CLOCKS, step.finish);
    this.#step = undefined;
    step.finish();
    this.#startNextStep();
  }
}
