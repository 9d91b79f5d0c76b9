/** `list`: everything that has a name. */
import {
  type Chip,
  fullMicroamps,
  type ReadonlyShow,
  type Show,
  type ShowControls,
  stepLengthMs,
} from "../../runner/index.js";
import type { ReplyItem } from "../language/reply.js";
import { rigLines, ruleLines } from "./dump.js";
import { count, formatTime } from "./format.js";
import { JsonList, jsonLine } from "./json.js";

/** Steps are summed this many at a time, with frames in between. */
const STEPS_AT_ONCE = 32;

function* showLine({ name, steps, repeat }: Show): Iterable<ReplyItem> {
  let lengthMs = 0;
  for (let i = 0; i < steps.length; i++) {
    lengthMs += stepLengthMs(steps[i]);
    if ((i + 1) % STEPS_AT_ONCE === 0) yield undefined;
  }
  const length = lengthMs < Infinity ? formatTime(lengthMs) : "waits for next";
  const repeats = repeat === 1 ? "" : repeat === Infinity ? ", repeats forever" : `, ${repeat} times`;
  yield `show ${name}: ${count(steps.length, "step")}, ${length}${repeats}`;
}

export function* listLines(showState: ReadonlyShow): Iterable<ReplyItem> {
  const { rig, looks } = showState;
  if (rig.wiring.buses.size + rig.inputs.size + looks.named.size === 0)
    yield 'nothing is defined; start with "help bus" and "help chip"';
  yield* rigLines(rig);
  for (const look of looks.named.values())
    yield look.kind === "scene" ? `scene ${look.name}: ${count(look.cues.length, "line")}` : undefined;
  for (const look of looks.named.values()) yield* look.kind === "show" ? showLine(look) : [undefined];
  yield* ruleLines(showState);
}

/** The entries of one kind. Each of the others is a pause, so that passing over many holds up no frame. */
function* ofKind<T extends { kind: string }, K extends T["kind"]>(
  entries: ReadonlyMap<string, T>,
  kind: K,
): Iterable<Extract<T, { kind: K }> | undefined> {
  for (const entry of entries.values())
    yield entry.kind === kind ? (entry as Extract<T, { kind: K }>) : undefined;
}

function chipJson(chip: Chip): object {
  const { name, part, bus, address, position, rextOhms, partTable } = chip;
  const microamps = rextOhms && fullMicroamps(chip);
  return { name, part, bus, address, position, channels: partTable.channels, rextOhms, microamps };
}

export function listJson({ showState, effects }: ShowControls): Iterable<ReplyItem> {
  const { rig, looks, rules } = showState;
  return jsonLine({
    buses: new JsonList(rig.wiring.buses.values()),
    chips: new JsonList(rig.wiring.chips, chipJson),
    lights: new JsonList(ofKind(rig.named, "light"), ({ name, text, ledCount, color, white }) => ({
      name,
      channels: text,
      leds: ledCount,
      color,
      white,
    })),
    groups: new JsonList(ofKind(rig.named, "group"), ({ name, text }) => ({ name, targets: text })),
    inputs: new JsonList(rig.inputs.values(), ({ name, channel, pin }) => ({ name, channel, pin })),
    scenes: new JsonList(ofKind(looks.named, "scene"), ({ name, cues }) => ({ name, lines: cues.length })),
    shows: new JsonList(ofKind(looks.named, "show"), ({ name, steps, repeat, order, then }) => ({
      name,
      steps: steps.length,
      repeat: repeat < Infinity ? repeat : "forever",
      order,
      then,
    })),
    rules: new JsonList(rules, ({ input, edge, command }) => ({ input, edge, command: command?.text })),
    effects: new JsonList(effects.names),
  });
}
