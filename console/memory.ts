/** Refuses a line before it can exhaust the heap, which on a board would mean a silent reboot. */
import type { ShowControls } from "../runner/index.js";
import type { Command } from "./language/command.js";
import type { System } from "./ports.js";

/** Kept free for replies, the largest line, and the garbage between collections. */
const RESERVE_BYTES = 16 * 1024;
/** Kept free for each channel: the stills of interrupted fades, the stream and the overrides. */
const PLAYING_BYTES_A_CHANNEL = 16;
/** What a chip's driver will take once it is driven. Its share of the frame buffers, 170 bytes, fits the reserve. */
const BYTES_A_CHIP = 640;

const GROWING = Object.freeze([
  "set",
  "effect",
  "bus",
  "chip",
  "light",
  "group",
  "input",
  "when",
  "scene",
  "show",
  "step",
]);

/** Collects the garbage only if the quick count falls short. */
export function hasRoom(system: System, bytes: number): boolean {
  return system.freeBytes(false) >= bytes || system.freeBytes(true) >= bytes;
}

/** `inBlock` tells a `set` that is stored from one that plays, which may dip into the reserve. */
export function checkMemory(
  system: System,
  command: Command,
  controls: ShowControls,
  drivenChips: number,
  inBlock: boolean,
): void {
  if (!GROWING.includes(command.verb)) return;
  const { skipped, wiring } = controls.showState.rig;
  const undriven = Math.max(0, wiring.chips.length - drivenChips);
  const reserve = RESERVE_BYTES + skipped.length * PLAYING_BYTES_A_CHANNEL + undriven * BYTES_A_CHIP;
  const needed = "play" in command && !inBlock ? reserve / 2 : reserve;
  if (hasRoom(system, needed)) return;
  throw new RangeError(
    "there is not enough memory for more; remove something, or clear before loading a large show",
  );
}
