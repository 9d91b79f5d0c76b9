/**
 * For the SDK's own SPI class. On an ESP32 its `write` can miss the end of a transfer and hang, while its
 * `transfer` cannot, so the `embedded:peripheral/LED/…` modules send everything by `transfer`.
 */
import type { SPI, SPIOptions } from "../io.js";
import { type ChainOptions, SPIChain } from "./chain.js";

class TransferOnlySPI implements SPI {
  readonly #io: SPI;
  /** A transfer overwrites its buffer, so it is given a copy. */
  #copy = new Uint8Array(0);

  constructor({ inner, ...settings }: SPIOptions & { inner: SPIOptions["io"] }) {
    this.#io = new inner({ ...settings, io: inner } as never);
  }

  write(bytes: Uint8Array): void {
    if (this.#copy.length !== bytes.length) this.#copy = new Uint8Array(bytes.length);
    this.#copy.set(bytes);
    this.#io.transfer(this.#copy);
  }

  transfer(bytes: Uint8Array): void {
    this.#io.transfer(bytes);
  }

  flush(deselect?: boolean): void {
    this.#io.flush(deselect);
  }

  close(): void {
    this.#io.close();
  }
}

/** The same options, with an SPI class that never calls `write`. Bad options are left for the driver to refuse. */
export function withTransferOnly<Options extends { spi?: SPIOptions }>(options: Options): Options {
  const { spi } = options;
  if (typeof spi?.io !== "function") return options;
  return { ...options, spi: { ...spi, io: TransferOnlySPI, inner: spi.io } };
}

export class TransferOnlyChain extends SPIChain {
  constructor(options: ChainOptions) {
    super(withTransferOnly(options));
  }
}
