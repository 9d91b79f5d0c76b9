/** The background sender of an ESP32's bus. esp32_sender.c does the work. */
import type { BackgroundSender } from "../../drivers/common/sender.js";

export interface SenderWires {
  readonly kind: "i2c" | "spi";
  readonly clockPin: number;
  /** On I²C the data pin, and on SPI the select pin. */
  readonly otherPin: number;
  readonly hz: number;
  readonly timeoutMs?: number;
}

/** XS turns each of these methods into the C function. */
const c = Object.freeze({
  open(isSPI: boolean, clockPin: number, otherPin: number, hz: number, timeoutMs: number): number {
    return native("glowbus_sender_open").call(this, isSPI, clockPin, otherPin, hz, timeoutMs);
  },
  send(batch: Uint8Array, length: number, sender: number): number {
    return native("glowbus_sender_send").call(this, batch, length, sender);
  },
  finish(sender: number): void {
    return native("glowbus_sender_finish").call(this, sender);
  },
  takeFailure(sender: number): number {
    return native("glowbus_sender_take_failure").call(this, sender);
  },
  close(sender: number): void {
    return native("glowbus_sender_close").call(this, sender);
  },
});

export class Esp32Sender implements BackgroundSender {
  readonly batch: Uint8Array;
  /** Which of the C's senders this is. */
  readonly #number: number;

  constructor(batch: Uint8Array, { kind, clockPin, otherPin, hz, timeoutMs = 0 }: SenderWires) {
    this.batch = batch;
    this.#number = c.open(kind === "spi", clockPin, otherPin, hz, timeoutMs);
  }

  send(length: number): number {
    return c.send(this.batch, length, this.#number);
  }

  finish(): void {
    c.finish(this.#number);
  }

  takeFailure(): number {
    return c.takeFailure(this.#number);
  }

  close(): void {
    c.close(this.#number);
  }
}
