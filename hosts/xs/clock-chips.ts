/** The SDK's ECMA-419 drivers for clock chips. */
// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- Plain mcconfig checks each file alone.
/// <reference path="./clock-chip-drivers.d.ts" />
import SMBus from "embedded:io/smbus";
import DS3231 from "embedded:RTC/DS3231";
import type { I2COptions } from "../../drivers/io.js";
import type { ClockChipDriver, ClockPartName } from "../../runner/board.js";

type DriverClass = new (options: { clock: object }) => ClockChipDriver;

const DRIVERS: Readonly<Record<ClockPartName, DriverClass>> = Object.freeze({ ds3231: DS3231 });

/** It keeps the bus's own speed, since a change makes a Pico set its controller up again. */
export function openSdkClockChip(part: ClockPartName, bus: I2COptions): ClockChipDriver {
  return new DRIVERS[part]({ clock: { ...bus, io: SMBus } });
}
