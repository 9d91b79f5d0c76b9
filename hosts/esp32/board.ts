/** The buses and waits of an ESP32, where the SDK's own would break a data sheet's timing. */
import Timer from "timer";
import type { BackgroundSender } from "../../drivers/common/sender.js";
import type { I2COptions, SPIOptions } from "../../drivers/io.js";
import type { AnalogClass, Bus, I2CBus, SPIBus } from "../../runner/board.js";
import { BATCH_BYTES, IOBoard } from "../xs/board.js";
import { i2cPins, type PinSettings, spiPins } from "../xs/pins.js";
import { Esp32Analog } from "./analog.js";
import { i2cHzWithin, spiHzWithin } from "./bus-clocks.js";
import { Esp32Pinout } from "./pinout.js";
import { Esp32Sender } from "./sender.js";
import { Esp32SPI } from "./spi.js";
import type { Esp32Variant } from "./variants.js";

/** `Timer.delay` counts ticks of a millisecond, and the first can come at once. */
function delayAtLeast(ms: number): void {
  Timer.delay(Math.ceil(ms) + 1);
}

export class Esp32Board extends IOBoard {
  readonly #variant: Esp32Variant;
  /** A sender copies its batch, so one serves them all. */
  readonly #batch = new Uint8Array(BATCH_BYTES);

  constructor(variant: Esp32Variant, pins?: PinSettings) {
    super(new Esp32Pinout(pins, variant), variant.spiPort, {
      SPI: Esp32SPI,
      Analog: Esp32Analog as unknown as AnalogClass,
      delay: delayAtLeast,
    });
    this.#variant = variant;
  }

  override i2c(bus: I2CBus): I2COptions {
    return super.i2c({ ...bus, hz: i2cHzWithin(bus.hz, this.#variant) });
  }

  override spi(bus: SPIBus): SPIOptions {
    return super.spi({ ...bus, hz: spiHzWithin(bus.hz) });
  }

  openSender(bus: Bus): BackgroundSender {
    const { defaults } = this.pinout;
    if (bus.kind === "spi") {
      const { clock, select } = spiPins(bus, defaults);
      const hz = spiHzWithin(bus.hz);
      return new Esp32Sender(this.#batch, { kind: "spi", clockPin: clock, otherPin: select, hz });
    }
    const { clock, data } = i2cPins(bus, defaults);
    const { hz = bus.hz, timeout: timeoutMs } = this.i2c(bus);
    return new Esp32Sender(this.#batch, { kind: "i2c", clockPin: clock, otherPin: data, hz, timeoutMs });
  }
}
