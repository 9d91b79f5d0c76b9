/** What every view draws. The rig gives the names and the order; the light comes from the chip models alone. */
import { rgbOfKelvin } from "../../runner/color-models.js";
import type { RunnerStatus } from "../../runner/inspect/status.js";
import { type Chip, fullMicroamps } from "../../runner/rig/chip.js";
import { positionsOf } from "../../runner/rig/layout.js";
import type { Light } from "../../runner/rig/light.js";
import { whiteRangeOf } from "../../runner/rig/white-range.js";
import type { RigLookup } from "../../runner/rig/definitions.js";
import { channelOf } from "../../runner/rig/target.js";
import type { Runner } from "../../runner/runner.js";
import type { SpellingLookup } from "../../runner/spellings.js";
import type { VirtualBoard } from "../../hosts/virtual/board.js";
import { type Arrangement, arrangementOf } from "./arrangement.js";
import { ModelOutput, Led, RGBW_TINTS } from "./leds.js";

/** A named run of LEDs. */
export interface Strip {
  readonly name: string;
  /** A caption beside the name, such as a chip's part. */
  readonly note?: string;
  readonly leds: readonly Led[];
  /** Missing for a row. */
  readonly arrangement?: Arrangement;
}

/** A rig may have thousands of lights, and they may overlap. Beyond either limit it is drawn as the one strip `all`. */
const MAX_STRIPS = 192;
const MAX_LEDS = 4096;

export class RigView {
  /** Each light, and then each chip's channels that are in use but in no light. */
  lights: readonly Strip[] = [];
  /** Every channel of each chip. One that belongs to a colour LED has its colour. */
  chips: readonly Strip[] = [];
  /** Each LED once, for a view with little space. */
  all: Strip = { name: "all", leds: [] };
  /** Goes up whenever the strips are replaced. */
  version = 0;
  /** The total current through all constant-current outputs. */
  microamps = 0;
  readonly #board: VirtualBoard;
  #rig: RigLookup | undefined;
  #rigKey = "";
  /** The channels by their index in the rig, where a removed chip leaves a gap. */
  #channels: ModelOutput[] = [];

  constructor(board: VirtualBoard) {
    this.#board = board;
  }

  /** Follows any change to the rig, reads the models, and returns what is playing. Names keep their capitals. */
  read(runner: Runner): RunnerStatus {
    // The status is read first, because that also sends any pending change to the chips.
    const status = runner.inspect.status();
    const { rig, spellings } = runner.showState;
    // A new plain light leaves the rig's version as it is.
    const rigKey = `${rig.version} ${rig.named.size}`;
    if (rig !== this.#rig || rigKey !== this.#rigKey) this.#rebuildStrips(rig, spellings);
    this.#rig = rig;
    this.#rigKey = rigKey;

    this.microamps = 0;
    this.#channels.forEach((channel) => {
      channel.read();
      this.microamps += channel.microamps;
    });
    const layers = status.layers.map((layer) => ({
      ...layer,
      name: spellings.of("look", layer.name),
      scene: spellings.of("look", layer.scene),
    }));
    return { ...status, layers };
  }

  /** What is wrong, in a few words each: "left unplugged", "sign.3 open". */
  faultSummaries(): string[] {
    const found = new Set<string>();
    this.#channels.forEach(({ model, chipName, name, mark }) => {
      if (mark) found.add(mark === model.condition ? `${chipName} ${mark}` : `${name} ${mark}`);
    });
    return [...found];
  }

  #rebuildStrips(rig: RigLookup, spellings: SpellingLookup): void {
    const labelOf = ({ name }: Chip | Light): string => spellings.of("target", name);
    const { chips } = rig.wiring;
    const channels: ModelOutput[] = (this.#channels = []);
    for (const chip of chips) {
      const model = this.#board.chip(chip.name);
      for (let i = 0; i < model.channelCount; i++)
        channels[chip.first + i] = new ModelOutput(model, labelOf(chip), i, fullMicroamps(chip));
    }
    const lights = rig.lights.map((light) => lightStrip(labelOf(light), light, channels));
    const owners = ownersOf(lights);
    this.chips = chips.map((chip) => chipStrip(labelOf(chip), chip, channels, owners));

    const ungrouped = chips.map(({ first }, at) => ({
      name: this.chips[at].name,
      leds: this.chips[at].leds.filter((led, i) => !rig.skipped[first + i] && !owners.has(led.channels[0])),
    }));
    const strips = [...lights, ...ungrouped.filter(({ leds }) => leds.length > 0)];
    const leds = strips.flatMap((strip) => strip.leds);
    this.all = { name: "all", leds: leds.filter((led) => (owners.get(led.channels[0]) ?? led) === led) };
    this.lights = strips.length > MAX_STRIPS || leds.length > MAX_LEDS ? [this.all] : strips;
    this.version++;
  }
}

/** The colour of each channel of a light's LEDs. */
function tintsOf(light: Light): readonly number[] | undefined {
  const range = whiteRangeOf(light);
  if (range) return [rgbOfKelvin(range.coldKelvin), rgbOfKelvin(range.warmKelvin)];
  return light.colored ? RGBW_TINTS : undefined;
}

function lightStrip(name: string, light: Light, channels: readonly ModelOutput[]): Strip {
  const { slots, ledCount } = light;
  const width = slots.length / ledCount;
  const tints = tintsOf(light);
  const leds = Array.from({ length: ledCount }, (_, i) => {
    const own = Array.from(slots.subarray(i * width, (i + 1) * width), (slot) => channels[channelOf(slot)]);
    return new Led(ledCount > 1 ? `${name}.${i}` : name, own, tints);
  });
  const positions = positionsOf(light);
  return { name, leds, arrangement: positions && arrangementOf(positions) };
}

/** The LED that each channel of a light belongs to: the first colour LED, or else the first plain one. */
function ownersOf(lights: readonly Strip[]): Map<ModelOutput, Led> {
  const owners = new Map<ModelOutput, Led>();
  for (const { leds } of lights)
    for (const led of leds)
      for (const channel of led.channels) {
        const width = owners.get(channel)?.channels.length ?? 0;
        if (width === 0 || (width === 1 && led.channels.length > 1)) owners.set(channel, led);
      }
  return owners;
}

function chipStrip(
  name: string,
  { part, first, partTable }: Chip,
  channels: readonly ModelOutput[],
  owners: Map<ModelOutput, Led>,
): Strip {
  const leds = channels.slice(first, first + partTable.channels).map((channel) => {
    const owner = owners.get(channel);
    return new Led(channel.name, [channel], owner && [owner.tints[owner.channels.indexOf(channel)]]);
  });
  return { name, note: part.toUpperCase(), leds };
}
