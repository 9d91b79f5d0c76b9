/** Keeps the frame rate, and counts frames. Each frame is due on a beat, and a late one drops the beats that it missed. */

/** However low the frame rate, a command shows within this time. */
const COMMAND_DELAY_MS = 10;
const WINDOW_MS = 1000;

export class Pacer {
  /** When the next frame should run. */
  dueMs = Infinity;
  /** Whether a change is waiting for that frame. */
  requested = false;
  frames = 0;
  dropped = 0;
  #intervalMs = 10;
  #moving = false;
  #lastMs = -Infinity;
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
    this.dueMs = Math.min(
      this.dueMs,
      this.#lastMs + (forCommand && intervalMs > COMMAND_DELAY_MS ? COMMAND_DELAY_MS : intervalMs),
    );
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
    this.requested = false;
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
