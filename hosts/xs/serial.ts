import type { SerialPort } from "../../console/ports.js";

/** The console's port: USB, a UART or both, as the board has it. Each board's C has the same functions. */
export class NativeSerial implements SerialPort {
  readonly human = true;
  onReadable?: () => void;

  constructor(baud: number) {
    this.#open(baud);
  }

  /** XS replaces a constructor that only calls C with the C function, and then never sets the class's fields. */
  #open(baud: number): void {
    native("glowbus_serial_open").call(this, baud);
  }

  get waiting(): boolean {
    return native("glowbus_serial_waiting").call(this);
  }

  read(into: Uint8Array, from: number, to: number): number {
    return native("glowbus_serial_read").call(this, into, from, to);
  }

  write(bytes: Uint8Array, from: number, to: number): number {
    return native("glowbus_serial_write").call(this, bytes, from, to);
  }
}
