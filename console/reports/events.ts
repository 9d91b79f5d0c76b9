/** The runner's events, in words. */
import type { RunnerEvent } from "../../runner/index.js";
import { countOf } from "./format.js";
import { ledText } from "./status.js";

export function eventText(event: RunnerEvent): string {
  switch (event.kind) {
    case "input":
      return `input ${event.input} ${event.high ? "high" : "low"}`;
    case "input failed":
      return `input ${event.input} cannot be read: ${event.reason}`;
    case "rule failed":
      return `a rule of input ${event.input} failed: ${event.reason}`;
    case "time rule failed":
      return `the rule at ${event.time} failed: ${event.reason}`;
    case "rtc missing":
      return `rtc ${event.part} does not answer: ${event.reason}`;
    case "rtc lost time":
      return `rtc ${event.part} has lost the time: it was never set, or its battery is flat`;
    case "rtc back":
      return `rtc ${event.part} is back`;
    case "state dropped":
      return `the remembered state is dropped: ${event.reason}`;
    case "state not stored":
      return `the state cannot be remembered: ${event.reason}`;
    case "identify":
      return `identify ${event.channel}`;
    case "effect failed":
      return `effect ${event.effect} is stopped: ${event.reason}`;
    case "clip unusable":
      return `clip ${event.clip} ${event.reason}`;
    case "board warning":
      return `warning: ${event.definition}: ${event.reason}`;
    case "done":
      return `done ${event.look}${event.on === undefined ? "" : ` on ${event.on}`}`;
    case "overload":
      return event.reason;
    case "chip left lit":
      return `chip ${event.chip} was removed but does not answer, so it may still be lit`;
    case "chip darkened":
      return `removed chip ${event.chip} is dark now`;
    case "led":
    case "leds":
      return ledText(event);
    case "chip lost":
      return `chip ${event.chip} is lost: ${event.reason}`;
    case "chip back":
      return `chip ${event.chip} is back`;
    case "chip reset":
      return `chip ${event.chip} was reset, and is restored`;
    case "chip hot":
      return `chip ${event.chip} is over temperature, and dark until it cools`;
    case "chip cooled":
      return `chip ${event.chip} has cooled`;
    case "chain broken":
      return `chain ${event.bus} is broken, so ${event.chips.join(", ")} cannot be heard: ${event.reason}`;
    case "chain mended":
      return `chain ${event.bus} is back, with ${event.chips.join(", ")}`;
    case "chain length":
      return `chain ${event.bus} has ${countOf(event.found, "chip")}, and the rig describes ${event.declared}`;
    case "bus failed":
      return `bus ${event.bus} cannot be used: ${event.reason}`;
    case "bus freed":
      return `bus ${event.bus} was stuck, and is clocked free`;
  }
}
