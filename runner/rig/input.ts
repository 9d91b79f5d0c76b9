/** Checks the options of an input. Those at their default are left out, as each would cost memory. */
import { checkChoice, checkNumber, checkTime } from "../checks.js";
import type { InputOptions } from "./definitions.js";

export const inputDefaults = Object.freeze({
  debounceMs: 20,
  longMs: 600,
  gapMs: 300,
  smoothMs: 200,
  band: 0.03,
});

/** The level at which a button counts as pressed. */
export function activeLevelOf({ active, pull }: InputOptions): "low" | "high" {
  return active ?? (pull === "down" ? "high" : "low");
}

const unless = <T>(usual: T, value: T): T | undefined => (value === usual ? undefined : value);

function refuseOptions(given: Record<string, unknown>, why: string): void {
  const key = Object.keys(given).find((option) => given[option] !== undefined);
  if (key) throw new RangeError(`${key}= ${why}`);
}

function analogSettings(options: InputOptions): InputOptions {
  const { channel, pull, debounceMs, active, longMs, gapMs } = options;
  const { smoothMs = inputDefaults.smoothMs, band = inputDefaults.band } = options;
  if (channel !== undefined) throw new RangeError("an analog input needs a board pin, as in pin=26");
  refuseOptions(
    { pull: unless("none", pull), debounce: debounceMs, active, long: longMs, gap: gapMs },
    "is for a button or switch, not for an analog input",
  );
  checkNumber("band", typeof band === "number" ? band * 100 : band, 0, 50, "%");
  return {
    analog: true,
    smoothMs: unless<number>(inputDefaults.smoothMs, checkTime("smooth", smoothMs)),
    band: unless<number>(inputDefaults.band, band),
  };
}

function digitalSettings(options: InputOptions): InputOptions {
  const { pull = "up", debounceMs = inputDefaults.debounceMs, smoothMs, band } = options;
  const { longMs = inputDefaults.longMs, gapMs = inputDefaults.gapMs } = options;
  refuseOptions({ smooth: smoothMs, band }, "is for an analog input; add analog=on");
  const active = checkChoice("active level", activeLevelOf(options), ["low", "high"] as const);
  return {
    pull: checkChoice("pull", pull, ["up", "down", "none"] as const),
    debounceMs: checkTime("debounce", debounceMs),
    active: unless(activeLevelOf({ pull }), active),
    longMs: unless<number>(inputDefaults.longMs, checkTime("long", longMs, 1)),
    gapMs: unless<number>(inputDefaults.gapMs, checkTime("gap", gapMs, 1)),
  };
}

/** All of an input's options but its pin, checked. */
export function inputSettings(options: InputOptions): InputOptions {
  return options.analog ? analogSettings(options) : digitalSettings(options);
}
