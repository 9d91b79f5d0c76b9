/** Shows a frame on a PCA9552, whose pins are on, off, or on one of two blink engines. */
import { WHOLE } from "../kernel/formats.js";
import { setBitsOf, type SwitchDevice } from "./device.js";

const ENGINE_COUNT = 2;
const FULL_DUTY = 256;

/** Each duty gets an engine while there is one. The rest take the nearest duty that has one, or are on. */
function planDims(
  device: SwitchDevice,
  pins: number,
  shares: Int32Array,
  engines: number,
): SwitchDevice["dims"] {
  const plans = [{ pins: 0, duty: FULL_DUTY }];
  for (const pin of setBitsOf(pins)) {
    const duty = Math.max(1, Math.round((shares[device.chip.first + pin] / WHOLE) * FULL_DUTY));
    if (plans.length <= engines && !plans.some((plan) => plan.duty === duty)) plans.push({ pins: 0, duty });
    plans.reduce((best, plan) =>
      Math.abs(plan.duty - duty) < Math.abs(best.duty - duty) ? plan : best,
    ).pins |= 1 << pin;
  }
  return plans.slice(1);
}

function dimsHaveMoved(device: SwitchDevice, shares: Int32Array): boolean {
  let sum = 0;
  for (let pin = 0, pins = device.dimmed; pins >> pin; pin++)
    if ((pins >> pin) & 1) sum = (Math.imul(sum, 31) + shares[device.chip.first + pin]) | 0;
  const moved = sum !== device.dimSum;
  device.dimSum = sum;
  return moved;
}

function stageEngines(device: SwitchDevice, lit: number, shares: Int32Array): void {
  const { driver } = device;
  const blinks = device.blinks.filter(({ pins }) => pins & lit);
  for (const blink of blinks) driver.blink(setBitsOf(blink.pins & lit), blink);
  device.dims = planDims(device, device.dimmed & lit, shares, ENGINE_COUNT - blinks.length);
  for (const { pins, duty } of device.dims) driver.dim(setBitsOf(pins), duty / FULL_DUTY);
}

export function showSwitches(device: SwitchDevice, lit: number, shares: Int32Array): void {
  const moved = device.dimmed !== 0 && dimsHaveMoved(device, shares);
  if (lit === device.lit && !moved) return;
  device.lit = lit;
  // This frees both engines, but only in what is staged: a pattern that stays is not written again.
  device.driver.setMask(lit);
  if (device.dimmed || device.blinks.length > 0 || device.dims.length > 0) stageEngines(device, lit, shares);
  device.driver.flush();
}
