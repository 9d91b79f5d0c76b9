/** Tells a button's gestures from its presses and releases. */
import type { Input } from "../rig/definitions.js";
import { activeLevelOf, inputDefaults } from "../rig/input.js";
import type { Gesture } from "./rule.js";

export interface GestureListener {
  /** "holding" comes at every poll from "held" on, as each rule has a pace of its own. */
  onGesture(input: Input, gesture: Gesture, nowMs: number): void;
  /** Whether a click must wait to see if it is the first of two. */
  awaitsDouble(input: Input): boolean;
}

export class Button {
  /** The level of its pin, as last seen. */
  high: boolean;
  /** Whether a gesture is under way, so that `update` is needed even while the level stays. */
  isTiming = false;
  readonly #input: Input;
  readonly #listener: GestureListener;
  readonly #pressedIsHigh: boolean;
  /** "stuck" is a press that began before the button was watched, and so makes no gesture. */
  #phase: "idle" | "stuck" | "first press" | "gap" | "second press" | "held";
  /** When a press becomes a hold, or a gap becomes a click. */
  #deadlineMs = 0;

  constructor(input: Input, high: boolean, listener: GestureListener) {
    this.high = high;
    this.#input = input;
    this.#listener = listener;
    this.#pressedIsHigh = activeLevelOf(input) === "high";
    this.#phase = this.isDown ? "stuck" : "idle";
  }

  get isDown(): boolean {
    return this.high === this.#pressedIsHigh;
  }

  update(high: boolean, nowMs: number): void {
    if (this.isTiming && nowMs >= this.#deadlineMs) this.#passDeadline(nowMs);
    if (high !== this.high) {
      this.high = high;
      if (this.isDown) this.#press(nowMs);
      else this.#release(nowMs);
    } else if (this.#phase === "held") this.#listener.onGesture(this.#input, "holding", nowMs);
    this.isTiming = this.#phase !== "idle" && this.#phase !== "stuck";
  }

  #passDeadline(nowMs: number): void {
    const phase = this.#phase;
    if (phase === "held") return;
    this.#phase = phase === "gap" ? "idle" : "held";
    this.#listener.onGesture(this.#input, phase === "gap" ? "clicked" : "held", nowMs);
  }

  #press(nowMs: number): void {
    this.#phase = this.#phase === "gap" ? "second press" : "first press";
    this.#deadlineMs = nowMs + (this.#input.longMs ?? inputDefaults.longMs);
    this.#listener.onGesture(this.#input, "pressed", nowMs);
  }

  #release(nowMs: number): void {
    const input = this.#input;
    const listener = this.#listener;
    const phase = this.#phase;
    this.#phase = "idle";
    listener.onGesture(input, "released", nowMs);
    if (phase === "second press") listener.onGesture(input, "double", nowMs);
    if (phase !== "first press") return;
    if (!listener.awaitsDouble(input)) return listener.onGesture(input, "clicked", nowMs);
    this.#phase = "gap";
    this.#deadlineMs = nowMs + (input.gapMs ?? inputDefaults.gapMs);
  }
}
