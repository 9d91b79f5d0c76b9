/** What every view draws. The rig gives the names and the order; the light comes from the chip models alone. */
import type { Status } from "../../runner/inspect/status.js";
import { type Chip, fullMicroamps } from "../../runner/rig/chip.js";
import type { Light } from "../../runner/rig/light.js";
import type { Rig } from "../../runner/rig/rig.js";
import { channelOf } from "../../runner/rig/target.js";
import type { Runner } from "../../runner/runner.js";
import type { VirtualBoard } from "../../hosts/virtual/board.js";
import { Channel, Led, RGBW_TINTS } from "./leds.js";

/** A named run of LEDs. */
export interface Strip {
  readonly name: string;
  /** Small print, such as a chip's part. */
  readonly note?: string;
  readonly leds: readonly Led[];
}

/** A rig may have thousands of lights, and they may overlap. With more than this it is drawn as `all`. */
const MOST_STRIPS = 192;
const MOST_LEDS = 4096;

export class RigView {
  /** Each light, and then each chip's channels that are in use but in no light. */
  lights: readonly Strip[] = [];
  /** Every channel of each chip. One that belongs to a colour LED has its colour. */
  chips: readonly Strip[] = [];
  /** Each LED once, for a view with little room. */
  all: Strip = { name: "all", leds: [] };
  /** Goes up whenever the strips are replaced. */
  version = 0;
  /** Through all constant-current outputs. */
  microamps = 0;
  readonly #board: VirtualBoard;
  #rig: Rig | undefined;
  #outline = "";
  /** By their index in the rig, where a removed chip leaves a gap. */
  #channels: Channel[] = [];

  constructor(board: VirtualBoard) {
    this.#board = board;
  }

  /** Follows any change to the rig, reads the models, and returns what is playing. */
  read(runner: Runner): Status {
    // First, because it puts a pending change on the chips.
    const status = runner.inspect.status();
    const { rig } = runner.showState;
    // A new plain light leaves the rig's version as it is.
    const outline = `${rig.version} ${rig.named.size}`;
    if (rig !== this.#rig || outline !== this.#outline) this.#follow(rig);
    this.#rig = rig;
    this.#outline = outline;

    this.microamps = 0;
    this.#channels.forEach((channel) => {
      channel.read();
      this.microamps += channel.microamps;
    });
    return status;
  }

  /** What is wrong, in a few words each: "left unplugged", "sign.3 open". */
  troubles(): string[] {
    const found = new Set<string>();
    this.#channels.forEach(({ model, index, mark }) => {
      if (mark)
        found.add(mark === model.condition ? `${model.name} ${mark}` : `${model.name}.${index} ${mark}`);
    });
    return [...found];
  }

  #follow(rig: Rig): void {
    const { chips } = rig.wiring;
    const channels: Channel[] = (this.#channels = []);
    for (const chip of chips) {
      const model = this.#board.chip(chip.name);
      for (let i = 0; i < model.channelCount; i++)
        channels[chip.first + i] = new Channel(model, i, fullMicroamps(chip));
    }
    const lights = rig.lights.map((light) => lightStrip(light, channels));
    const owners = ownersOf(lights);
    this.chips = chips.map((chip) => chipStrip(chip, channels, owners));

    const loose = chips.map(({ name, first }, at) => ({
      name,
      leds: this.chips[at].leds.filter((led, i) => !rig.skipped[first + i] && !owners.has(led.channels[0])),
    }));
    const strips = [...lights, ...loose.filter(({ leds }) => leds.length > 0)];
    const leds = strips.flatMap((strip) => strip.leds);
    this.all = { name: "all", leds: leds.filter((led) => (owners.get(led.channels[0]) ?? led) === led) };
    this.lights = strips.length > MOST_STRIPS || leds.length > MOST_LEDS ? [this.all] : strips;
    this.version++;
  }
}

function lightStrip({ name, slots, ledCount }: Light, channels: readonly Channel[]): Strip {
  const width = slots.length / ledCount;
  const leds = Array.from({ length: ledCount }, (_, i) => {
    const own = Array.from(slots.subarray(i * width, (i + 1) * width), (slot) => channels[channelOf(slot)]);
    return new Led(ledCount > 1 ? `${name}.${i}` : name, own);
  });
  return { name, leds };
}

/** The LED that each channel of a light belongs to: the first colour LED, or else the first plain one. */
function ownersOf(lights: readonly Strip[]): Map<Channel, Led> {
  const owners = new Map<Channel, Led>();
  for (const { leds } of lights)
    for (const led of leds)
      for (const channel of led.channels) {
        const width = owners.get(channel)?.channels.length ?? 0;
        if (width === 0 || (width === 1 && led.channels.length > 1)) owners.set(channel, led);
      }
  return owners;
}

function chipStrip(
  { name, part, first, partTable }: Chip,
  channels: readonly Channel[],
  owners: Map<Channel, Led>,
): Strip {
  const leds = channels.slice(first, first + partTable.channels).map((channel) => {
    const siblings = owners.get(channel)?.channels ?? [];
    return new Led(
      channel.name,
      [channel],
      siblings.length > 1 ? RGBW_TINTS[siblings.indexOf(channel)] : undefined,
    );
  });
  return { name, note: part.toUpperCase(), leds };
}
