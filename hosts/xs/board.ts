import Analog from "embedded:io/analog";
import Digital from "embedded:io/digital";
import I2C from "embedded:io/i2c";
import SPI from "embedded:io/spi";
import Timer from "timer";
import type { DigitalClass, I2COptions, SPIOptions } from "../../drivers/io.js";
import type {
  AnalogClass,
  Board,
  ClockChipDriver,
  ClockPartName,
  EdgeLatch,
  I2CBus,
  SPIBus,
} from "../../runner/board.js";
import { openSdkClockChip } from "./clock-chips.js";
import { NativeEdgeLatch } from "./edge-latch.js";
import type { BoardPinout } from "./pinout.js";
import { i2cPins, spiPins } from "./pins.js";

/** A background sender's batch holds a frame of 16 chips, with every duty and gain. The same as in batch.h. */
export const BATCH_BYTES = 1152;

/** More than the address, the register number and every register of the largest chip. */
const LONGEST_BURST_BYTES = 80;
/** A byte is 9 clocks. Slow edges and the gaps between bytes stretch it. */
const CLOCKS_PER_BYTE = 12;
/** For an interrupt in mid-transfer, and a time-out that is counted in whole ticks. */
const SPARE_MS = 2;

/** The SDK leaves the chip selected from construction until the first `flush(true)`. */
class IdleSPI extends SPI {
  constructor(options: ConstructorParameters<typeof SPI>[0]) {
    super(options);
    this.flush(true);
  }
}

/** What a board has of its own, in place of the SDK's, where that has a fault. */
export interface BoardIO {
  readonly Analog?: AnalogClass;
  readonly I2C?: I2COptions["io"];
  /** It must leave the chip deselected after construction. */
  readonly SPI?: SPIOptions["io"];
  /** Blocks for at least this long. */
  readonly delay?: (ms: number) => void;
}

/** A microcontroller's buses and pins, through the SDK's ECMA-419 classes. */
export class IOBoard implements Board {
  readonly pinout: BoardPinout;
  // mcconfig checks this file against the SDK's own types, which lack `close`, so each class needs a cast.
  readonly Digital = Digital as unknown as DigitalClass;
  readonly #spiPort: number;
  readonly #own: BoardIO;

  constructor(pinout: BoardPinout, spiPort: number, own: BoardIO = {}) {
    this.pinout = pinout;
    this.#spiPort = spiPort;
    this.#own = own;
  }

  get Analog(): AnalogClass {
    return this.#own.Analog ?? (Analog as unknown as AnalogClass);
  }

  openClockChip(part: ClockPartName, bus: I2CBus): ClockChipDriver {
    return openSdkClockChip(part, this.i2c(bus));
  }

  openEdgeLatch(onEdge: () => void): EdgeLatch {
    return new NativeEdgeLatch(onEdge);
  }

  i2c(bus: I2CBus): I2COptions {
    // The SDK's own time-out, 200 or 400 ms, would freeze the other chips whenever one hangs.
    const timeout = Math.ceil((LONGEST_BURST_BYTES * CLOCKS_PER_BYTE * 1000) / bus.hz) + SPARE_MS;
    const io = this.#own.I2C ?? (I2C as unknown as I2COptions["io"]);
    return { io, ...i2cPins(bus, this.pinout.defaults), hz: bus.hz, timeout };
  }

  spi(bus: SPIBus): SPIOptions {
    const { in: input, ...pins } = spiPins(bus, this.pinout.defaults);
    const io = this.#own.SPI ?? (IdleSPI as unknown as SPIOptions["io"]);
    const options: SPIOptions = { io, ...pins, hz: bus.hz, port: this.#spiPort, active: 0 };
    // The SDK asks whether the property exists, not whether it is undefined.
    if (input !== "none") options.in = input;
    return options;
  }

  delay(ms: number): void {
    if (this.#own.delay) this.#own.delay(ms);
    else Timer.delay(Math.ceil(ms));
  }

  freeBus(bus: I2CBus): boolean {
    const { data, clock } = i2cPins(bus, this.pinout.defaults);
    return this.#clockFree(data, clock, bus.hz);
  }

  /** In C, because the SDK gives no access to pins that a bus holds. */
  #clockFree(data: number, clock: number, hz: number): boolean {
    return native("glowbus_free_bus").call(this, data, clock, hz);
  }
}
