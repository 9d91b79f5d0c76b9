/** The SDK's SPI class, made safe for a chain of chips on an ESP32. */
import Digital from "embedded:io/digital";
import SdkSPI from "embedded:io/spi";
import type { Digital as DigitalPin, DigitalClass, Pin, SPI, SPISettings } from "../../drivers/io.js";

/**
 * It never calls the SDK's `write`, whose task can miss the end of a transfer and then waits for ever. The SDK's
 * `transfer` does without that task.
 *
 * It drives the select line itself. The SDK would hold it low from construction until after the first transfer.
 */
export class Esp32SPI implements SPI {
  readonly #spi: SPI;
  readonly #select: DigitalPin;
  /** What `transfer` may overwrite in place of the caller's bytes. A chain's frames keep their length. */
  #scratch = new Uint8Array(0);

  constructor({ select, ...settings }: SPISettings & { select: Pin }) {
    // The published types lack `close`, and hide that modes are numbers.
    const Output = Digital as unknown as DigitalClass;
    this.#select = new Output({ pin: select, mode: Output.Output, initialValue: 1 });
    try {
      this.#spi = new SdkSPI(settings as never) as unknown as SPI;
    } catch (error) {
      this.#select.close();
      throw error;
    }
  }

  write(bytes: Uint8Array): void {
    if (this.#scratch.length !== bytes.length) this.#scratch = new Uint8Array(bytes.length);
    this.#scratch.set(bytes);
    this.transfer(this.#scratch);
  }

  transfer(bytes: Uint8Array): void {
    this.#select.write(0);
    this.#spi.transfer(bytes);
  }

  /** Every transfer is over when its call returns, so there is nothing to wait for. */
  flush(deselect?: boolean): void {
    if (deselect) this.#select.write(1);
  }

  close(): void {
    this.#spi.close();
    this.#select.close();
  }
}
