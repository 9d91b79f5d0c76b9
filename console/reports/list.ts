/** `list`: everything that has a name. */
import {
  type Chip,
  type FileClip,
  fullMicroamps,
  type ReadonlyShow,
  type Show,
  type ShowControls,
  type SpellingLookup,
  stepLengthMs,
  whiteRangeOf,
} from "../../runner/index.js";
import { paletteLines } from "../commands/palettes.js";
import type { ReplyItem } from "../language/reply.js";
import { clipJson, describeClip } from "./clips.js";
import { rigLines } from "./dump-rig.js";
import { ruleLines } from "./dump-rules.js";
import { countOf, formatTime } from "./format.js";
import { JsonList, jsonLine } from "./json.js";
import { timetableJson } from "./time.js";

/** Steps are summed this many at a time, with frames in between. */
const STEPS_AT_ONCE = 32;

function* showLine({ steps, repeat }: Show, name: string): Iterable<ReplyItem> {
  let lengthMs = 0;
  for (let i = 0; i < steps.length; i++) {
    lengthMs += stepLengthMs(steps[i]);
    if ((i + 1) % STEPS_AT_ONCE === 0) yield undefined;
  }
  const length = lengthMs < Infinity ? formatTime(lengthMs) : "waits for next";
  const repeats = repeat === 1 ? "" : repeat === Infinity ? ", repeats forever" : `, ${repeat} times`;
  yield `show ${name}: ${countOf(steps.length, "step")}, ${length}${repeats}`;
}

export function* listLines(showState: ReadonlyShow): Iterable<ReplyItem> {
  const { rig, looks, spellings } = showState;
  if (rig.wiring.buses.size + rig.inputs.size + looks.named.size === 0)
    yield 'nothing is defined; start with "help bus" and "help chip"';
  yield* rigLines(showState);
  yield* paletteLines(showState);
  for (const look of looks.named.values())
    yield look.kind === "scene"
      ? `scene ${spellings.of("look", look.name)}: ${countOf(look.cues.length, "line")}`
      : undefined;
  for (const look of looks.named.values())
    if (look.kind === "show") yield* showLine(look, spellings.of("look", look.name));
    else if (look.kind === "clip")
      yield `clip ${spellings.of("look", look.name)}: ${describeClip(look as FileClip)}`;
    else yield undefined;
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

function chipJson(chip: Chip, spellings: SpellingLookup): object {
  const { part, address, position, rextOhms, partTable } = chip;
  const [name, bus] = [spellings.of("target", chip.name), spellings.of("bus", chip.bus)];
  const microamps = rextOhms && fullMicroamps(chip);
  return { name, part, bus, address, position, channels: partTable.channels, rextOhms, microamps };
}

export function listJson({ showState, effects }: ShowControls): Iterable<ReplyItem> {
  const { rig, looks, rules, spellings } = showState;
  const lookName = (name: string): string => spellings.of("look", name);
  return jsonLine({
    buses: new JsonList(rig.wiring.buses.values(), (bus) => ({
      ...bus,
      name: spellings.of("bus", bus.name),
    })),
    chips: new JsonList(rig.wiring.chips, (chip) => chipJson(chip, spellings)),
    lights: new JsonList(
      ofKind(rig.named, "light"),
      ({ name, text, ledCount, color, white, warmKelvin, coldKelvin, grid, ring, points }) => ({
        name: spellings.of("target", name),
        channels: spellings.ofTarget(text),
        leds: ledCount,
        color,
        white,
        ...whiteRangeOf({ color, warmKelvin, coldKelvin }),
        grid,
        ring,
        placed: points && true,
      }),
    ),
    groups: new JsonList(ofKind(rig.named, "group"), ({ name, text }) => ({
      name: spellings.of("target", name),
      targets: spellings.ofTarget(text),
    })),
    inputs: new JsonList(rig.inputs.values(), ({ name, channel, pin, analog }) => ({
      name: spellings.of("input", name),
      channel: channel && spellings.ofTarget(channel),
      pin,
      analog,
    })),
    scenes: new JsonList(ofKind(looks.named, "scene"), ({ name, cues }) => ({
      name: lookName(name),
      lines: cues.length,
    })),
    shows: new JsonList(ofKind(looks.named, "show"), ({ name, steps, repeat, order, then }) => ({
      name: lookName(name),
      steps: steps.length,
      repeat: repeat < Infinity ? repeat : "forever",
      order,
      then: lookName(then),
    })),
    clips: new JsonList(ofKind(looks.named, "clip"), (clip) =>
      clipJson(clip as FileClip, lookName(clip.name)),
    ),
    rules: new JsonList(rules, ({ input, condition, level, everyMs, command }) => ({
      input: spellings.of("input", input),
      edge: condition,
      level,
      everyMs,
      command: command?.text,
    })),
    follows:
      showState.follows &&
      new JsonList(showState.follows, (follow) => ({
        ...follow,
        input: spellings.of("input", follow.input),
      })),
    ...timetableJson(showState),
    remember: showState.remember && true,
    effects: new JsonList(effects.names),
    palettes: new JsonList(looks.palettes.names(), (name) => spellings.of("palette", name)),
  });
}
