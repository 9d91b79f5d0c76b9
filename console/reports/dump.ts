/** Writes a stage as the lines that rebuild it. */
import {
  type Bus,
  channelRanges,
  type Chip,
  type Cue,
  DEFAULT_FPS,
  defaultStream,
  formatHertz,
  type Group,
  hex,
  type Input,
  type Light,
  type ReadonlyShow,
  type RigLookup,
  type SetSpec,
  type Show,
  specOf,
  type Step,
  type StreamSettings,
  UNUSED,
} from "../../runner/index.js";
import { effectLine } from "../commands/effect-syntax.js";
import { LONGEST_LINE } from "../language/words.js";
import { formatCurrent, formatPercent, formatResistance, formatTime, formatValue, line } from "./format.js";

function busLine(bus: Bus): string {
  const pins =
    bus.kind === "i2c"
      ? { data: bus.data, clock: bus.clock }
      : { clock: bus.clock, out: bus.out, in: bus.in, select: bus.select };
  return line(`bus ${bus.name} ${bus.kind}`, { hz: formatHertz(bus.hz), ...pins });
}

function namedLine(entry: Chip | Light | Group): string {
  if (entry.kind === "group") return `group ${entry.name} ${entry.text}`;
  if (entry.kind === "light")
    return line(`light ${entry.name} ${entry.text}`, { color: entry.color, white: entry.white });
  return line(`chip ${entry.name} ${entry.part}`, {
    bus: entry.bus,
    address: entry.address !== undefined && hex(entry.address),
    position: entry.position,
    rext: entry.rextOhms !== undefined && formatResistance(entry.rextOhms),
    current: entry.currentMicroamps !== undefined && formatCurrent(entry.currentMicroamps),
    dimming: entry.dimming,
    oe: entry.oe,
    reset: entry.reset,
    onfault: entry.onFault,
  });
}

function inputLine({ name, channel, pin, pull, debounceMs = 20 }: Input): string {
  const options = { pin, pull: pull !== "up" && pull, debounce: debounceMs !== 20 && formatTime(debounceMs) };
  return line(channel ? `input ${name} ${channel}` : `input ${name}`, options);
}

/** A light that is too long for a line is gathered in groups, which it does not need once it is defined. */
function* lightInPieces(light: Light, rig: RigLookup): Iterable<string> {
  const ranges = light.text.split(",");
  const helpers: string[] = [];
  for (let at = 0, number = 0; at < ranges.length; number++) {
    const name = `_${number}`;
    if (rig.named.has(name)) continue;
    let text = `group ${name} ${ranges[at++]}`;
    while (at < ranges.length && text.length + ranges[at].length < LONGEST_LINE) text += `,${ranges[at++]}`;
    helpers.push(name);
    yield text;
  }
  yield namedLine({ ...light, text: helpers.join(",") });
  for (const name of helpers) yield `remove group ${name}`;
}

/** No line is longer than `longest`. */
export function* rigLines(rig: RigLookup, longest = Infinity): Iterable<string> {
  for (const bus of rig.wiring.buses.values()) yield busLine(bus);
  for (const entry of rig.named.values()) {
    const text = namedLine(entry);
    if (entry.kind === "light" && text.length > longest) yield* lightInPieces(entry, rig);
    else yield text;
  }
  for (const chip of rig.wiring.chips) {
    const { first, partTable } = chip;
    if (rig.skippedMask(chip) === 0) continue;
    const channels = Array.from({ length: partTable.channels }, (_, i) => first + i).filter(
      (channel) => rig.skipped[channel] === UNUSED,
    );
    if (channels.length > 0) yield `unused ${channelRanges(rig, channels).join(",")}`;
  }
  for (const input of rig.inputs.values()) yield inputLine(input);
}

export function cueLine(cue: Cue): string {
  if (cue.effect !== undefined) return effectLine(cue);
  const { target, value, engine } = specOf(cue) as SetSpec;
  return line(`set ${target} ${formatValue(value)}`, { engine });
}

function stepLine({ scene, fadeMs, holdMs, ease }: Step): string {
  return line(`step ${scene.name}`, {
    fade: fadeMs > 0 && formatTime(fadeMs),
    hold: holdMs > 0 && formatTime(holdMs),
    ease: ease !== "linear" && ease,
  });
}

function* showLines({ name, repeat, order, steps }: Show, then: string): Iterable<string> {
  yield line(`show ${name}`, {
    repeat: repeat !== 1 && (repeat === Infinity ? "forever" : repeat),
    order: order !== "forward" && order,
    then: then !== "stay" && then,
  });
  for (const step of steps) yield `  ${stepLine(step)}`;
  yield "end";
}

const indented = (text: string): string => (text.length + 2 > LONGEST_LINE ? text : `  ${text}`);

function* lookLines({ looks }: ReadonlyShow): Iterable<string> {
  for (const { name, cues } of looks.all("scene")) {
    yield `scene ${name}`;
    for (const cue of cues) yield indented(cueLine(cue));
    yield "end";
  }
  // A name must be defined before it is used, so a show that leads to a later one is given again at the end.
  const shows = looks.all("show");
  const ahead = new Set(shows.map(({ name }) => name));
  const again: Show[] = [];
  for (const show of shows) {
    if (ahead.has(show.then)) again.push(show);
    yield* showLines(show, ahead.has(show.then) ? "stay" : show.then);
    ahead.delete(show.name);
  }
  for (const show of again) yield* showLines(show, show.then);
}

function curveText({ curve }: ReadonlyShow): string {
  return typeof curve.name === "number" ? `gamma ${curve.name}` : curve.name;
}

export function streamLine({ target, start, timeoutMs, fadeMs, curve, greeting }: StreamSettings): string {
  return line(`stream ${target}`, {
    start: start !== defaultStream.start && start,
    timeout: timeoutMs !== defaultStream.timeoutMs && formatTime(timeoutMs),
    fade: fadeMs > 0 && formatTime(fadeMs),
    curve: curve !== defaultStream.curve && curve,
    greeting: greeting && "on",
  });
}

function* settingLines(showState: ReadonlyShow): Iterable<string> {
  const { master, stream } = showState;
  if (showState.curve.name !== "cie") yield `curve ${curveText(showState)}`;
  if (showState.fps !== DEFAULT_FPS) yield `fps ${showState.fps}`;
  if (showState.limitMicroamps < Infinity) yield `limit ${formatCurrent(showState.limitMicroamps)}`;
  if (master.level !== 1) yield `master ${formatPercent(master.level)}`;
  if (master.blackout) yield "blackout on";
  if (showState.speed !== 1) yield `speed ${showState.speed}`;
  const text = streamLine(stream.settings);
  if (text !== "stream all") yield text;
}

export function* ruleLines({ rules }: ReadonlyShow): Iterable<string> {
  for (const { input, edge, command } of rules) if (command) yield `when ${input} ${edge} ${command.text}`;
}

/** `speed` reaches every layer that plays the name, so the layers with a speed of their own come first. */
function* playLines({ layers, speed }: ReadonlyShow): Iterable<string> {
  for (const own of [true, false])
    for (const [index, { playedByCommand, commandedSpeed = speed }] of layers.entries()) {
      if (playedByCommand === undefined || own !== (commandedSpeed !== speed)) continue;
      yield line(`play ${playedByCommand}`, { layer: index > 0 && index });
      if (own) yield `speed ${commandedSpeed} ${playedByCommand}`;
    }
}

export function* dump(showState: ReadonlyShow): Iterable<string> {
  yield* rigLines(showState.rig, LONGEST_LINE);
  yield* lookLines(showState);
  yield* settingLines(showState);
  yield* ruleLines(showState);
  yield* playLines(showState);
}

/** What is going on that the dump does not hold. */
export function leftOut({ overrides, stream, layers, rules }: ReadonlyShow): string[] {
  const byRules = layers
    .filter(({ isPlaying, lastPlayed, playedByCommand }) => isPlaying && lastPlayed !== playedByCommand)
    .map(({ lastPlayed }) => lastPlayed);
  return [
    ...(overrides.active ? ["the overrides of set and effect"] : []),
    ...(stream.active ? ["the stream's levels"] : []),
    ...byRules.map((name) => `${name}, which a when rule started`),
    ...(rules.some(({ command }) => !command) ? ["rules that the app added"] : []),
  ];
}
