/** An I²C bus, a byte at a time. Several devices can answer at once, and their bits are ANDed. */
import type { Transfer } from "../simulation.js";
import type { ChipModel } from "../chips/chip-model.js";
import { ForeignDevice } from "./foreign-device.js";
import { VirtualBus } from "./virtual-bus.js";

/** A device's view of the bus. A method that returns a boolean tells whether the device acknowledges. */
export interface VirtualI2CDevice {
  /** Every device sees every START. */
  onStart(address: number, read: boolean): boolean;
  onWrite(byte: number): boolean;
  onRead(): number;
  /** Reaches the devices that answered since the last STOP. */
  onStop(): void;
}

const CLOCKS_PER_BYTE = 9;

export class VirtualI2CBus extends VirtualBus {
  readonly kind = "i2c";
  /** A back door: a device holds SDA low, so that every transfer fails until the bus is clocked free. */
  jammed = false;
  /** The open IO instances, by address. */
  readonly instances = new Map<number, { close(): void }>();
  readonly #foreign: VirtualI2CDevice[] = [];
  #devices: readonly VirtualI2CDevice[] = [];
  #slowest: ChipModel | undefined;
  /**
   * The first `#answeredCount` entries are the devices that answered since the last STOP. Those from
   * `#firstListener` on answered the latest START, and so take part in the open transfer.
   */
  readonly #answered: VirtualI2CDevice[] = [];
  #answeredCount = 0;
  #firstListener = 0;
  #acknowledged = false;
  #address = 0;
  #reading = false;
  /** The open transfer's bytes, kept only while somebody observes. */
  #bytes: number[] | undefined;
  /** Transfers that a repeated START ended. They take effect at the STOP, and are reported then. */
  readonly #finished: Transfer[] = [];

  /** Whether every byte since the latest START was acknowledged. */
  get acknowledged(): boolean {
    return this.#acknowledged;
  }

  connect(chips: readonly ChipModel[], clockChip?: VirtualI2CDevice): void {
    const others = clockChip ? [clockChip, ...this.#foreign] : this.#foreign;
    this.#devices = [...chips.filter((chip) => "onStart" in chip), ...others] as VirtualI2CDevice[];
    this.#slowest = [...chips].sort((a, b) => a.maxHz - b.maxHz)[0];
  }

  closeAll(): void {
    for (const instance of [...this.instances.values()]) instance.close();
    this.stop();
  }

  /** A back door: adds a device that is not an LED driver, and that stays through every `fit`. */
  addDevice(address: number): ForeignDevice {
    const device = new ForeignDevice(address);
    this.#foreign.push(device);
    this.#devices = [...this.#devices, device];
    return device;
  }

  /** A START or repeated START, and the address byte. Returns whether anything acknowledged. */
  start(address: number, read: boolean): boolean {
    this.#recordTransfer();
    this.#address = address;
    this.#reading = read;
    if (this.simulation.onTransfer) this.#bytes = [];
    if (this.#slowest && this.hz > this.#slowest.maxHz) {
      this.#slowest.violate(`its bus runs at ${this.hz} Hz, above its ${this.#slowest.maxHz} Hz`);
    }
    this.#firstListener = this.#answeredCount;
    if (this.#clockByte()) {
      for (let index = 0; index < this.#devices.length; index++) {
        const device = this.#devices[index];
        if (device.onStart(address, read)) this.#answered[this.#answeredCount++] = device;
      }
    }
    this.#acknowledged = this.#answeredCount > this.#firstListener;
    return this.#acknowledged;
  }

  /** Returns whether anything acknowledged. After a failure, nothing does until the next START. */
  write(byte: number): boolean {
    this.#bytes?.push(byte);
    let taken = false;
    if (this.#acknowledged && !this.#reading && this.#clockByte()) {
      for (let index = this.#firstListener; index < this.#answeredCount; index++) {
        if (this.#answered[index].onWrite(byte)) taken = true;
      }
    }
    this.#acknowledged = taken;
    return taken;
  }

  /** Gives FFh when nothing drives SDA. */
  read(): number {
    let byte = 0xff;
    this.#acknowledged &&= this.#reading && this.#clockByte();
    if (!this.#acknowledged) return byte;
    for (let index = this.#firstListener; index < this.#answeredCount; index++) {
      byte &= this.#answered[index].onRead();
    }
    this.#bytes?.push(byte);
    return byte;
  }

  stop(): void {
    this.#recordTransfer();
    for (let index = 0; index < this.#answeredCount; index++) this.#answered[index].onStop();
    this.#answeredCount = this.#firstListener = 0;
    this.#acknowledged = false;
    if (this.#finished.length === 0) return;
    for (const transfer of this.#finished.splice(0)) this.simulation.onTransfer?.(transfer);
  }

  /** Returns whether the byte gets across. */
  #clockByte(): boolean {
    this.simulation.wireMs += (CLOCKS_PER_BYTE * 1000) / this.hz;
    return !this.jammed && !this.nextByteFails();
  }

  #recordTransfer(): void {
    if (!this.#bytes) return;
    this.#finished.push({
      timeMs: this.simulation.time.now(),
      bus: this.name,
      address: this.#address,
      direction: this.#reading ? "r" : "w",
      bytes: new Uint8Array(this.#bytes),
      acknowledged: this.#acknowledged,
    });
    this.#bytes = undefined;
  }
}
