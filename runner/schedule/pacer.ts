/** Keeps the frame rate, and counts frames. Each frame is due on a beat, and a late one drops the beats that it missed. */

/** A command gets a frame at once, unless the last frame that carried one is less than this long ago. */
const COMMAND_SPACING_MS = 10;
const WINDOW_MS = 1000;

export class Pacer {
  /** When the next frame should run. */
  dueMs = Infinity;
  /** Whether a change is waiting for that frame. */
  requested = false;
  /** From when a command gets a frame at once. */
  commandDueMs = 0;
  frames = 0;
  dropped = 0;
  #intervalMs = 10;
  #moving = false;
  #lastMs = -Infinity;
  /** Whether the frame that is due carries a command. */
  #forCommand = false;
  /** No frame is due before this. */
  #heldUntilMs = 0;
  /** The next beat of the frame rate, while the light moves. */
  #beatMs = Infinity;
  #windowMs = 0;
  #windowFrames = 0;
  #rate: number | undefined;

  /** Asks for one frame soon, and for steady ones if the picture moves. */
  request(fps: number, moving: boolean, forCommand: boolean): void {
    const intervalMs = 1000 / fps;
    if (!moving || intervalMs !== this.#intervalMs) this.#beatMs = Infinity;
    this.#intervalMs = intervalMs;
    this.#moving = moving;
    this.requested = true;
    let dueMs = this.#lastMs + intervalMs;
    if (forCommand) {
      this.#forCommand = true;
      dueMs = Math.min(dueMs, this.commandDueMs);
    }
    this.dueMs = Math.min(this.dueMs, Math.max(dueMs, this.#heldUntilMs));
  }

  /** Puts off the frame that is due, and any that is asked for, since the wires could not take it. */
  holdUntil(timeMs: number): void {
    this.#heldUntilMs = timeMs;
    if (this.dueMs < timeMs) this.dueMs = timeMs;
    if (this.commandDueMs < timeMs) this.commandDueMs = timeMs;
  }

  /** A frame starts. */
  startFrame(nowMs: number): void {
    const intervalMs = this.#intervalMs;
    let beatMs = this.#beatMs;
    const onBeat = beatMs === Infinity || nowMs >= beatMs;
    // A frame that a command adds between two beats does not count towards the measured rate.
    if (!onBeat) this.#windowFrames++;
    else beatMs = (beatMs === Infinity ? nowMs : beatMs) + intervalMs;
    if (nowMs >= beatMs) {
      const missed = Math.floor((nowMs - beatMs) / intervalMs) + 1;
      this.dropped += missed;
      beatMs += missed * intervalMs;
    }
    this.dueMs = this.#beatMs = this.#moving ? beatMs : Infinity;
    if (onBeat && nowMs - this.#windowMs >= WINDOW_MS) this.#startWindow(nowMs);
    this.#lastMs = nowMs;
    if (this.#forCommand) this.commandDueMs = nowMs + COMMAND_SPACING_MS;
    this.requested = this.#forCommand = false;
    this.frames++;
  }

  /** Frames a second, over about the last second. */
  rate(nowMs: number): number {
    if (nowMs - this.#lastMs > WINDOW_MS) return 0;
    const spanMs = this.#lastMs - this.#windowMs;
    if (this.#rate !== undefined) return this.#rate;
    // Until a window is full, too few frames must not make a wild figure.
    const frames = this.frames - this.#windowFrames - 1;
    return spanMs > 0 ? Math.min((frames * 1000) / spanMs, 1000 / this.#intervalMs) : 0;
  }

  #startWindow(nowMs: number): void {
    const idle = nowMs - this.#lastMs > WINDOW_MS;
    this.#rate = idle ? undefined : ((this.frames - this.#windowFrames) * 1000) / (nowMs - this.#windowMs);
    this.#windowMs = nowMs;
    this.#windowFrames = this.frames;
  }
}
