/** What is known of one chip's LEDs, as a few masks with a bit for each channel. */
import type { FaultMasks } from "../../drivers/interfaces.js";
import type { LedFault } from "../events.js";
import type { LedSensor } from "../output/device.js";

/** Only a chip with a faulty or a suspect LED has one. An LED that may be open or shorted is in both masks. */
export class FaultRecord implements FaultMasks {
  readonly sensor: LedSensor;
  open = 0;
  short = 0;
  /** Flagged, but not at a moment when the flag could be confirmed. */
  suspect = 0;
  /** When one of those was last flagged. */
  suspectMs = 0;
  /** Lit by a frame since the flags were cleared, so that a fault would have been flagged. */
  litSinceClear = 0;
  /** Lit and on the blink engine all that time. The engine keeps them dark for a part of each period. */
  blinkingSinceClear = 0;
  /** Faulty LEDs that have blinked without a flag, and since when. */
  unflagged = 0;
  unflaggedSinceMs = 0;
  /** The count of frames when the flags were cleared. */
  framesAtClear = -1;
  /** Whether a frame that lights a suspect LED may ask for a check. It may once in each round of checks. */
  mayAskForCheck = true;

  constructor(sensor: LedSensor) {
    this.sensor = sensor;
  }

  get faulty(): number {
    return this.open | this.short;
  }
}

export const LED_FAULTS: readonly LedFault[] = Object.freeze(["open", "short", "faulty"]);

export function channelsWith(state: LedFault, { open, short }: FaultMasks): number {
  return state === "open" ? open & ~short : state === "short" ? short & ~open : open & short;
}
