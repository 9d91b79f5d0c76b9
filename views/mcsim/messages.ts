/** What the simulator's window and the firmware tell each other, as JSON. */
import type { StripLabel } from "../shared/layout.js";

/** The window asks for an update only when it has had the last one, so a slow computer queues nothing. */
export interface WindowRequest {
  readonly width: number;
  readonly height: number;
  /** Whether the window has yet to be sent a layout and a menu. */
  readonly isFirst: boolean;
  /** Console lines from its controls. */
  readonly lines: readonly string[];
  /** The index of the LED under the pointer, or -1. */
  readonly hoveredIndex: number;
}

/** Where things are drawn. */
export interface WindowLayout {
  readonly headings: readonly { text: string; x: number; y: number }[];
  readonly labels: readonly StripLabel[];
  /** `target` names the LED that a click breaks or mends. */
  readonly placedLeds: readonly { x: number; y: number; pitch: number; target: string }[];
  readonly height: number;
}

/** The names that the controls offer. */
export interface ControlNames {
  readonly shows: readonly string[];
  readonly scenes: readonly string[];
  readonly chips: readonly string[];
  /** The buttons and switches, and the analog inputs. */
  readonly inputs: readonly string[];
  readonly knobs: readonly string[];
  /** Whether the show goes by the time of day, and whether it has a clock chip. */
  readonly usesTime: boolean;
  readonly hasClockChip: boolean;
}

export interface WindowUpdate {
  /** The layout and the menu come only when they have changed. */
  readonly layout?: WindowLayout;
  readonly menu?: ControlNames;
  /** For each LED of the layout: the colours of its light and its lens as 0xRRGGBB, and its fault or "". */
  readonly lights: readonly number[];
  readonly lenses: readonly number[];
  readonly marks: readonly string[];
  readonly playing: string;
  readonly meters: string;
  readonly faultSummaries: string;
  /** The currents of the LED under the pointer, or else the last control's line and its reply. */
  readonly footer: string;
  readonly masterPercent: number;
  readonly blackout: boolean;
  /** The level of each input, in the menu's order. */
  readonly inputsHigh: readonly boolean[];
  readonly knobPercents: readonly number[];
  /** Such as "2026-12-25T18:00:00", or null while it is not known. */
  readonly localTime: string | null;
}
