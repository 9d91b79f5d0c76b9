/** Turns the text of a target into the LEDs that it means now. */
import { findByName } from "../checks.js";
import { checkLimit, limits } from "../limits.js";
import type { Chip } from "./chip.js";
import { everything } from "./everything.js";
import type { Group, RigLookup } from "./definitions.js";
import { channelTarget, indexRange, joinTargets, sliceTarget, type Target } from "./target.js";

export class Resolver {
  readonly #rig: RigLookup;
  /** `all` and the groups, as last resolved. */
  readonly #known = new Map<string, Target>();

  constructor(rig: RigLookup) {
    this.#rig = rig;
  }

  /** Call when the rig has changed. */
  forget(): void {
    this.#known.clear();
  }

  resolve(text: string): Target {
    if (!text.includes(",")) return this.#part(text);
    const parts = text.split(",");
    const targets = parts.map((part) => this.#part(part));
    const most = parts.reduce(
      (sum, part, i) => sum + (part.includes(".") ? targets[i].slots.length : this.most(part)),
      0,
    );
    checkLimit("channels in a target", most, `, and "all" counts as ${limits.channels}`);
    return joinTargets(targets);
  }

  /** Resolves a target, and keeps the result under a name until the rig changes. */
  remember(name: string, text: string): void {
    this.#known.set(name, this.resolve(text));
  }

  /** How many channels a target can come to have, however the rig grows. */
  most(text: string): number {
    return text.split(",").reduce((sum, part) => {
      const entry = this.#rig.named.get(part);
      if (part === "all") return sum + limits.channels;
      if (entry?.kind === "group") return sum + entry.most;
      return sum + (entry?.kind === "chip" ? entry.partTable.channels : this.#part(part).slots.length);
    }, 0);
  }

  #part(text: string): Target {
    const known = this.#known.get(text);
    if (known) return known;
    if (text === "all") return this.#all();
    if (text === "") throw new RangeError("a target is missing: there is a comma with no name beside it");
    const dot = text.indexOf(".");
    const name = dot < 0 ? text : text.slice(0, dot);
    const entry = name === "all" ? undefined : findByName("target", name, this.#rig.named);
    if (dot < 0 && entry)
      return entry.kind === "light" ? entry : entry.kind === "chip" ? this.#chip(entry) : this.#group(entry);
    if (!entry || entry.kind === "group")
      throw new RangeError(`${name} takes no index; only a chip or a light does`);
    const indexes = text.slice(dot + 1);
    return entry.kind === "chip"
      ? channelTarget(entry.first, indexRange(name, indexes, entry.partTable.channels, "channels"))
      : sliceTarget(entry, indexRange(name, indexes, entry.ledCount, "LEDs"));
  }

  #all(): Target {
    const { wiring, lights, skipped } = this.#rig;
    const colorLights = lights.filter((light) => light.colored);
    const all = everything(wiring.chips, colorLights, skipped);
    this.#known.set("all", all);
    return all;
  }

  /** Earlier groups go first, in the order of their definition, so that nested ones cost no stack. */
  #group(wanted: Group): Target {
    for (const entry of this.#rig.named.values()) {
      if (entry.kind === "group" && !this.#known.has(entry.name)) this.remember(entry.name, entry.text);
      if (entry === wanted) break;
    }
    return this.#part(wanted.name);
  }

  #chip(chip: Chip): Target {
    const target = channelTarget(chip.first, { from: 0, to: chip.partTable.channels - 1 });
    const skipped = this.#rig.skippedMask(chip);
    if (skipped === 0) return target;
    const slots = target.slots.filter((_, channel) => !((skipped >> channel) & 1));
    return { slots, ledCount: slots.length, colored: false };
  }
}
