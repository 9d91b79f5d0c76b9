/** Runs the fault test of a chip that has one. */
import type { FaultMasks } from "../../drivers/interfaces.js";
import { allChannelsOf, type LedSensor } from "../output/device.js";
import { LEAST_JUDGED_IREF } from "../rig/parts.js";
import { type Findings, findingsOfTest } from "./flag-reader.js";

/**
 * Tests the chip without the channels in `leftOut`, and leaves it as it was. The test drives each output at its
 * gain, so one that a fade has left near zero is given full gain and no duty meanwhile.
 */
export function testOutputs(sensor: LedSensor, leftOut: number): Findings {
  const { driver, switchedOff = 0 } = sensor;
  const { pwmOffset, irefOffset, maxIref, part } = driver;
  const { registers } = driver.bank;
  const levels = registers.slice(pwmOffset, irefOffset + part.channels);
  const tested = allChannelsOf(sensor.chip) & ~sensor.skipped & ~leftOut & ~switchedOff;
  for (let channel = 0; channel < part.channels; channel++) {
    if (registers[irefOffset + channel] >= LEAST_JUDGED_IREF || !((tested >> channel) & 1)) continue;
    registers[pwmOffset + channel] = 0;
    registers[irefOffset + channel] = maxIref;
  }
  let flags: FaultMasks | undefined;
  try {
    sensor.setSwitchedOff(switchedOff | leftOut);
    flags = driver.runFaultTest?.();
  } finally {
    sensor.setSwitchedOff(switchedOff);
    registers.set(levels, pwmOffset);
    driver.flush();
  }
  return findingsOfTest(flags ?? { open: 0, short: 0 }, flags && maxIref >= LEAST_JUDGED_IREF ? tested : 0);
}
