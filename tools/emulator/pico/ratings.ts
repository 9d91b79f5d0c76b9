/** Stops an emulated Pico that runs faster than its parts are rated for, which silicon might survive for a while. */
import type { RP2040 } from "rp2040js";

/** The register VREG after a reset, and its setting for 1.15 V (RP2040 data sheet 2.10.6). */
const VREG_AT_RESET = 0xb1;
const VSEL_1_15_VOLTS = 0xc;
/** The system clock's limits at 1.10 V and at 1.15 V, and that of the W25Q16JV. */
const MAX_HZ = { usual: 133e6, raised: 200e6, flash: 133e6 };
const SSI_BAUDR = 0x14;

type Peripheral = RP2040["peripherals"][number];

export function enforceRatings(mcu: RP2040, regulator: Peripheral, ssi: Peripheral): void {
  let vreg = VREG_AT_RESET;
  const read = regulator.readUint32.bind(regulator);
  regulator.readUint32 = (offset) => (offset === 0 ? vreg : read(offset));
  regulator.writeUint32 = (offset, value) => {
    if (offset === 0) vreg = value;
  };
  mcu.addClockListener((hz) => {
    const maxHz = ((vreg >> 4) & 15) >= VSEL_1_15_VOLTS ? MAX_HZ.raised : MAX_HZ.usual;
    if (hz > maxHz)
      mcu.logger.error("clocks", `the core runs at ${hz} Hz, and its voltage allows ${maxHz} Hz`);
    if (hz / (ssi.readUint32(SSI_BAUDR) || Infinity) > MAX_HZ.flash)
      mcu.logger.error("clocks", `the flash is read faster than ${MAX_HZ.flash} Hz`);
  });
}
