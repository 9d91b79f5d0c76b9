/** What the simulator's window and the firmware tell each other, as JSON. */
import type { Label } from "../../views/shared/layout.js";

/** The window asks for each picture when it has had the last, so a slow computer queues nothing. */
export interface Request {
  readonly width: number;
  readonly height: number;
  /** Whether the window has yet to be sent a plan and a menu. */
  readonly fresh: boolean;
  /** Console lines from its controls. */
  readonly lines: readonly string[];
  /** The index of the spot under the pointer, or -1. */
  readonly pointed: number;
}

/** Where things are drawn. */
export interface Plan {
  readonly headings: readonly { text: string; x: number; y: number }[];
  readonly labels: readonly Label[];
  /** `target` names the LED that a click breaks or mends. */
  readonly spots: readonly { x: number; y: number; pitch: number; target: string }[];
  readonly height: number;
}

/** The names that the controls offer. */
export interface Menu {
  readonly shows: readonly string[];
  readonly scenes: readonly string[];
  readonly chips: readonly string[];
  readonly inputs: readonly string[];
}

export interface Answer {
  /** These two come only when they have changed. */
  readonly plan?: Plan;
  readonly menu?: Menu;
  /** By spot: its light and its lens as 0xRRGGBB, and what is wrong with it, or "". */
  readonly lights: readonly number[];
  readonly lenses: readonly number[];
  readonly marks: readonly string[];
  readonly playing: string;
  readonly meters: string;
  readonly troubles: string;
  /** About the LED under the pointer, or else the last control's line and its reply. */
  readonly remark: string;
  readonly masterPercent: number;
  readonly blackout: boolean;
  /** In the menu's order. */
  readonly inputsHigh: readonly boolean[];
}
