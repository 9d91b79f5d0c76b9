/** The most of each thing that a show may have. A board's memory can run out sooner. */
export const limits = Object.freeze({
  buses: 8,
  chips: 128,
  channels: 3072,
  "chips in a chain": 64,
  lights: 3072,
  groups: 256,
  inputs: 64,
  rules: 256,
  "at rules": 64,
  scenes: 512,
  shows: 256,
  palettes: 64,
  clips: 64,
  "channels in a clip": 3072,
  "shows within each other": 4,
  "started looks": 64,
  "releases that fade": 16,
  "lines in a scene": 3072,
  "steps in a show": 1024,
  "channels in a target": 4096,
  "fading, timed or moving overrides": 256,
  "characters in a name": 48,
  "characters of remembered state": 3072,
  "characters in a path": 512,
});

export const LAYER_COUNT = 8;
/** 24 days, which keeps every time within 31 bits. */
export const LONGEST_MS = 24 * 86_400_000;

/** Four hours, which keeps the times in a stored clip within 24 bits. */
export const LONGEST_CLIP_MS = 4 * 3_600_000;

/** The table of flashes keeps each rise, hold and fade in 16 bits. */
export const LONGEST_FLASH_PART_MS = 60_000;

/** There is no room for more of something. */
export class LimitError extends RangeError {
  /** Whether each further line of the same kind would meet the limit too. One on a name or a target is the line's own. */
  readonly isForWholeShow: boolean;

  constructor(message: string, isForWholeShow = true) {
    super(message);
    this.isForWholeShow = isForWholeShow;
  }
}

/** Throws unless `count` of that thing is allowed. */
export function checkLimit(thing: keyof typeof limits, count: number, note = ""): void {
  if (count <= limits[thing]) return;
  const ofOneLine =
    thing.startsWith("characters") ||
    thing === "channels in a clip" ||
    thing === "shows within each other" ||
    thing === "channels in a target";
  throw new LimitError(`too many ${thing}: the limit is ${limits[thing]}${note}`, !ofOneLine);
}
