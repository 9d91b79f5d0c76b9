/** What the runner has to say without being asked. */
export type RunnerEvent =
  | { kind: "input"; input: string; high: boolean }
  | { kind: "rule failed"; input: string; reason: string }
  | { kind: "time rule failed"; time: string; reason: string }
  | { kind: "rtc missing"; part: string; reason: string }
  | { kind: "rtc lost time" | "rtc back"; part: string }
  /** What `remember` had stored is not used, or a change could not be stored. */
  | { kind: "state dropped" | "state not stored"; reason: string }
  /** `identify` has lit this channel, such as "sign.3". */
  | { kind: "identify"; channel: string }
  | { kind: "input failed"; input: string; reason: string }
  | { kind: "effect failed"; effect: string; reason: string }
  /** Its file is missing or damaged. The reason is the rest of a sentence that starts with the clip. */
  | { kind: "clip unusable"; clip: string; reason: string }
  /** The board runs this definition as well as it can, which is not as it was asked. */
  | { kind: "board warning"; definition: string; reason: string }
  /** The board lacks the memory or the time for something, and does less than it was asked. */
  | { kind: "overload"; reason: string }
  /** A look from `start`, or with `for=`, has ended by itself. */
  | { kind: "done"; look: string; on?: string }
  | LedEvent
  | LedRangeEvent
  /** A chip that was removed could not be darkened, or now has been. */
  | { kind: "chip left lit" | "chip darkened"; chip: string }
  | { kind: "chip lost"; chip: string; reason: string }
  | { kind: "chip back" | "chip reset" | "chip hot" | "chip cooled"; chip: string }
  | { kind: "chain broken"; bus: string; chips: string[]; reason: string }
  | { kind: "chain mended"; bus: string; chips: string[] }
  | { kind: "bus freed"; bus: string }
  | { kind: "bus failed"; bus: string; reason: string }
  | { kind: "chain length"; bus: string; found: number; declared: number };

export interface LedEvent {
  kind: "led";
  /** Such as "sign.3", and its LED in the first light that has it, such as "lamps.1". */
  channel: string;
  light?: string;
  state: LedFault | "mended";
  switchedOff: boolean;
}

/** Many LEDs of one chip at once. Only a listener that asks for ranges gets these; the others get `each`. */
export interface LedRangeEvent extends Omit<LedEvent, "kind" | "light"> {
  kind: "leds";
  /** Such as "sign.0-7,sign.9". */
  channel: string;
  count: number;
  each(): Iterable<LedEvent>;
}

/** A chip with a fault test cannot tell open from short, and says "faulty". */
export type LedFault = "open" | "short" | "faulty";

export type Report = (event: RunnerEvent) => void;
