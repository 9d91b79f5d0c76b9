/** The parts of ECMA-419's IO classes that the drivers use. Any class of this shape will do. */

export type Pin = number | string;

export interface I2C {
  /** Throws, or on some boards returns a non-zero number, when the transfer is not acknowledged. */
  write(bytes: Uint8Array, stop?: boolean): unknown;
  read(into: Uint8Array, stop?: boolean): unknown;
  /** A write and a read in one transfer. With `stop` false, a repeated start lies between them. */
  writeRead?(bytes: Uint8Array, into: Uint8Array, stop?: boolean): unknown;
  close(): void;
}

export interface I2CSettings {
  data?: Pin;
  clock?: Pin;
  port?: Pin;
  hz?: number;
  address?: number;
  /** Milliseconds that one transfer may block. */
  timeout?: number;
}

export interface SPI {
  write(bytes: Uint8Array): unknown;
  /** Sends the bytes, and replaces them with what came back. */
  transfer(bytes: Uint8Array): unknown;
  flush(deselect?: boolean): void;
  close(): void;
}

export interface SPISettings {
  clock?: Pin;
  out?: Pin;
  /** Left out when nothing is wired to the input. */
  in?: Pin;
  select?: Pin;
  port?: Pin;
  active?: 0 | 1;
  mode?: number;
  hz?: number;
}

export interface Digital {
  read(): number;
  write(level: 0 | 1): void;
  close(): void;
}

export interface DigitalClass {
  new (settings: { pin: Pin; mode: number; initialValue?: 0 | 1 }): Digital;
  readonly Input: number;
  readonly InputPullUp: number;
  readonly InputPullDown: number;
  readonly Output: number;
}

// Each board's class requires its own mix of settings, hence `never`.
export type I2COptions = I2CSettings & { io: new (settings: never) => I2C };
export type SPIOptions = SPISettings & { io: new (settings: never) => SPI };
export interface DigitalOptions {
  io: DigitalClass;
  pin: Pin;
}
