// The SDK's ECMA-419 classes and its `device`, as they are on a Pico and an ESP32. The published types lack `close`,
// `writeRead`, `timeout` and the `io` of each default, so that code which works does not pass with them.

declare module "glowbus:io" {
  export type PinSpecifier = number | string;
  export type Bytes = ArrayBufferLike | ArrayBufferView;

  export interface CommonOptions {
    io?: unknown;
    format?: string;
    target?: unknown;
  }

  export class IO {
    format: string;
    target?: unknown;
    close(): void;
  }

  /** The constants of Digital and DigitalBank. */
  export class DigitalIO extends IO {
    static readonly Input: number;
    static readonly InputPullUp: number;
    static readonly InputPullDown: number;
    static readonly InputPullUpDown: number;
    static readonly Output: number;
    static readonly OutputOpenDrain: number;
    static readonly ActiveLow: number;
  }

  export interface I2CDeviceOptions extends CommonOptions {
    data: PinSpecifier;
    clock: PinSpecifier;
    hz: number;
    address: number;
    port?: PinSpecifier;
    pullup?: boolean;
    /** In milliseconds. */
    timeout?: number;
  }
}

declare module "embedded:io/analog" {
  import { IO, type CommonOptions, type PinSpecifier } from "glowbus:io";
  export default class Analog extends IO {
    constructor(options: CommonOptions & { pin: PinSpecifier; resolution?: number });
    readonly resolution: number;
    read(): number;
  }
}

declare module "embedded:io/digital" {
  import { DigitalIO, type CommonOptions, type PinSpecifier } from "glowbus:io";
  export default class Digital extends DigitalIO {
    static readonly Rising: number;
    static readonly Falling: number;
    constructor(
      options: CommonOptions & {
        pin: PinSpecifier;
        mode: number;
        initialValue?: number;
        activeLow?: boolean;
        edge?: number;
        onReadable?: (this: Digital) => void;
      },
    );
    read(): 0 | 1;
    write(level: number | boolean): void;
  }
}

declare module "embedded:io/digitalbank" {
  import { DigitalIO, type CommonOptions, type PinSpecifier } from "glowbus:io";
  export default class DigitalBank extends DigitalIO {
    constructor(
      options: CommonOptions & {
        pins: number;
        mode: number;
        bank?: PinSpecifier;
        initialValue?: number;
        activeLow?: boolean;
        rises?: number;
        falls?: number;
        onReadable?: (this: DigitalBank, triggers: number) => void;
      },
    );
    read(): number;
    write(levels: number): void;
  }
}

declare module "embedded:io/i2c" {
  import { IO, type Bytes, type I2CDeviceOptions } from "glowbus:io";
  export default class I2C extends IO {
    /** Only an ESP32 has it. */
    // eslint-disable-next-line @typescript-eslint/no-explicit-any -- The SDK gives it no types.
    static readonly Async: any;
    constructor(options: I2CDeviceOptions);
    read(count: number, stop?: boolean): ArrayBuffer;
    read(into: Bytes, stop?: boolean): number;
    write(bytes: Bytes, stop?: boolean): number | undefined;
    writeRead(bytes: Bytes, count: number, stop?: boolean): ArrayBuffer;
    writeRead(bytes: Bytes, into: Bytes, stop?: boolean): number;
  }
}

declare module "embedded:io/smbus" {
  import I2C from "embedded:io/i2c";
  import type { Bytes, I2CDeviceOptions } from "glowbus:io";
  export default class SMBus extends I2C {
    constructor(options: I2CDeviceOptions & { stop?: boolean });
    readUint8(register: number): number;
    writeUint8(register: number, value: number): void;
    readUint16(register: number, bigEndian?: boolean): number;
    writeUint16(register: number, value: number, bigEndian?: boolean): void;
    readBuffer(register: number, count: number): ArrayBuffer;
    readBuffer(register: number, into: Bytes): number;
    writeBuffer(register: number, bytes: Bytes): void;
    sendByte(command: number): void;
    receiveByte(): number;
    readQuick(): void;
    writeQuick(): void;
    readByte: SMBus["readUint8"];
    writeByte: SMBus["writeUint8"];
    readWord: SMBus["readUint16"];
    writeWord: SMBus["writeUint16"];
    readBlock: SMBus["readBuffer"];
    writeBlock: SMBus["writeBuffer"];
  }
}

declare module "embedded:io/spi" {
  import { IO, type Bytes, type CommonOptions, type PinSpecifier } from "glowbus:io";
  export default class SPI extends IO {
    constructor(
      options: CommonOptions & {
        clock: PinSpecifier;
        hz: number;
        out?: PinSpecifier;
        in?: PinSpecifier;
        select?: PinSpecifier;
        active?: number;
        mode?: number;
        port?: PinSpecifier;
      },
    );
    set transform(name: string);
    read(count: number): ArrayBuffer;
    read(into: Bytes): void;
    write(bytes: Bytes): void;
    transfer(bytes: Bytes): void;
    flush(deselect?: boolean): void;
  }
}

declare module "embedded:io/pwm" {
  import { IO, type CommonOptions, type PinSpecifier } from "glowbus:io";
  export default class PWM extends IO {
    constructor(
      options: CommonOptions & {
        pin?: PinSpecifier;
        from?: PWM;
        port?: PinSpecifier;
        hz?: number;
        resolution?: number;
      },
    );
    readonly hz: number;
    readonly resolution: number;
    write(duty: number): void;
  }
}

declare module "embedded:io/pulsecount" {
  import { IO, type CommonOptions, type PinSpecifier } from "glowbus:io";
  export default class PulseCount extends IO {
    constructor(
      options: CommonOptions & {
        signal: PinSpecifier;
        control: PinSpecifier;
        filter?: number;
        onReadable?: (this: PulseCount) => void;
      },
    );
    read(): number;
    write(count: number): void;
  }
}

declare module "embedded:io/serial" {
  import { IO, type Bytes, type CommonOptions, type PinSpecifier } from "glowbus:io";
  export default class Serial extends IO {
    constructor(
      options: CommonOptions & {
        baud: number;
        port?: PinSpecifier;
        receive?: PinSpecifier;
        transmit?: PinSpecifier;
        onReadable?: (this: Serial, count: number) => void;
        onWritable?: (this: Serial, count: number) => void;
      },
    );
    /** The result is a number or an ArrayBuffer, as `format` says. */
    // eslint-disable-next-line @typescript-eslint/no-explicit-any -- A union would need a cast at each call.
    read(countOrBuffer?: number | Bytes): any;
    write(value: number | Bytes): void;
  }
}

declare module "embedded:provider/builtin" {
  import Analog from "embedded:io/analog";
  import Digital from "embedded:io/digital";
  import DigitalBank from "embedded:io/digitalbank";
  import I2C from "embedded:io/i2c";
  import PulseCount from "embedded:io/pulsecount";
  import PWM from "embedded:io/pwm";
  import Serial from "embedded:io/serial";
  import SMBus from "embedded:io/smbus";
  import SPI from "embedded:io/spi";

  /** A board has a `default` of each kind, and may name others. */
  type Ports<Options> = Readonly<Record<string, Readonly<Options>>>;

  const device: {
    readonly io: {
      readonly Analog: typeof Analog;
      readonly Digital: typeof Digital;
      readonly DigitalBank: typeof DigitalBank;
      readonly I2C: typeof I2C;
      readonly PulseCount: typeof PulseCount;
      readonly PWM: typeof PWM;
      readonly Serial: typeof Serial;
      readonly SMBus: typeof SMBus;
      readonly SPI: typeof SPI;
    };
    readonly Analog: Ports<{ io: typeof Analog; pin: number }>;
    readonly I2C: Ports<{ io: typeof I2C; data: number; clock: number; port?: number }>;
    readonly Serial: Ports<{ io: typeof Serial; receive: number; transmit: number; port?: number }>;
    readonly SPI: Ports<{ io: typeof SPI; clock: number; in: number; out: number; port: number }>;
    readonly pin: Readonly<Record<string, number>>;
  };
  export default device;
}
