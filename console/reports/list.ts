/** `list`: everything that has a name. */
import { fullMicroamps, type ShowControls, stepLengthMs } from "../../runner/index.js";
import { rigLines, ruleLines } from "./dump.js";
import { count, formatTime } from "./format.js";

export function* listLines({ showState }: ShowControls): Iterable<string> {
  const { rig, looks } = showState;
  if (rig.wiring.buses.size + rig.inputs.size + looks.named.size === 0)
    yield 'nothing is defined; start with "help bus" and "help chip"';
  yield* rigLines(rig);
  for (const { name, cues } of looks.all("scene")) yield `scene ${name}: ${count(cues.length, "line")}`;
  for (const { name, steps, repeat } of looks.all("show")) {
    const lengthMs = steps.reduce((sum, step) => sum + stepLengthMs(step), 0);
    const repeats = repeat === 1 ? "" : repeat === Infinity ? ", repeats forever" : `, ${repeat} times`;
    yield `show ${name}: ${count(steps.length, "step")}, ${lengthMs < Infinity ? formatTime(lengthMs) : "waits for next"}${repeats}`;
  }
  yield* ruleLines(showState);
}

/** An entry at a time, so that only the text is ever in memory whole. */
export function jsonArray<T>(entries: Iterable<T>, shape: (entry: T) => unknown): string {
  let text = "";
  for (const entry of entries) text += `${text ? "," : ""}${JSON.stringify(shape(entry))}`;
  return `[${text}]`;
}

export function listJson({ showState: { rig, looks, rules }, effects }: ShowControls): string {
  const sections = {
    buses: jsonArray(rig.wiring.buses.values(), (bus) => bus),
    chips: jsonArray(rig.wiring.chips, (chip) => {
      const { name, part, bus, address, position, rextOhms, partTable } = chip;
      return {
        name,
        part,
        bus,
        address,
        position,
        channels: partTable.channels,
        rextOhms,
        microamps: rextOhms && fullMicroamps(chip),
      };
    }),
    lights: jsonArray(rig.lights, ({ name, text, ledCount, color, white }) => ({
      name,
      channels: text,
      leds: ledCount,
      color,
      white,
    })),
    groups: jsonArray(
      [...rig.named.values()].filter((entry) => entry.kind === "group"),
      ({ name, text }) => ({ name, targets: text }),
    ),
    inputs: jsonArray(rig.inputs.values(), ({ name, channel, pin }) => ({ name, channel, pin })),
    scenes: jsonArray(looks.all("scene"), ({ name, cues }) => ({ name, lines: cues.length })),
    shows: jsonArray(looks.all("show"), ({ name, steps, repeat, order, then }) => ({
      name,
      steps: steps.length,
      repeat: repeat < Infinity ? repeat : "forever",
      order,
      then,
    })),
    rules: jsonArray(rules, ({ input, edge, command }) => ({ input, edge, command: command?.text })),
    effects: JSON.stringify(effects.names),
  };
  return `{${Object.entries(sections)
    .map(([key, text]) => `"${key}":${text}`)
    .join(",")}}`;
}
