/** Lights one channel after another, alone, so that the user can see how the LEDs are wired. */
import type { Report } from "../events.js";
import { FULL } from "../kernel/formats.js";
import type { RigLookup } from "../rig/definitions.js";
import { isConstantCurrent } from "../rig/parts.js";
import { channelOf } from "../rig/target.js";
import type { Canvas } from "./canvas.js";
import type { Picture } from "./pictures.js";

/** Plain to see, and not dazzling from close by. On the default curve it is 4 % of the current. */
const LOW_LEVEL = FULL >> 2;

/** While it runs it is all that a frame paints. The show runs on unseen. */
export class Identify implements Picture {
  readonly moving = false;
  /** When the next channel's turn comes. */
  dueMs = -Infinity;
  readonly #rig: RigLookup;
  readonly #version: number;
  readonly #slots: Uint16Array;
  readonly #holdMs: number;
  #index = -1;
  #level = 0;

  constructor(rig: RigLookup, slots: Uint16Array, holdMs: number) {
    this.#rig = rig;
    this.#version = rig.version;
    this.#slots = slots;
    this.#holdMs = holdMs;
  }

  /** Moves on if it is time. Returns false at the end, or if the rig has changed. */
  advance(nowMs: number, report: Report | undefined): boolean {
    const { wiring, skipped, version } = this.#rig;
    const slots = this.#slots;
    if (version !== this.#version) return false;
    if (nowMs < this.dueMs) return true;
    do this.#index++;
    while (this.#index < slots.length && skipped[channelOf(slots[this.#index])]);
    const channel = channelOf(slots[this.#index]);
    const chip = this.#index < slots.length ? wiring.chipAt(channel) : undefined;
    if (!chip) return false;
    // A chip that only switches would stay dark at a low level.
    this.#level = isConstantCurrent(chip.partTable) ? LOW_LEVEL : FULL;
    this.dueMs = nowMs + this.#holdMs;
    report?.({ kind: "identify", channel: wiring.label(channel) });
    return true;
  }

  paint(_canvas: Canvas, levels: Uint16Array): void {
    levels[channelOf(this.#slots[this.#index])] = this.#level;
  }

  visitCoverage(): void {
    // It asks for no chip's engine.
  }
}
