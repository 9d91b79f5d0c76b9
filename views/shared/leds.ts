/** One LED as the eye would see it, from the currents in the chip models. */
import type { ChipModel, ChipCondition, LedDamage } from "../../hosts/virtual/chips/chip-model.js";

/** What is wrong with an LED or its chip. "overdriven" is more than the chip's `current`. */
export type FaultMark = LedDamage | Exclude<ChipCondition, "ok"> | "overdriven";

/** Tints, as 0xRRGGBB. A show file does not say what colour a plain LED is, so it is drawn warm white. */
const PLAIN_TINTS = Object.freeze([0xffd696]);
export const RGBW_TINTS = Object.freeze([0xff0000, 0x00ff00, 0x0000ff, 0xffffff]);

/** Rounding may put a current a hair above its limit. */
const OVERDRIVEN_SHARE = 1.001;

/** How bright a share of full light looks, from 0 to 1: CIE 1976 L*. */
function lightness(share: number): number {
  return share > 216 / 24389 ? 1.16 * Math.cbrt(share) - 0.16 : (share * 24389) / 2700;
}

/** The reverse: the share of full light that a byte of a tint stands for. */
function shareOfByte(byte: number): number {
  const level = byte / 255;
  return level > 0.08 ? ((level + 0.16) / 1.16) ** 3 : (level * 2700) / 24389;
}

/** One output of a chip, as of the last `read`. */
export class ModelOutput {
  /** The mean current. It is 0 on a chip that only switches, whose resistors the show file does not give. */
  microamps = 0;
  /** Its light, as a share of that at 100 %. */
  share = 0;
  mark: FaultMark | undefined;

  /** `fullMicroamps` is 0 on a chip that only switches. */
  constructor(
    readonly model: ChipModel,
    /** The name as the show spells it, where the model has it in lower case. */
    readonly chipName: string,
    readonly index: number,
    readonly fullMicroamps: number,
  ) {}

  get name(): string {
    return `${this.chipName}.${this.index}`;
  }

  read(): void {
    const { model, index, fullMicroamps } = this;
    const { condition } = model;
    const fault = model.fault(index);
    const microamps = model.currentMicroamps(index);
    const share = microamps && microamps / (fullMicroamps || model.peakMicroamps(index));
    this.microamps = fullMicroamps ? microamps : 0;
    // A shorted LED takes its current, and gives no light.
    this.share = fault ? 0 : Math.min(share, 1);
    this.mark =
      condition !== "ok" ? condition : (fault ?? (share > OVERDRIVEN_SHARE ? "overdriven" : undefined));
  }
}

export class Led {
  /** Each channel shines in its own one of `tints`. */
  constructor(
    readonly name: string,
    readonly channels: readonly ModelOutput[],
    readonly tints: readonly number[] = PLAIN_TINTS,
  ) {}

  /** As 0xRRGGBB, from what its channels last read. Black is dark. */
  get color(): number {
    const { channels, tints } = this;
    if (channels.length === 1) return dimmed(tints[0], lightness(channels[0].share));
    // Light adds up. What a screen cannot show is scaled down, so that it keeps its hue.
    const [red, green, blue] = [this.#lightOf(16), this.#lightOf(8), this.#lightOf(0)];
    const peak = Math.max(1, red, green, blue);
    const byteOf = (light: number): number => toByte(255 * lightness(light / peak));
    return (byteOf(red) << 16) | (byteOf(green) << 8) | byteOf(blue);
  }

  get mark(): FaultMark | undefined {
    for (let i = 0, { channels } = this; i < channels.length; i++)
      if (channels[i].mark) return channels[i].mark;
    return undefined;
  }

  /** The sum of the channels' light in the primary that lies at that bit of a tint. */
  #lightOf(shift: number): number {
    let light = 0;
    for (let i = 0, { channels, tints } = this; i < channels.length; i++) {
      const byte = (tints[i] >> shift) & 0xff;
      if (byte > 0) light += channels[i].share * (byte === 0xff ? 1 : shareOfByte(byte));
    }
    return light;
  }
}

/** Rounds to a byte, but never rounds a faint light down to dark. */
function toByte(value: number): number {
  return value > 0 && value < 1 ? 1 : Math.round(value);
}

function dimmed(color: number, scale: number): number {
  return (
    (toByte((color >> 16) * scale) << 16) |
    (toByte(((color >> 8) & 0xff) * scale) << 8) |
    toByte((color & 0xff) * scale)
  );
}

/** The largest of a colour's red, green and blue, from 0 to 255. */
export function peakComponent(color: number): number {
  return Math.max(color >> 16, (color >> 8) & 0xff, color & 0xff);
}
