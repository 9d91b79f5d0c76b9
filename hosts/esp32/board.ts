/** The buses and waits of an ESP32, where the SDK's own would break a data sheet's timing. */
import Timer from "timer";
import type { I2COptions, SPIOptions } from "../../drivers/io.js";
import type { I2CBus, SPIBus } from "../../runner/board.js";
import { IOBoard } from "../xs/board.js";
import type { PinSettings } from "../xs/pins.js";
import { i2cHzWithin, spiHzWithin } from "./bus-clocks.js";
import { Esp32Pinout } from "./pinout.js";
import { Esp32SPI } from "./spi.js";
import type { Esp32Variant } from "./variants.js";

/** `Timer.delay` counts ticks of a millisecond, and the first can come at once. */
function delayAtLeast(ms: number): void {
  Timer.delay(Math.ceil(ms) + 1);
}

export class Esp32Board extends IOBoard {
  readonly #variant: Esp32Variant;

  constructor(variant: Esp32Variant, pins?: PinSettings) {
    super(new Esp32Pinout(pins, variant), variant.spiPort, { SPI: Esp32SPI, delay: delayAtLeast });
    this.#variant = variant;
  }

  override i2c(bus: I2CBus): I2COptions {
    return super.i2c({ ...bus, hz: i2cHzWithin(bus.hz, this.#variant) });
  }

  override spi(bus: SPIBus): SPIOptions {
    return super.spi({ ...bus, hz: spiHzWithin(bus.hz) });
  }
}
