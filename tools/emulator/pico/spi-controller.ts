/**
 * The SPI controller of the RP2040 and the RP2350 as a master, from the descriptions of its registers (RP2040 data
 * sheet 4.4.4). The emulators' own has no timing, ignores its enable bits, and lacks the receive time-out.
 */
import type { VirtualSPIBus } from "../../../hosts/virtual/board.js";
import { BusController } from "./bus-controller.js";
import type { Microcontroller } from "./machine.js";

const SSPCR0 = 0x00;
const SSPCR1 = 0x04;
const SSPDR = 0x08;
const SSPSR = 0x0c;
const SSPCPSR = 0x10;
const SSPIMSC = 0x14;
const SSPRIS = 0x18;
const SSPMIS = 0x1c;
const SSPICR = 0x20;
const SSPDMACR = 0x24;

const ENABLED = 2;
const STATUS = { txEmpty: 1, txNotFull: 2, rxNotEmpty: 4, rxFull: 8, busy: 16 };
const INTERRUPT = { overrun: 1, timeOut: 2, rxHalfFull: 4, txHalfEmpty: 8 };
const DMA = { rx: 1, tx: 2 };
const FIFO_DEPTH = 8;
const TIME_OUT_CLOCKS = 32;
/** In mode 0 the controller pulses its own select line between words, whether or not a pin carries it (4.4.3.10). */
const GAP_CLOCKS = 1.5;

/** The numbers of a controller's interrupt and of its requests to the DMA. */
export interface SPIRequests {
  readonly irq: number;
  readonly dreq: { readonly rx: number; readonly tx: number };
}

export class SPIController extends BusController {
  /** Gives the bus that the controller's clock and output lead to at the moment, if any. */
  connectedBus: () => VirtualSPIBus | undefined = () => undefined;
  /** Tells whether its input is on a pin too. */
  hasInput: () => boolean = () => false;
  readonly #mcu: Microcontroller;
  readonly #requests: SPIRequests;
  readonly #shifted: ReturnType<Microcontroller["clock"]["createAlarm"]>;
  readonly #timedOut: ReturnType<Microcontroller["clock"]["createAlarm"]>;
  /** The registers that only hold what is written, by their offset in words. */
  readonly #settings = new Uint16Array(SSPDMACR / 4 + 1);
  #toSend: number[] = [];
  #received: number[] = [];
  #shifting: number | undefined;
  /** The interrupts that stay until they are cleared. */
  #events = 0;

  constructor(mcu: Microcontroller, requests: SPIRequests) {
    super();
    this.#mcu = mcu;
    this.#requests = requests;
    this.#shifted = mcu.clock.createAlarm(() => this.#finishWord());
    this.#timedOut = mcu.clock.createAlarm(() => {
      if (this.#received.length > 0) this.#events |= INTERRUPT.timeOut;
      this.#update();
    });
    this.reset();
  }

  get hz(): number {
    return this.#mcu.clkPeri / ((this.#setting(SSPCPSR) & 0xfe) * (1 + (this.#setting(SSPCR0) >> 8)));
  }

  reset(): void {
    this.#shifted.cancel();
    this.#settings.fill(0);
    this.#toSend = [];
    this.#received = [];
    this.#shifting = undefined;
    this.#events = 0;
    this.#update();
  }

  readUint32(offset: number): number {
    if (offset === SSPSR) return this.#status;
    if (offset === SSPRIS) return this.#interrupts;
    if (offset === SSPMIS) return this.#interrupts & this.#setting(SSPIMSC);
    if (offset !== SSPDR) return this.#setting(offset) ?? 0;
    const word = this.#received.shift() ?? 0;
    if (this.#received.length === 0) this.#events &= ~INTERRUPT.timeOut;
    this.#update();
    return word;
  }

  writeUint32(offset: number, value: number): void {
    if (offset === SSPICR) this.#events &= ~value;
    else if (offset !== SSPDR) this.#settings[offset / 4] = value;
    else if (this.#toSend.length < FIFO_DEPTH) this.#toSend.push(value);
    this.#update();
  }

  #setting(offset: number): number {
    return this.#settings[offset / 4];
  }

  get #wordBits(): number {
    return (this.#setting(SSPCR0) & 15) + 1;
  }

  get #status(): number {
    const [toSend, received] = [this.#toSend.length, this.#received.length];
    return (
      (toSend === 0 ? STATUS.txEmpty : 0) |
      (toSend < FIFO_DEPTH ? STATUS.txNotFull : 0) |
      (received > 0 ? STATUS.rxNotEmpty : 0) |
      (received === FIFO_DEPTH ? STATUS.rxFull : 0) |
      (toSend > 0 || this.#shifting !== undefined ? STATUS.busy : 0)
    );
  }

  get #interrupts(): number {
    return (
      this.#events |
      (this.#received.length >= FIFO_DEPTH / 2 ? INTERRUPT.rxHalfFull : 0) |
      (this.#toSend.length <= FIFO_DEPTH / 2 ? INTERRUPT.txHalfEmpty : 0)
    );
  }

  /** Starts the next word if it can, and sets the lines to the interrupt controller and the DMA. */
  #update(): void {
    const enabled = (this.#setting(SSPCR1) & ENABLED) !== 0;
    if (enabled && this.#shifting === undefined && this.#toSend.length > 0) {
      this.#shifting = this.#toSend.shift();
      this.#timedOut.cancel();
      this.#shifted.schedule(((this.#wordBits + GAP_CLOCKS) * 1e9) / this.hz);
    }
    const { irq, dreq } = this.#requests;
    const dma = enabled ? this.#setting(SSPDMACR) : 0;
    this.#mcu.setInterrupt(irq, (this.#interrupts & this.#setting(SSPIMSC)) !== 0);
    this.#request(dreq.tx, (dma & DMA.tx) !== 0 && this.#toSend.length < FIFO_DEPTH);
    this.#request(dreq.rx, (dma & DMA.rx) !== 0 && this.#received.length > 0);
  }

  #request(dreq: number, wanted: boolean): void {
    if (wanted) this.#mcu.dma.setDREQ(dreq);
    else this.#mcu.dma.clearDREQ(dreq);
  }

  #finishWord(): void {
    const answer = this.#exchange(this.#shifting ?? 0);
    this.#shifting = undefined;
    if (this.#received.length < FIFO_DEPTH) this.#received.push(this.hasInput() ? answer : 0);
    else this.#events |= INTERRUPT.overrun;
    if (this.#toSend.length === 0) this.#timedOut.schedule((TIME_OUT_CLOCKS * 1e9) / this.hz);
    this.#update();
  }

  /** The chip models take whole bytes, the high one first. */
  #exchange(word: number): number {
    const bus = this.connectedBus();
    if (!bus) return 0;
    const bits = this.#wordBits;
    if (this.#setting(SSPCR0) & 0xf0) bus.violate("it does not run in SPI mode 0");
    if (bits % 8 !== 0) bus.violate(`it sends words of ${bits} bits`);
    bus.hz = this.hz;
    let answer = 0;
    for (let shift = bits - 8; shift >= 0; shift -= 8) {
      answer = (answer << 8) | bus.exchange((word >> shift) & 0xff);
      this.countByte();
    }
    return answer;
  }
}
