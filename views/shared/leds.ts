/** One LED as the eye would see it, from the currents in the chip models. */
import type { ChipModel, ChipCondition, LedDamage } from "../../hosts/virtual/chips/chip-model.js";

/** What is wrong with an LED or its chip. "overdriven" is more than the chip's `current`. */
export type FaultMark = LedDamage | Exclude<ChipCondition, "ok"> | "overdriven";

/** Tints, as 0xRRGGBB. A show file does not say what colour a plain LED is, so it is drawn warm white. */
const WARM_WHITE = 0xffd696;
export const RGBW_TINTS = Object.freeze([0xff0000, 0x00ff00, 0x0000ff, 0xffffff]);

/** Rounding may put a current a hair above its limit. */
const OVERDRIVEN_SHARE = 1.001;

/** How bright a share of full light looks, from 0 to 1: CIE 1976 L*. */
function lightness(share: number): number {
  return share > 216 / 24389 ? 1.16 * Math.cbrt(share) - 0.16 : (share * 24389) / 2700;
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
  /** It has one channel, which shines in `tint`, or else red, green, blue and perhaps white. */
  constructor(
    readonly name: string,
    readonly channels: readonly ModelOutput[],
    readonly tint = WARM_WHITE,
  ) {}

  /** As 0xRRGGBB, from what its channels last read. Black is dark. */
  get color(): number {
    const { channels } = this;
    if (channels.length === 1) return dimmed(this.tint, lightness(channels[0].share));
    // Light adds up. What a screen cannot show is scaled down, so that it keeps its hue.
    const white = channels.length > 3 ? channels[3].share : 0;
    const peak = Math.max(1, white + Math.max(channels[0].share, channels[1].share, channels[2].share));
    let color = 0;
    for (let i = 0; i < 3; i++)
      color = (color << 8) | toByte(255 * lightness((channels[i].share + white) / peak));
    return color;
  }

  get mark(): FaultMark | undefined {
    for (let i = 0, { channels } = this; i < channels.length; i++)
      if (channels[i].mark) return channels[i].mark;
    return undefined;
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
