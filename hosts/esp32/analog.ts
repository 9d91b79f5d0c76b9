import Analog from "embedded:io/analog";

/**
 * Reads the converter's own counts. With the SDK's calibration a knob would never reach 0, and would be at its top
 * from 2.45 V on. On an ESP32-S3 the SDK also takes the second converter's calibration for the first's.
 */
export class Esp32Analog extends Analog {
  constructor({ pin }: { pin: number }) {
    // The published types lack the ESP32's own options.
    super({ pin, esp32: { calibrated: false } } as { pin: number });
  }
}
