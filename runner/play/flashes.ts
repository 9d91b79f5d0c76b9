/** What `flash` lays above everything else. However many there are, they cost a frame one call on the kernel. */
import { checkTime } from "../checks.js";
import { FLASH_ROW_SIZE, hasFlash } from "../kernel/flashes.js";
import { ONE } from "../kernel/formats.js";
import { LONGEST_FLASH_PART_MS } from "../limits.js";
import type { Cue } from "../looks/cue.js";
import { checkMix, type Mix } from "../looks/easing.js";
import type { Canvas } from "./canvas.js";
import type { CoverageVisitor, Picture } from "./pictures.js";

export interface FlashOptions {
  /** How long it takes to reach its value. By default it jumps there. */
  readonly riseMs?: number;
  readonly holdMs?: number;
  /** How long it takes to give way to what is below: 300 ms by default. */
  readonly fadeMs?: number;
  readonly mix?: Mix;
}

export type FlashTimes = Required<Omit<FlashOptions, "mix">> & FlashOptions;

export const USUAL_FLASH_TIMES: FlashTimes = Object.freeze({ riseMs: 0, holdMs: 0, fadeMs: 300 });

function checkPart(name: string, ms: number | undefined, usualMs: number): number {
  if (ms === undefined) return usualMs;
  if (ms > LONGEST_FLASH_PART_MS)
    throw new RangeError(
      `the ${name} of a flash can be ${LONGEST_FLASH_PART_MS / 1000}s at most; use set with for=`,
    );
  return checkTime(name, ms);
}

export function flashTimes(options: FlashOptions | undefined): FlashTimes {
  if (!options) return USUAL_FLASH_TIMES;
  const riseMs = checkPart("rise", options.riseMs, USUAL_FLASH_TIMES.riseMs);
  const holdMs = checkPart("hold", options.holdMs, USUAL_FLASH_TIMES.holdMs);
  const fadeMs = checkPart("fade", options.fadeMs, USUAL_FLASH_TIMES.fadeMs);
  if (riseMs + holdMs + fadeMs === 0)
    throw new RangeError("a flash of no length would not be seen; give it rise=, hold= or fade=");
  return { riseMs, holdMs, fadeMs, mix: checkMix(options.mix) };
}

export class Flashes implements Picture {
  readonly moving = true;
  /** When the latest of them began, and when the last is over. */
  lastMs = 0;
  endMs = 0;
  /** While a new flash would show without an update of the show, the version of its rig. Otherwise -1. */
  shownVersion = -1;
  /** Set once one of them has had `mix=light`. */
  declare private mixesLight: boolean | undefined;
  readonly #table: Uint16Array;

  /** Starts with none, or with those of a table for a smaller rig. */
  constructor(channelCount: number, earlier?: Flashes) {
    this.#table = new Uint16Array(channelCount * FLASH_ROW_SIZE);
    if (!earlier) return;
    this.#table.set(earlier.#table);
    this.endMs = earlier.endMs;
    if (earlier.mixesLight) this.mixesLight = true;
  }

  static bytesFor(channelCount: number): number {
    return channelCount * FLASH_ROW_SIZE * Uint16Array.BYTES_PER_ELEMENT;
  }

  get channelCount(): number {
    return this.#table.length / FLASH_ROW_SIZE;
  }

  /** Each of the cue's channels flashes to what the cue would give it. */
  add(cue: Cue, { riseMs, holdMs, fadeMs, mix }: FlashTimes, canvas: Canvas, nowMs: number): void {
    const peaks = canvas.scratch[0];
    cue.draw(cue, canvas, peaks, cue.slots, 0, ONE);
    canvas.kernel.startFlashes(this.#table, cue.slots, peaks, nowMs | 0, riseMs, holdMs, fadeMs, mix ? 1 : 0);
    if (mix) this.mixesLight = true;
    this.lastMs = nowMs;
    const endMs = nowMs + (riseMs + holdMs + fadeMs);
    if (endMs > this.endMs) this.endMs = endMs;
  }

  /** Call when all are over. A row that was left would come back when the table's time wraps. */
  clear({ kernel }: Canvas): void {
    if (this.endMs > 0) kernel.fill(this.#table, 0);
    this.endMs = 0;
    if (this.mixesLight) this.mixesLight = false;
    this.shownVersion = -1;
  }

  paint(canvas: Canvas, levels: Uint16Array, nowMs: number): void {
    canvas.kernel.paintFlashes(levels, this.#table, nowMs | 0);
    if (!this.mixesLight) return;
    const { kernel, scratch, runs, shares } = canvas;
    kernel.paintLightFlashes(
      levels,
      scratch[1],
      this.#table,
      runs,
      shares,
      nowMs | 0,
      canvas.masterAt(nowMs),
    );
  }

  visitCoverage(visitor: CoverageVisitor): void {
    visitor.blend((channel) => hasFlash(this.#table, channel));
  }
}
