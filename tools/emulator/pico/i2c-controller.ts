/**
 * The I²C controller of the RP2040 and the RP2350 as a master, from the descriptions of its registers (RP2040 data
 * sheet 4.3.17). It takes the place of the emulators' own, which has no timing and hides what goes wrong on silicon.
 * It has no DMA.
 */
import type { VirtualI2CBus } from "../../../hosts/virtual/board.js";
import { BusController } from "./bus-controller.js";
import type { Microcontroller } from "./machine.js";

const IC_CON = 0x00;
const IC_TAR = 0x04;
const IC_DATA_CMD = 0x10;
const IC_FS_SCL_HCNT = 0x1c;
const IC_FS_SCL_LCNT = 0x20;
const IC_INTR_STAT = 0x2c;
const IC_INTR_MASK = 0x30;
const IC_RAW_INTR_STAT = 0x34;
const IC_RX_TL = 0x38;
const IC_TX_TL = 0x3c;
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

/** The registers that can be written at any time. */
const CONTROLS_AT_RESET: Readonly<Record<number, number>> = {
  [IC_INTR_MASK]: 0x8ff,
  [IC_RX_TL]: 0,
  [IC_TX_TL]: 0,
};

/** With this bit of IC_CON, TX_EMPTY also waits for the byte on the wire. */
const TX_EMPTY_CTRL = 1 << 8;
const COMMAND = { read: 1 << 8, stop: 1 << 9, restart: 1 << 10 };
const ENABLE = { on: 1, abort: 2 };
const INTERRUPT = {
  rxUnder: 1,
  rxOver: 1 << 1,
  rxFull: 1 << 2,
  txOver: 1 << 3,
  txEmpty: 1 << 4,
  txAbort: 1 << 6,
  activity: 1 << 8,
  stopDetected: 1 << 9,
  startDetected: 1 << 10,
};
/** The interrupts that a read of each IC_CLR register clears. The first is IC_CLR_INTR. */
const CLEARED_BY: Readonly<Record<number, number>> = {
  0x40: ~INTERRUPT.txEmpty,
  0x44: INTERRUPT.rxUnder,
  0x48: INTERRUPT.rxOver,
  0x4c: INTERRUPT.txOver,
  0x54: INTERRUPT.txAbort,
  0x5c: INTERRUPT.activity,
  0x60: INTERRUPT.stopDetected,
  0x64: INTERRUPT.startDetected,
};
const STATUS = { active: 1 | (1 << 5), txNotFull: 2, txEmpty: 4, rxNotEmpty: 8, rxFull: 16 };
const ABORT_SOURCE = { addressRefused: 1, dataRefused: 1 << 3, user: 1 << 16 };
/** IC_TX_ABRT_SOURCE counts the commands that an abort has dropped, from this bit up. */
const FLUSH_COUNT_SHIFT = 23;
const FIFO_DEPTH = 16;
/** A byte and its acknowledge. A START and a STOP take one clock each. */
const BYTE_CLOCKS = 9;
/** Firmware that asks for the flags this often, with no pause and no write in between, is in a waiting loop. */
const WAITING_POLLS = 8;
const POLL_PAUSE_NANOS = 1500;

export class I2CController extends BusController {
  /** A back door: a device holds SCL low, so that nothing on the bus moves. */
  clockHeld = false;
  /** Gives the bus that the controller's pins lead to at the moment, if any. */
  connectedBus: () => VirtualI2CBus | undefined = () => undefined;
  readonly #mcu: Microcontroller;
  readonly #irq: number;
  readonly #alarm: ReturnType<Microcontroller["clock"]["createAlarm"]>;
  #settings = { ...SETTINGS_AT_RESET };
  #controls = { ...CONTROLS_AT_RESET };
  #enable = 0;
  #commands: number[] = [];
  #received: number[] = [];
  #abortSource = 0;
  /** The interrupts that stay raised until something clears them. */
  #events = 0;
  /** The transfer between a START and its STOP. */
  #transfer?: { readonly bus: VirtualI2CBus | undefined; readonly reading: boolean };
  /** What is on the wire now: an address, a byte or a STOP. */
  #step?: () => void;
  #polls = 0;
  #polledNanos = 0;

  constructor(mcu: Microcontroller, irq: number) {
    super();
    this.#mcu = mcu;
    this.#irq = irq;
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
    this.#controls = { ...CONTROLS_AT_RESET };
    this.#enable = this.#abortSource = this.#events = 0;
    this.#flushFifos();
    this.#transfer = this.#step = undefined;
    this.#update();
  }

  readUint32(offset: number): number {
    switch (offset) {
      case IC_DATA_CMD:
        return this.#takeReceived();
      case IC_RAW_INTR_STAT:
        this.#notePoll();
        return this.#interrupts;
      case IC_INTR_STAT:
        return this.#interrupts & this.#controls[IC_INTR_MASK];
      case IC_STATUS:
        this.#notePoll();
        return this.#status;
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
        if (offset in CLEARED_BY) this.#clear(CLEARED_BY[offset]);
        return this.#settings[offset] ?? this.#controls[offset] ?? 0;
    }
  }

  writeUint32(offset: number, value: number): void {
    if (offset === IC_DATA_CMD) this.#queue(value);
    else if (offset === IC_ENABLE) this.#setEnable(value);
    else if (offset in this.#controls) this.#controls[offset] = value;
    else if (offset in this.#settings && !(this.#enable & ENABLE.on)) this.#settings[offset] = value;
    this.#update();
  }

  get #clockNanos(): number {
    const { highNanos, lowNanos } = this.timing;
    return highNanos + lowNanos;
  }

  get #active(): boolean {
    return this.#transfer !== undefined || this.#step !== undefined;
  }

  get #interrupts(): number {
    return this.#events | (this.#received.length > this.#controls[IC_RX_TL] ? INTERRUPT.rxFull : 0);
  }

  get #status(): number {
    return (
      (this.#active ? STATUS.active : 0) |
      (this.#commands.length < FIFO_DEPTH ? STATUS.txNotFull : 0) |
      (this.#commands.length === 0 ? STATUS.txEmpty : 0) |
      (this.#received.length > 0 ? STATUS.rxNotEmpty : 0) |
      (this.#received.length === FIFO_DEPTH ? STATUS.rxFull : 0)
    );
  }

  /** Follows the FIFO's level with TX_EMPTY, and sets the line to the interrupt controller. */
  #update(): void {
    this.#polls = 0;
    const switchedOff = !(this.#enable & ENABLE.on) && !this.#active;
    if (switchedOff || this.#commands.length > this.#controls[IC_TX_TL]) this.#events &= ~INTERRUPT.txEmpty;
    else if (!this.#step || !(this.#settings[IC_CON] & TX_EMPTY_CTRL)) this.#events |= INTERRUPT.txEmpty;
    this.#mcu.setInterrupt(this.#irq, (this.#interrupts & this.#controls[IC_INTR_MASK]) !== 0);
  }

  /** A waiting loop is not emulated turn by turn: time jumps to the next event of any kind, and counts as busy. */
  #notePoll(): void {
    const { clock } = this.#mcu;
    this.#polls = clock.nanos - this.#polledNanos < POLL_PAUSE_NANOS ? this.#polls + 1 : 1;
    this.#polledNanos = clock.nanos;
    if (this.#step && this.#polls >= WAITING_POLLS) clock.tick(clock.nanosToNextAlarm);
  }

  #clear(interrupts: number): void {
    this.#events &= ~interrupts;
    if (interrupts & INTERRUPT.txAbort) this.#abortSource = 0;
    this.#update();
  }

  #takeReceived(): number {
    const byte = this.#received.shift();
    if (byte === undefined) this.#events |= INTERRUPT.rxUnder;
    this.#update();
    return byte ?? 0;
  }

  #queue(command: number): void {
    // After an abort the FIFO stays flushed until the flag is cleared.
    if (!(this.#enable & ENABLE.on) || this.#abortSource) return;
    if (this.#commands.length === FIFO_DEPTH) this.#events |= INTERRUPT.txOver;
    else this.#commands.push(command);
    this.#update();
    this.#startNextStep();
  }

  #setEnable(value: number): void {
    // ABORT can only be set while the controller is enabled, and only the controller clears it.
    const abort = this.#enable & ENABLE.on ? value & ENABLE.abort : 0;
    this.#enable = (value & ENABLE.on) | (this.#enable & ENABLE.abort) | abort;
    if (!(value & ENABLE.on)) this.#flushFifos();
    this.#startNextStep();
  }

  #startNextStep(): void {
    if (this.#step) return;
    if (this.#enable & ENABLE.abort) {
      this.#enable &= ~ENABLE.abort;
      this.#abort(ABORT_SOURCE.user);
    } else if (this.#commands.length > 0) this.#startCommand();
  }

  #startCommand(): void {
    const command = this.#commands[0];
    const reading = (command & COMMAND.read) !== 0;
    if (this.#transfer?.reading !== reading || command & COMMAND.restart) {
      this.#commands[0] &= ~COMMAND.restart;
      this.#events |= INTERRUPT.startDetected | INTERRUPT.activity;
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
    this.countByte();
  }

  #finishByte(command: number): void {
    const bus = this.#transfer?.bus;
    const reading = (command & COMMAND.read) !== 0;
    if (reading) this.#receive(bus?.read() ?? 0xff);
    if (!reading && !bus?.write(command & 0xff)) this.#abort(ABORT_SOURCE.dataRefused);
    else if (command & COMMAND.stop) this.#startStop();
    this.countByte();
  }

  #receive(byte: number): void {
    if (this.#received.length === FIFO_DEPTH) this.#events |= INTERRUPT.rxOver;
    else if (this.#enable & ENABLE.on) this.#received.push(byte);
  }

  #abort(source: number): void {
    this.#abortSource |= source | (this.#commands.length << FLUSH_COUNT_SHIFT);
    this.#events |= INTERRUPT.txAbort;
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
      this.#events |= INTERRUPT.stopDetected;
      bus?.stop();
    });
  }

  #startStep(clocks: number, finish: () => void): void {
    this.#step = finish;
    this.#alarm.schedule(clocks * this.#clockNanos);
  }

  #finishStep(): void {
    const step = this.#step;
    if (!step) return;
    if (this.clockHeld || this.connectedBus()?.jammed) return this.#startStep(BYTE_CLOCKS, step);
    this.#step = undefined;
    this.#update();
    step();
    this.#startNextStep();
    this.#update();
  }
}
