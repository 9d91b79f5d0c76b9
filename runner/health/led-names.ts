/** Names LEDs for events and reports, quickly enough to do so between two frames. */
import type { LedEvent, LedFault, Report } from "../events.js";
import type { Kernel } from "../kernel/kernel.js";
import { countBits, setBitsOf } from "../output/device.js";
import type { Chip } from "../rig/chip.js";
import type { Light } from "../rig/light.js";
import type { Rig } from "../rig/rig.js";

/** More LEDs of one chip than this, which is one RGBW light, are named together as ranges. */
export const MOST_NAMED_SINGLY = 4;

/** The channels in a mask as the language writes them: `sign.0-3,sign.7`. */
export function channelsText({ name }: Chip, mask: number): string {
  const ranges: string[] = [];
  while (mask) {
    const lowestBit = mask & -mask;
    const range = mask & ~(mask + lowestBit);
    const first = 31 - Math.clz32(lowestBit);
    ranges.push(range === lowestBit ? `${name}.${first}` : `${name}.${first}-${31 - Math.clz32(range)}`);
    mask &= ~range;
  }
  return ranges.join(",");
}

export class LedNames {
  readonly #kernel: Kernel;
  readonly #currentRig: () => Rig;
  readonly #report: Report;
  /** The lights, and for each channel one more than the index of the first that has it. It is built when needed. */
  #index: { readonly lights: Light[]; readonly numbers: Uint16Array } | undefined;

  constructor(kernel: Kernel, currentRig: () => Rig, report: Report) {
    this.#kernel = kernel;
    this.#currentRig = currentRig;
    this.#report = report;
  }

  /** Call when the rig has changed. */
  forgetLights(): void {
    this.#index = undefined;
  }

  /** A channel's name, and that of its LED in the first light that has it. */
  nameOf(chip: Chip, bit: number): { channel: string; light?: string } {
    const channel = `${chip.name}.${bit}`;
    const light = this.#lightAt(chip.first + bit);
    if (!light) return { channel };
    const { name, slots, ledCount } = light;
    if (ledCount <= 1) return { channel, light: name };
    const led = Math.floor((this.#kernel.findChannel(slots, chip.first + bit) * ledCount) / slots.length);
    return { channel, light: `${name}.${led}` };
  }

  /** Reports that the LEDs in `mask` have come into a state: a few one by one, and more in one event. */
  report(chip: Chip, mask: number, state: LedFault | "mended", switchedOff: boolean): void {
    if (!mask) return;
    const each = (): Iterable<LedEvent> => this.#singleEvents(chip, mask, state, switchedOff);
    const count = countBits(mask);
    if (count > MOST_NAMED_SINGLY)
      this.#report({ kind: "leds", channel: channelsText(chip, mask), count, state, switchedOff, each });
    else for (const event of each()) this.#report(event);
  }

  *#singleEvents(
    chip: Chip,
    mask: number,
    state: LedEvent["state"],
    switchedOff: boolean,
  ): Iterable<LedEvent> {
    for (const bit of setBitsOf(mask)) yield { kind: "led", ...this.nameOf(chip, bit), state, switchedOff };
  }

  #lightAt(channel: number): Light | undefined {
    if (!this.#index) {
      const { lights, skipped } = this.#currentRig();
      const numbers = new Uint16Array(lights.length > 0 ? skipped.length : 0);
      for (let i = lights.length - 1; i >= 0; i--) this.#kernel.fillSlots(numbers, lights[i].slots, i + 1);
      this.#index = { lights, numbers };
    }
    const number = this.#index.numbers[channel];
    return number ? this.#index.lights[number - 1] : undefined;
  }
}
