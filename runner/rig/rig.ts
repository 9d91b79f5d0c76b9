/** What is wired to the board, by name. It holds definitions only, and touches no hardware. */
import type { PartName, Pinout } from "../board.js";
import { checkName, findByName, quote, SEE_LIST, UnknownWord } from "../checks.js";
import type { Kernel } from "../kernel/kernel.js";
import { checkLimit } from "../limits.js";
import { type MemoryBudget, ShowMemory } from "../memory.js";
import type { Chip, ChipOptions } from "./chip.js";
import {
  type Group,
  INPUT,
  type Input,
  type InputOptions,
  type Named,
  type RigLookup,
  UNUSED,
} from "./definitions.js";
import { checkLayout, hasLayout, type LedPosition, placeLeds } from "./layout.js";
import { inputSettings } from "./input.js";
import { type Light, type LightOptions, lightTarget } from "./light.js";
import { namesOfParts } from "./parts.js";
import { Resolver } from "./resolver.js";
import { fixedChannelsText } from "./channel-names.js";
import { channelOf, haveSameSlots, type Target, targetText } from "./target.js";
import { checkWhiteRange, isTunableWhite, WHITE_RANGE_BYTES } from "./white-range.js";
import { sameDefinition, withoutUndefined, nameTakenError, Wiring } from "./wiring.js";

const partsWithInputs = (): string => namesOfParts((part) => part.hasInputs);

export class Rig implements RigLookup {
  readonly wiring: Wiring;
  readonly kernel: Kernel;
  /** Chips, lights and groups, in the order of their definition. */
  readonly named = new Map<string, Named>();
  readonly inputs = new Map<string, Input>();
  /** By channel: 0, UNUSED or INPUT. */
  skipped: Uint8Array = new Uint8Array(0);
  /** Goes up whenever a target may have come to mean other channels. */
  version = 0;
  /** Set by the first cue that asks for a chip's engine. Until then no change needs to look for one. */
  enginesAsked = false;
  groupCount = 0;
  #lightCount = 0;
  declare private cache: Map<string, unknown> | undefined;
  readonly #memory: ShowMemory;
  readonly #resolver: Resolver;

  constructor(pinout: Pinout, kernel: Kernel, budget: MemoryBudget) {
    this.kernel = kernel;
    this.wiring = new Wiring(pinout);
    this.#memory = new ShowMemory(budget, this);
    this.#resolver = new Resolver(this, this.#memory);
  }

  get channelCount(): number {
    return this.skipped.length;
  }

  get chipCount(): number {
    return this.wiring.chips.length;
  }

  get lights(): Light[] {
    return [...this.named.values()].filter((entry) => entry.kind === "light");
  }

  /** Returns false if the rig already has that very chip. */
  addChip(given: string, part: PartName, options: ChipOptions): boolean {
    const chip = this.wiring.describeChip(checkName("chip", given, ["all", "off"]), part, options);
    if (this.#isRepeat(chip, ["first"])) return false;
    this.wiring.addChip(chip);
    const skipped = new Uint8Array(Math.max(this.skipped.length, chip.first + chip.partTable.channels));
    skipped.set(this.skipped);
    this.skipped = skipped;
    this.named.set(chip.name, chip);
    this.markChanged();
    return true;
  }

  /** The light that such a line would define. */
  describeLight(given: string, channels: string, options: LightOptions = {}): Light {
    const name = checkName("light", given, ["all", "off"]);
    const text = fixedChannelsText(this, targetText(channels), (bytes) =>
      this.#memory.checkRoomToPlay(bytes),
    );
    const source = this.resolve(channels);
    const color = options.color?.toLowerCase();
    if (isTunableWhite({ color })) this.#memory.checkRoomToDefine(this.channelCount * WHITE_RANGE_BYTES);
    const style = withoutUndefined({
      color,
      ...checkWhiteRange({ ...options, color }),
      white: options.white?.toLowerCase(),
    });
    const leds = lightTarget(source, style, this.kernel, (channel) => this.wiring.label(channel));
    const layout = withoutUndefined(checkLayout(options, leds) ?? {});
    return { kind: "light", name, text, ...style, ...layout, ...leds };
  }

  /** Whether the rig has another light of that name. */
  hasOtherLight(light: Light): boolean {
    const old = this.named.get(light.name);
    if (old?.kind !== "light") return false;
    return (
      !sameDefinition(old, light, ["slots", "text", "points", "nextPlace"]) || !haveSameSlots(old, light)
    );
  }

  /** The caller has made sure that all which uses the old light of that name suits this one. */
  replaceLight(light: Light): void {
    this.named.set(light.name, light);
    this.markChanged();
  }

  addLight(light: Light): void {
    const { name } = light;
    const old = this.named.get(name);
    if (old && (old.kind !== "light" || this.hasOtherLight(light))) throw nameTakenError(old.kind, name);
    if (old) {
      // The same line again is no error, and the light's `place` lines may come again too.
      if (old.points) old.nextPlace = 0;
      return;
    }
    checkLimit("lights", this.#lightCount + 1);
    this.#lightCount++;
    this.named.set(name, light);
    if (light.colored || hasLayout(light)) this.markChanged();
  }

  place(given: string, positions: readonly LedPosition[]): void {
    const light = findByName("light", given, this.named);
    if (light.kind !== "light")
      throw new RangeError(`${light.name} is a ${light.kind}, and place takes a light`);
    placeLeds(light, positions, this.kernel, this.#memory);
    this.markChanged();
  }

  addGroup(given: string, targets: string): void {
    const name = checkName("group", given, ["all", "off"]);
    const text = targetText(targets);
    const group: Group = { kind: "group", name, text, mostChannels: this.#resolver.mostChannels(text) };
    if (this.#isRepeat(group)) return;
    checkLimit("groups", this.groupCount + 1);
    this.#resolver.cacheGroup(name, text);
    this.groupCount++;
    this.named.set(group.name, group);
  }

  markUnused(channels: string, unused: boolean): void {
    const { slots } = unused ? this.resolve(channels) : this.#resolveWithUnused(channels);
    const input = slots.find((slot) => this.skipped[channelOf(slot)] === INPUT);
    if (input !== undefined) throw new RangeError(`${this.wiring.label(channelOf(input))} is an input`);
    for (const slot of slots) this.skipped[channelOf(slot)] = unused ? UNUSED : 0;
    this.markChanged();
  }

  /** Runs `action` as if `skipped` were the rig's. */
  withSkipped<T>(skipped: Uint8Array, action: () => T): T {
    const real = this.skipped;
    this.skipped = skipped;
    this.markChanged();
    try {
      return action();
    } finally {
      this.skipped = real;
      this.markChanged();
    }
  }

  addInput(given: string, options: InputOptions): void {
    const { channel, pin } = options;
    const name = checkName("input", given);
    if ((channel === undefined) === (pin === undefined))
      throw new RangeError(
        `an input needs either a ${partsWithInputs()} pin, as in panel.9, or a board pin, as in pin=15`,
      );
    const index = channel === undefined ? undefined : this.#inputChannel(channel);
    const input: Input = withoutUndefined({
      name,
      pin,
      index,
      channel: index === undefined ? undefined : this.wiring.label(index),
      ...inputSettings(options),
    });
    const old = this.inputs.get(name);
    if (old && sameDefinition(old, input)) return;
    if (old) throw nameTakenError("defined input", name);
    checkLimit("inputs", this.inputs.size + 1);
    if (pin !== undefined) this.wiring.takeInputPin(pin, name, input.analog);
    if (index !== undefined) {
      if (this.skipped[index])
        throw new RangeError(
          `${input.channel} is already ${this.skipped[index] === INPUT ? "an input" : "unused"}`,
        );
      this.skipped[index] = INPUT;
    }
    this.inputs.set(name, input);
    this.markChanged();
  }

  chip(name: string): Chip {
    const entry = this.named.get(String(name).toLowerCase());
    if (entry?.kind === "chip") return entry;
    throw new UnknownWord(
      "chip",
      String(name),
      this.wiring.chips.map((chip) => chip.name),
      SEE_LIST,
    );
  }

  /** A bit for each of the chip's channels that is unused or an input. */
  skippedMask({ first, partTable }: Chip): number {
    return this.kernel.litMask(this.skipped, first, partTable.channels);
  }

  /** How many of the chip's channels are neither unused nor inputs. */
  usedChannels({ first, partTable }: Chip): number {
    return this.skipped.subarray(first, first + partTable.channels).filter((reason) => reason === 0).length;
  }

  resolve(given: string, on?: Target | "all"): Target {
    return this.#resolver.resolve(targetText(given), on);
  }

  /** The caller has made sure that nothing uses it. */
  remove(kind: "bus" | "chip" | "light" | "group" | "input", name: string): void {
    const input = kind === "input" ? this.inputs.get(name) : undefined;
    if (input?.index !== undefined) this.skipped[input.index] = 0;
    if (kind === "chip") {
      const { first, partTable } = this.chip(name);
      this.skipped.fill(0, first, first + partTable.channels);
    }
    if (kind === "light") this.#lightCount--;
    else if (kind === "group") this.groupCount--;
    else this.wiring.remove(kind, name);
    if (kind !== "bus") (kind === "input" ? this.inputs : this.named).delete(name);
    this.markChanged();
  }

  cached<T>(key: string, make: () => T): T {
    if (this.cache?.has(key)) return this.cache.get(key) as T;
    const made = make();
    (this.cache ??= new Map()).set(key, made);
    return made;
  }

  markChanged(): void {
    if (this.cache) this.cache = undefined;
    this.version++;
    this.#resolver.clearCache();
  }

  /** Chips and `all` skip their unused channels, which are the very ones that `remove unused` is after. */
  #resolveWithUnused(channels: string): Target {
    const inputsOnly = this.skipped.map((reason) => reason & INPUT);
    return this.withSkipped(inputsOnly, () => this.resolve(channels));
  }

  /** The same definition again is no error, so that a file can be pasted twice. */
  #isRepeat(entry: Named, derived?: string[]): boolean {
    const old = this.named.get(entry.name);
    if (old && !sameDefinition(old, entry, derived)) throw nameTakenError(old.kind, entry.name);
    return old !== undefined;
  }

  #inputChannel(text: string): number {
    const { slots } = this.resolve(text);
    const chip = slots.length === 1 ? this.wiring.chipAt(channelOf(slots[0])) : undefined;
    if (!chip) throw new RangeError(`an input is one pin, and ${quote(text)} is ${slots.length}`);
    if (!chip.partTable.hasInputs)
      throw new RangeError(`${chip.name} is a ${chip.part}; only a ${partsWithInputs()} has inputs`);
    return channelOf(slots[0]);
  }
}
