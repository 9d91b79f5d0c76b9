/** What a frame paints, from the bottom up: the tracks' pictures, and then those that lie above all layers. */
import { Backdrop, LEAST_BACKDROP_PICTURES } from "./backdrop.js";
import { type CoverageVisitor, PaintTimeout, type Picture } from "./pictures.js";
import type { PlayContext } from "./play-context.js";
import type { Track } from "./track.js";

export class Composition {
  readonly #context: PlayContext;
  #pictures: Picture[] = [];
  /** How many pictures at the bottom stand for the tracks. */
  #trackPictureCount = 0;
  /** How many pictures at the bottom the second frame is to make a backdrop of, if any. */
  #stillCount = 0;
  /** Only the first frame is timed, since the others paint the same things. */
  #isUntried = false;

  constructor(context: PlayContext) {
    this.#context = context;
  }

  /** Starts afresh, with the pictures of the tracks. */
  restart(trackPictures: Picture[]): void {
    this.#pictures = trackPictures;
    this.#trackPictureCount = trackPictures.length;
    this.#stillCount = 0;
    this.#isUntried = true;
  }

  add(picture: Picture): void {
    this.#pictures.push(picture);
  }

  /** Lets one picture stand for all the tracks, and keeps what lies above them. */
  replaceTracks(picture: Picture): void {
    this.#pictures.splice(0, this.#trackPictureCount, picture);
    this.#trackPictureCount = 1;
    this.#stillCount = 0;
    this.#isUntried = true;
  }

  planBackdrop(tracks: readonly Track[]): void {
    let count = 0;
    while (count < tracks.length && !tracks[count].moving) count++;
    if (count >= LEAST_BACKDROP_PICTURES) this.#stillCount = count;
  }

  /** Paints into the canvas's levels. If that takes too long, it leaves them dark and returns the picture at fault. */
  paint(nowMs: number): Picture | undefined {
    const { canvas, paintLimit } = this.#context;
    const { levels } = canvas;
    const limit = this.#isUntried ? paintLimit : undefined;
    if (this.#stillCount && !limit) this.makeBackdrop(nowMs);
    const pictures = this.#pictures;
    this.#isUntried = false;
    limit?.restart();
    canvas.kernel.fill(levels, 0);
    let i = 0;
    try {
      for (const { length } = pictures; i < length; i++) pictures[i].paint(canvas, levels, nowMs, limit);
    } catch (error) {
      if (!(error instanceof PaintTimeout)) throw error;
      this.restart([]);
      canvas.kernel.fill(levels, 0);
      return pictures[i];
    }
    return undefined;
  }

  visitCoverage(visitor: CoverageVisitor): void {
    for (const picture of this.#pictures) picture.visitCoverage(visitor, true);
  }

  private makeBackdrop(nowMs: number): void {
    const { canvas, memory } = this.#context;
    const count = this.#stillCount;
    this.#stillCount = 0;
    if (!memory.hasRoomToPlay(canvas.levels.byteLength)) return;
    this.#pictures.unshift(new Backdrop(this.#pictures.splice(0, count), canvas, nowMs));
    this.#trackPictureCount -= count - 1;
  }
}
