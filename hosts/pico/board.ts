/** A Pico's buses, with frames that go out in the background. */
import { type BackgroundSender, NO_FAILURE } from "../../drivers/common/sender.js";
import type { Bus } from "../../runner/board.js";
import { BATCH_BYTES, IOBoard } from "../xs/board.js";
import { i2cPins, spiPins } from "../xs/pins.js";

/** The functions of pico_i2c_sender.c and pico_spi_sender.c. XS turns each of these methods into the C function. */
const c = Object.freeze({
  openI2C(data: number, clock: number, hz: number, timeoutMs: number, controller: number): void {
    return native("glowbus_i2c_sender_open").call(this, data, clock, hz, timeoutMs, controller);
  },
  sendI2C(batch: Uint8Array, length: number, controller: number): number {
    return native("glowbus_i2c_sender_send").call(this, batch, length, controller);
  },
  finishI2C(controller: number): void {
    return native("glowbus_i2c_sender_finish").call(this, controller);
  },
  takeI2CFailure(controller: number): number {
    return native("glowbus_i2c_sender_take_failure").call(this, controller);
  },
  closeI2C(controller: number): void {
    return native("glowbus_i2c_sender_close").call(this, controller);
  },
  openSPI(clock: number, select: number, hz: number): void {
    return native("glowbus_spi_sender_open").call(this, clock, select, hz);
  },
  sendSPI(batch: Uint8Array, length: number): number {
    return native("glowbus_spi_sender_send").call(this, batch, length);
  },
  finishSPI(): void {
    return native("glowbus_spi_sender_finish").call(this);
  },
  closeSPI(): void {
    return native("glowbus_spi_sender_close").call(this);
  },
});

class I2CSender implements BackgroundSender {
  readonly batch: Uint8Array;
  readonly #controller: number;

  constructor(batch: Uint8Array, data: number, clock: number, hz: number, timeoutMs: number) {
    this.batch = batch;
    // Every second pair of pins belongs to the same controller.
    this.#controller = (data >> 1) & 1;
    c.openI2C(data, clock, hz, timeoutMs, this.#controller);
  }

  send(length: number): number {
    return c.sendI2C(this.batch, length, this.#controller);
  }

  finish(): void {
    c.finishI2C(this.#controller);
  }

  takeFailure(): number {
    return c.takeI2CFailure(this.#controller);
  }

  close(): void {
    c.closeI2C(this.#controller);
  }
}

class SPISender implements BackgroundSender {
  readonly batch: Uint8Array;

  constructor(batch: Uint8Array, clock: number, select: number, hz: number) {
    this.batch = batch;
    c.openSPI(clock, select, hz);
  }

  send(length: number): number {
    return c.sendSPI(this.batch, length);
  }

  finish(): void {
    c.finishSPI();
  }

  /** Nothing on the wires can refuse a byte or hold the clock. */
  takeFailure(): number {
    return NO_FAILURE;
  }

  close(): void {
    c.closeSPI();
  }
}

export class PicoBoard extends IOBoard {
  /** A sender copies its batch, so one serves them all. */
  readonly #batch = new Uint8Array(BATCH_BYTES);

  openSender(bus: Bus): BackgroundSender {
    const { defaults } = this.pinout;
    if (bus.kind === "spi") {
      const { clock, select } = spiPins(bus, defaults);
      return new SPISender(this.#batch, clock, select, bus.hz);
    }
    const { data, clock } = i2cPins(bus, defaults);
    return new I2CSender(this.#batch, data, clock, bus.hz, this.i2c(bus).timeout as number);
  }
}
