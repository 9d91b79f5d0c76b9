/** The look that a `clip` line defines. It paints the frames of a stored clip, which it reads one at a time. */
import type { RunnerEvent } from "../events.js";
import { ONE } from "../kernel/formats.js";
import type { Clip, ClipPainter } from "../looks/look.js";
import type { ShowMemory } from "../memory.js";
import type { Canvas } from "../play/canvas.js";
import type { ReadonlyShow } from "../readonly-show.js";
import type { RigLookup } from "../rig/definitions.js";
import type { Target } from "../rig/target.js";
import { checkClipSpec, type ClipSpec } from "./clip-spec.js";
import { GRID_BYTES_PER_CHANNEL, pictureGridOf } from "./picture-grid.js";
import type { StoredClip } from "./stored-clip.js";

/** So that a show can still step through it. */
const MISSING_LENGTH_MS = 1000;

/** The values of the frame that is being painted. No clip keeps them, so all of a show's clips share these. */
export interface ClipBuffers {
  decoded: Uint8Array;
  /** A picture's, in the order of its target. */
  sampled: Uint8Array;
}

/** What a clip needs of its show. */
export interface ClipContext {
  readonly rig: RigLookup;
  readonly canvas: Canvas;
  readonly memory: ShowMemory;
  clipBuffers?: ClipBuffers;
  report(event: RunnerEvent): void;
}

function buffersFor(context: ClipContext, decoded: number, sampled: number): ClipBuffers {
  const buffers = (context.clipBuffers ??= { decoded: new Uint8Array(0), sampled: new Uint8Array(0) });
  if (buffers.decoded.length >= decoded && buffers.sampled.length >= sampled) return buffers;
  context.memory.checkRoomToPlay(decoded + sampled);
  if (buffers.decoded.length < decoded) buffers.decoded = new Uint8Array(decoded);
  if (buffers.sampled.length < sampled) buffers.sampled = new Uint8Array(sampled);
  return buffers;
}

/** Where the frames of clips come from. */
export interface ClipFinder {
  /** Undefined if the file is missing. */
  find(spec: ClipSpec): StoredClip | undefined;
}

export class FileClip implements Clip {
  readonly kind = "clip";
  readonly name: string;
  readonly lengthMs: number;
  spec: ClipSpec;
  /** Undefined if the file is missing. */
  readonly stored: StoredClip | undefined;
  readonly #context: ClipContext;
  #hasPlayedDark = false;

  constructor(spec: ClipSpec, stored: StoredClip | undefined, context: ClipContext) {
    this.name = spec.name;
    this.lengthMs = stored?.lengthMs ?? spec.forMs ?? MISSING_LENGTH_MS;
    this.spec = spec;
    this.stored = stored;
    this.#context = context;
  }

  /** From now on, `file=` names the stored copy. */
  nameStoredCopy(): void {
    if (this.stored) this.spec = checkClipSpec(this.name, { file: this.stored.name, curve: this.spec.curve });
  }

  painterFor(target: Target, level: number): ClipPainter {
    const { stored } = this;
    const { rig, canvas, memory } = this.#context;
    if (!stored || target.ledCount === 0) return (_canvas, levels) => this.paintDark(levels, target.slots);
    const { bytes, sectors, channels, width, height } = stored;
    const { kernel } = canvas;
    const isPicture = width > 0;
    if (isPicture)
      memory.checkRoomToPlay(Math.max(rig.channelCount, target.ledCount) * GRID_BYTES_PER_CHANNEL);
    const { slots, cells } = isPicture ? pictureGridOf(target, rig, kernel) : { slots: target.slots };
    const buffers = buffersFor(this.#context, channels, isPicture ? slots.length : 0);
    const curve = this.spec.curve ?? (isPicture ? "show" : "linear");
    const scale = Math.round(level * ONE) | 0;

    return (_canvas, levels, timeMs) => {
      let values = buffers.decoded;
      let count = channels;
      if (!kernel.decodeClipFrame(values, bytes, sectors, count, timeMs | 0))
        return this.paintDark(levels, slots);
      if (cells)
        count = kernel.samplePicture(
          (values = buffers.sampled),
          slots,
          cells,
          buffers.decoded,
          width,
          height,
        );
      canvas.unpackValues(levels, levels, slots, values, 0, count, curve);
      if (scale < ONE) kernel.dimUnpacked(levels, slots, count, scale);
    };
  }

  /** For a clip that is missing or makes no sense. The user is told the first time. */
  private paintDark(levels: Uint16Array, slots: Uint16Array): void {
    this.#context.canvas.kernel.fillSlots(levels, slots, 0);
    if (this.#hasPlayedDark || slots.length === 0) return;
    this.#hasPlayedDark = true;
    const reason = `plays dark, as ${this.spec.file} is ${this.stored ? "damaged" : "missing"}`;
    this.#context.report({ kind: "clip unusable", clip: this.name, reason });
  }
}

/** All of a show's clips are of this class. */
export const clipsOf = ({ looks }: ReadonlyShow): Iterable<FileClip> =>
  looks.each("clip") as Iterable<FileClip>;
