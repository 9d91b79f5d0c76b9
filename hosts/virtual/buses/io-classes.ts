/** I2C and SPI classes with the interface of ECMA-419. Each class is made for one virtual bus. */
import type { VirtualI2CBus } from "./i2c-bus.js";
import type { VirtualSPIBus } from "./spi-bus.js";

export interface VirtualI2CSettings {
  address: number;
  hz?: number;
  timeout?: number;
}

export interface VirtualSPISettings {
  hz?: number;
  mode?: number;
  /** The level of the select pin during a frame. */
  active?: number;
}

/** Every failed transfer ends with a STOP, and throws. */
export class VirtualI2C {
  readonly #bus: VirtualI2CBus;
  readonly #address: number;
  readonly #hz: number;
  readonly #timeoutMs: number | undefined;
  #closed = false;

  constructor(bus: VirtualI2CBus, { address, hz = bus.hz, timeout }: VirtualI2CSettings) {
    if ((address & 0x7f) !== address) throw new RangeError(`address ${address} is not a 7-bit address`);
    if (bus.instances.has(address)) throw new Error(`address 0x${address.toString(16)} is already in use`);
    bus.instances.set(address, this);
    this.#bus = bus;
    this.#address = address;
    this.#hz = hz;
    this.#timeoutMs = timeout;
  }

  write(bytes: Uint8Array, stop = true): void {
    const answered = this.#start(false);
    // With nobody at the address the bytes go nowhere, but an observer is told what they were.
    for (let index = 0; index < bytes.length; index++) if (!this.#bus.write(bytes[index]) && answered) break;
    this.#end(stop);
  }

  read(into: Uint8Array, stop = true): number {
    this.#start(true);
    for (let index = 0; index < into.length && this.#bus.acknowledged; index++)
      into[index] = this.#bus.read();
    this.#end(stop);
    return into.length;
  }

  /** A write and a read, with a repeated START between them. */
  writeRead(bytes: Uint8Array, into: Uint8Array): number {
    this.write(bytes, false);
    return this.read(into);
  }

  close(): void {
    if (!this.#closed) this.#bus.instances.delete(this.#address);
    this.#closed = true;
  }

  #start(read: boolean): boolean {
    if (this.#closed) throw new Error("this I2C instance is closed");
    this.#bus.hz = this.#hz;
    return this.#bus.start(this.#address, read);
  }

  #end(stop: boolean): void {
    const { acknowledged, jammed } = this.#bus;
    if (stop || !acknowledged) this.#bus.stop();
    if (!acknowledged)
      this.#bus.throwFailure(jammed ? "SDA is held low" : "not acknowledged", this.#timeoutMs);
  }
}

/** The first byte selects the chain, and only `flush(true)` or `close` ends the frame, even after a failure. */
export class VirtualSPI {
  readonly #bus: VirtualSPIBus;
  readonly #hz: number;

  constructor(bus: VirtualSPIBus, { hz = bus.hz, mode = 0, active = 0 }: VirtualSPISettings) {
    if (mode !== 0) bus.violate(`opened in SPI mode ${mode}, but the chips take mode 0`);
    if (active !== 0) bus.violate("opened with an active-high select, but the chips' select is active low");
    bus.instances.add(this);
    this.#bus = bus;
    this.#hz = hz;
  }

  write(bytes: Uint8Array): void {
    this.#select();
    for (let index = 0; index < bytes.length; index++) this.#exchange(bytes[index]);
  }

  /** Sends the bytes, and replaces them with what came back. */
  transfer(bytes: Uint8Array): void {
    this.#select();
    for (let index = 0; index < bytes.length; index++) bytes[index] = this.#exchange(bytes[index]);
  }

  flush(deselect = false): void {
    if (deselect) this.#bus.deselect();
  }

  close(): void {
    if (this.#bus.instances.delete(this)) this.#bus.deselect();
  }

  #select(): void {
    if (!this.#bus.instances.has(this)) throw new Error("this SPI instance is closed");
    this.#bus.hz = this.#hz;
    this.#bus.select();
  }

  #exchange(byte: number): number {
    if (this.#bus.failsBeforeNextByte()) this.#bus.throwFailure("the SPI transfer failed");
    return this.#bus.exchange(byte);
  }
}

export type VirtualI2CClass = new (settings: VirtualI2CSettings) => VirtualI2C;
export type VirtualSPIClass = new (settings: VirtualSPISettings) => VirtualSPI;

export function createI2CClass(bus: VirtualI2CBus): VirtualI2CClass {
  return class extends VirtualI2C {
    constructor(settings: VirtualI2CSettings) {
      super(bus, settings);
    }
  };
}

export function createSPIClass(bus: VirtualSPIBus): VirtualSPIClass {
  return class extends VirtualSPI {
    constructor(settings: VirtualSPISettings) {
      super(bus, settings);
    }
  };
}
