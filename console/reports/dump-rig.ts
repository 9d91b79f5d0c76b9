/** Writes a rig as the lines that define it. */
import {
  type Bus,
  channelRanges,
  type Chip,
  formatHertz,
  type Group,
  hex,
  type Input,
  inputDefaults,
  type Light,
  listParts,
  type ReadonlyShow,
  type SpellingLookup,
  UNUSED,
} from "../../runner/index.js";
import { placeLines } from "../commands/position-syntax.js";
import { LONGEST_LINE } from "../language/words.js";
import { formatCurrent, formatPercent, formatResistance, formatTime, commandLine } from "./format.js";

function busLine(bus: Bus, spellings: SpellingLookup): string {
  const pins =
    bus.kind === "i2c"
      ? { data: bus.data, clock: bus.clock }
      : { clock: bus.clock, out: bus.out, in: bus.in, select: bus.select };
  return commandLine(`bus ${spellings.of("bus", bus.name)} ${bus.kind}`, {
    hz: formatHertz(bus.hz),
    ...pins,
  });
}

function namedLine(entry: Chip | Light | Group, spellings: SpellingLookup): string {
  const start = `${entry.kind} ${spellings.of("target", entry.name)}`;
  if (entry.kind === "group") return `${start} ${spellings.ofTarget(entry.text)}`;
  if (entry.kind === "light")
    return commandLine(`${start} ${spellings.ofTarget(entry.text)}`, {
      color: entry.color,
      white: entry.white,
      warm: entry.warmKelvin && `${entry.warmKelvin}K`,
      cold: entry.coldKelvin && `${entry.coldKelvin}K`,
      grid: entry.grid,
      wiring: entry.wiring,
      serpentine: entry.serpentine && "on",
      first: entry.first,
      ring: entry.ring && "on",
    });
  return commandLine(`${start} ${entry.part}`, {
    bus: spellings.of("bus", entry.bus),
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

function inputLine(input: Input, spellings: SpellingLookup): string {
  const { name, channel, pin, pull, debounceMs, active, longMs, gapMs, analog, smoothMs, band } = input;
  const time = (ms: number | undefined): string | false => ms !== undefined && formatTime(ms);
  const options = {
    pin,
    pull: pull !== "up" && pull,
    debounce: debounceMs !== inputDefaults.debounceMs && time(debounceMs),
    active,
    long: time(longMs),
    gap: time(gapMs),
    analog: analog && "on",
    smooth: time(smoothMs),
    band: band !== undefined && formatPercent(band),
  };
  return commandLine(
    `input ${spellings.of("input", name)}${channel ? ` ${spellings.ofTarget(channel)}` : ""}`,
    options,
  );
}

/** A comma list, cut into lists that each leave room in a line for the words of a `group`. */
function* shortLists(list: string): Iterable<string> {
  const longest = LONGEST_LINE - "group _999 ".length;
  let text = "";
  for (const part of listParts(list)) {
    if (text.length + part.length >= longest) {
      yield text;
      text = "";
    }
    text += text ? `,${part}` : part;
  }
  yield text;
}

/** A light that is too long for a line is gathered in groups, which it does not need once it is defined. */
function* lightInPieces(light: Light, { rig, spellings }: ReadonlyShow): Iterable<string> {
  const groups: string[] = [];
  let number = 0;
  for (const list of shortLists(light.text)) {
    while (rig.named.has(`_${number}`)) number++;
    const name = `_${number++}`;
    groups.push(name);
    yield `group ${name} ${list}`;
  }
  yield namedLine({ ...light, text: groups.join(",") }, spellings);
  for (const name of groups) yield `remove group ${name}`;
}

function* unusedLines({ rig, spellings }: ReadonlyShow): Iterable<string> {
  for (const chip of rig.wiring.chips) {
    if (rig.skippedMask(chip) === 0) continue;
    const channels = Array.from({ length: chip.partTable.channels }, (_, i) => chip.first + i);
    const unused = channels.filter((channel) => rig.skipped[channel] === UNUSED);
    if (unused.length > 0) yield `unused ${spellings.ofTarget(channelRanges(rig, unused).join(","))}`;
  }
}

/** No line is longer than `longest`. */
export function* rigLines(showState: ReadonlyShow, longest = Infinity): Iterable<string> {
  const { rig, spellings } = showState;
  for (const bus of rig.wiring.buses.values()) yield busLine(bus, spellings);
  for (const entry of rig.named.values()) {
    const text = namedLine(entry, spellings);
    if (entry.kind === "light" && text.length > longest) yield* lightInPieces(entry, showState);
    else yield text;
    if (entry.kind === "light" && entry.points)
      yield* placeLines(spellings.of("target", entry.name), entry.points);
  }
  const { clockChip } = rig.wiring;
  if (clockChip) yield `rtc ${clockChip.part} bus=${spellings.of("bus", clockChip.bus)}`;
  yield* unusedLines(showState);
  for (const input of rig.inputs.values()) yield inputLine(input, spellings);
}
