/** Turns the text of a target into the LEDs that it means now. */
import { findByName } from "../checks.js";
import { checkLimit, limits } from "../limits.js";
import type { ShowMemory } from "../memory.js";
import { allTarget } from "./all-target.js";
import type { Chip } from "./chip.js";
import type { Group, RigLookup } from "./definitions.js";
import { sliceGrid } from "./layout.js";
import { isRelative, mostRelativeChannels, relativeTarget } from "./relative-target.js";
import { channelTarget, indexRange, listParts, nameIn, sliceTarget, type Target } from "./target.js";

/** A list starts with room for this many slots, and grows by doubling. */
const FIRST_LIST_SLOTS = 64;

export class Resolver {
  readonly #rig: RigLookup;
  readonly #memory: ShowMemory;
  /** `all` and the groups, as last resolved. Every cue on one of them shares its slots. */
  readonly #cache = new Map<string, Target>();

  constructor(rig: RigLookup, memory: ShowMemory) {
    this.#rig = rig;
    this.#memory = memory;
  }

  /** Call when the rig has changed. */
  clearCache(): void {
    this.#cache.clear();
  }

  resolve(text: string, on?: Target | "all"): Target {
    return text.includes(",") ? this.#list(text, on) : this.#part(text, on);
  }

  /** Resolves a group's targets, and keeps the result until the rig changes. */
  cacheGroup(name: string, text: string): void {
    this.#memory.checkRoomToPlay(0);
    this.#cache.set(name, this.resolve(text));
  }

  /** How many channels a target can come to have, however the rig grows. */
  mostChannels(text: string): number {
    let sum = 0;
    for (const part of listParts(text))
      sum += this.#mostChannelsOfGrowing(part) ?? this.#part(part).slots.length;
    return sum;
  }

  /** Undefined for a part whose channels never change. */
  #mostChannelsOfGrowing(part: string): number | undefined {
    if (part === "all") return limits.channels;
    if (part[0] === "@") return mostRelativeChannels(part);
    const entry = this.#rig.named.get(part);
    if (entry?.kind === "group") return entry.mostChannels;
    return entry?.kind === "chip" ? entry.partTable.channels : undefined;
  }

  /** Each part is copied as soon as it is resolved, because the parts of a long list would not all fit in memory. */
  #list(text: string, on?: Target | "all"): Target {
    let slots: Uint16Array = new Uint16Array(FIRST_LIST_SLOTS);
    let length = 0;
    let ledCount = 0;
    let colored = false;
    let most = 0;
    // `listParts` would cost a Pico a tenth of a millisecond for each part, and frames wait for this loop.
    for (let from = 0, to = 0; to >= 0; from = to + 1) {
      to = text.indexOf(",", from);
      const name = to < 0 ? text.slice(from) : text.slice(from, to);
      const part = this.#part(name, on);
      most += this.#mostChannelsOfGrowing(name) ?? part.slots.length;
      if (most > limits["channels in a target"])
        checkLimit("channels in a target", most, `, and "all" counts as ${limits.channels}`);
      const end = length + part.slots.length;
      if (end > slots.length) slots = this.#grown(slots, Math.max(end, 2 * length));
      slots.set(part.slots, length);
      length = end;
      ledCount += part.ledCount;
      colored ||= part.colored;
    }
    return { slots: length < slots.length ? slots.slice(0, length) : slots, ledCount, colored };
  }

  #grown(slots: Uint16Array, length: number): Uint16Array {
    // The finished list is a copy, so this buffer is needed twice.
    this.#memory.checkRoomToPlay(2 * length * Uint16Array.BYTES_PER_ELEMENT);
    const longer = new Uint16Array(length);
    longer.set(slots);
    return longer;
  }

  #part(text: string, on?: Target | "all"): Target {
    const cached = this.#cache.get(text);
    if (cached) return cached;
    const named = this.#rig.named.get(text);
    if (named)
      return named.kind === "light" ? named : named.kind === "chip" ? this.#chip(named) : this.#group(named);
    if (text === "all") return this.#all();
    if (text[0] === "@" && on && isRelative(text))
      return relativeTarget(text, on === "all" ? this.#part(on) : on, this.#rig.kernel);
    if (text[0] === "@" && isRelative(text))
      throw new RangeError("@ stands for the on= of a look, so it has no place here; name the target");
    if (text === "") throw new RangeError("a target is missing: there is a comma with no name beside it");
    const name = nameIn(text);
    const entry = name === "all" ? undefined : findByName("target", name, this.#rig.named);
    if (!entry || entry.kind === "group")
      throw new RangeError(`${name} takes no index; only a chip or a light does`);
    const indexes = text.slice(name.length + 1);
    if (entry.kind === "chip")
      return channelTarget(entry.first, indexRange(name, indexes, entry.partTable.channels, "channels"));
    return indexes[0] === "x" || indexes[0] === "y"
      ? sliceGrid(entry, indexes, this.#rig.kernel, this.#memory)
      : sliceTarget(entry, indexRange(name, indexes, entry.ledCount, "LEDs"));
  }

  #all(): Target {
    const all = allTarget(this.#rig);
    this.#cache.set("all", all);
    return all;
  }

  /** The groups within it go first. It keeps a stack of its own, as groups can nest deeper than XS's would allow. */
  #group(wanted: Group): Target {
    const open = [{ group: wanted, checkedTo: 0 }];
    while (open.length > 0) {
      const top = open[open.length - 1];
      const inner = this.#nextUncachedGroup(top);
      if (inner) {
        this.#memory.checkRoomToPlay(0);
        open.push({ group: inner, checkedTo: 0 });
        continue;
      }
      this.cacheGroup(top.group.name, top.group.text);
      open.pop();
    }
    return this.#part(wanted.name);
  }

  /** Reads on through a group's list, from `checkedTo`. */
  #nextUncachedGroup(position: { readonly group: Group; checkedTo: number }): Group | undefined {
    for (const part of listParts(position.group.text.slice(position.checkedTo))) {
      position.checkedTo += part.length + 1;
      const entry = this.#rig.named.get(part);
      if (entry?.kind === "group" && !this.#cache.has(part)) return entry;
    }
    return undefined;
  }

  #chip(chip: Chip): Target {
    const target = channelTarget(chip.first, { from: 0, to: chip.partTable.channels - 1 });
    const skipped = this.#rig.skippedMask(chip);
    if (skipped === 0) return target;
    const slots = target.slots.filter((_, channel) => !((skipped >> channel) & 1));
    return { slots, ledCount: slots.length, colored: false };
  }
}
