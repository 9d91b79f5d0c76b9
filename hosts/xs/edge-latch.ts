import type { EdgeLatch } from "../../runner/board.js";

/** Catches the edges of pins by interrupt. Its C is in `edges.c`. */
export class NativeEdgeLatch implements EdgeLatch {
  /** C calls this from the event loop. */
  readonly onReadable: () => void;

  constructor(onEdge: () => void) {
    this.onReadable = onEdge;
    native("glowbus_latch_open").call(this);
  }

  watch(pin: number, watched: boolean): boolean {
    return native("glowbus_latch_watch").call(this, pin, watched);
  }

  take(pin: number): number {
    return native("glowbus_latch_take").call(this, pin);
  }

  takeInterrupt(): boolean {
    return native("glowbus_latch_take_interrupt").call(this);
  }
}
