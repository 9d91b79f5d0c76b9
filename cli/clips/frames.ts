/** What the readers of sequences and pictures give, and what the encoder takes. */

export interface TimedFrame {
  /** From the start of the clip. The first frame starts at 0. */
  readonly startMs: number;
  /** A byte for each channel. It is valid until the next frame is asked for. */
  readonly values: Uint8Array;
}

export interface GridSize {
  readonly width: number;
  readonly height: number;
}

export interface ClipFrames {
  readonly channels: number;
  readonly lengthMs: number;
  /** Given for a picture, whose values are red, green and blue for each pixel, row by row. */
  readonly grid?: GridSize;
  readonly frames: Iterable<TimedFrame>;
}

/** A file that is not what it should be. The message is the rest of a sentence that starts with the file's name. */
export class ClipFileError extends RangeError {}

export const damagedFile = (how: string): ClipFileError => new ClipFileError(`is damaged: ${how}`);
