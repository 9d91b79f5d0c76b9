/** The commands that ask questions of a running board. */
import {
  type ChannelReading,
  checkChoice,
  checkNumber,
  type Chip,
  findByName,
  hex,
  type Inspector,
  registerOf,
  type ShowControls,
  type ScanResult,
  withoutUndefined,
} from "../../runner/index.js";
import type { Arguments } from "../language/arguments.js";
import { type Command, command, type Job } from "../language/command.js";
import { isDigit } from "../language/words.js";
import { countOf, roughCurrent } from "../reports/format.js";
import { JsonList, jsonLine } from "../reports/json.js";
import { listJson, listLines } from "../reports/list.js";
import { faultLines, roughPercent, statusLines } from "../reports/status.js";
import { timeText } from "../reports/time.js";
import { parseByte, parseCelsius, parseCurrent, parseNumber, parseVolts } from "../values.js";

const wantsJson = (args: Arguments): boolean => args.choice("format", ["text", "json"]) === "json";

function status(args: Arguments): Job {
  const json = wantsJson(args);
  return function* ({ runner, system, notice }) {
    const { inspect } = runner;
    yield* inspect.prepare();
    const summary = inspect.statusSummary();
    yield undefined;
    // Measuring the free memory collects garbage, which takes a step of its own.
    const freeBytes = system.freeBytes(true);
    yield undefined;
    const { time } = runner;
    if (time) yield undefined;
    const { restartCause } = system;
    if (json)
      return yield* jsonLine({
        ...summary,
        layers: new JsonList(inspect.layerStatuses()),
        buses: new JsonList(inspect.busStatuses()),
        chips: new JsonList(inspect.chipStatuses()),
        engines: new JsonList(inspect.engineStatuses()),
        inputs: new JsonList(inspect.inputStatuses()),
        time,
        identify: runner.showState.identify && true,
        freeBytes,
        notice,
        restartCause,
      });
    if (notice) yield `notice: ${notice}`;
    if (restartCause) yield `restarted: ${restartCause}`;
    if (runner.showState.identify) yield 'identify: one channel is lit in place of the show, until "release"';
    if (time) yield `time: ${timeText(time)}`;
    yield* statusLines(inspect, summary, freeBytes);
  };
}

function* readingLines(readings: Iterable<ChannelReading>): Iterable<string> {
  for (const { channel, level, microamps } of readings)
    yield `${channel} ${roughPercent(level)}${microamps === null ? "" : ` ${roughCurrent(microamps)}`}`;
}

function get(args: Arguments, { showState }: ShowControls): Job {
  const json = wantsJson(args);
  const [target] = args.words;
  showState.rig.resolve(target);
  return ({ runner }) => {
    const readings = runner.inspect.channels(target);
    if (!json) return readingLines(readings);
    return jsonLine({
      channels: new JsonList(readings, (reading) => ({
        ...reading,
        level: Number(reading.level.toFixed(5)),
      })),
    });
  };
}

function faults(args: Arguments, { showState }: ShowControls): Job {
  const json = wantsJson(args);
  const [word, chip] = args.words;
  if (word !== undefined) checkChoice("word", word, ["test"]);
  if (chip !== undefined) showState.rig.chip(chip);
  return function* ({ runner: { inspect } }) {
    yield* inspect.prepare();
    if (word !== undefined) yield* inspect.testLedsInSlices(chip);
    if (!json) return yield* faultLines(inspect);
    yield* jsonLine({
      leds: new JsonList(inspect.faultyLeds()),
      chips: new JsonList(inspect.faultyChips()),
      unjudged: new JsonList(inspect.unjudgedChannels()),
    });
  };
}

function* scanLines(sightings: Iterable<ScanResult | undefined>): Iterable<string | undefined> {
  let found = false;
  for (const sighting of sightings) {
    if (!sighting) {
      yield undefined;
      continue;
    }
    const { bus, address, chip, length } = sighting;
    found = true;
    if (address !== undefined) yield `${bus} ${hex(address)} ${chip ?? "(not in the rig)"}`;
    else
      yield `${bus} ${length === null ? "cannot be read, as SDO is not wired" : `${countOf(length ?? 0, "chip")} in the chain`}`;
  }
  if (!found) yield "nothing answers";
}

function thermalConditions(args: Arguments, { partTable }: Chip): Parameters<Inspector["thermal"]>[1] {
  const mismatchVolts = args.option("mismatch", parseVolts) ?? 0;
  const supply = args.option("supply", parseVolts);
  const forward = args.option("forward", parseVolts);
  let headroomVolts = args.option("headroom", parseVolts);
  if (supply !== undefined || forward !== undefined) {
    if (supply === undefined || forward === undefined || headroomVolts !== undefined)
      throw new RangeError(
        "give supply= together with forward=, the LED string's voltage, or else headroom=",
      );
    headroomVolts = supply - forward - mismatchVolts;
    if (headroomVolts < 0)
      throw new RangeError("supply= is below forward= plus mismatch=, so the LEDs would not light");
  }
  const ambientCelsius = args.option("ambient", parseCelsius);
  const currentMicroamps = args.option("current", parseCurrent);
  const supplyVolts = args.option("vdd", parseVolts);
  const celsiusPerWatt = args.option("rth", parseNumber);
  checkNumber("ambient", ambientCelsius ?? 0, -273, 1000, "C");
  checkNumber("current", (currentMicroamps ?? 0) / 1000, 0, partTable.maxMicroamps / 1000, "mA");
  checkNumber("vdd", supplyVolts ?? 5, 3, 5.5, "V");
  checkNumber("rth", celsiusPerWatt ?? 0, 0, 1000);
  return withoutUndefined({
    mismatchVolts,
    headroomVolts,
    ambientCelsius,
    currentMicroamps,
    supplyVolts,
    celsiusPerWatt,
  });
}

function thermal(args: Arguments, { showState }: ShowControls): Job {
  const [chip] = args.words;
  const conditions = thermalConditions(args, showState.rig.chip(chip));
  return ({ runner }) => {
    const { watts, junctionCelsius, overheats } = runner.inspect.thermal(chip, conditions);
    const verdict = overheats ? ": too hot, as the limit is 125 C" : "";
    const lines = [
      `${chip}: ${watts.toFixed(3)} W, junction ${junctionCelsius.toFixed(2)} C, with every channel at 100%${verdict}`,
    ];
    if (conditions?.headroomVolts === undefined)
      lines.push("this assumes 0.8V across each output; give supply= and forward= for your LEDs");
    return lines;
  };
}

function scan({ words: [bus] }: Arguments, { showState }: ShowControls): Job {
  if (bus !== undefined) findByName("bus", bus, showState.rig.wiring.buses);
  return function* ({ runner: { inspect } }) {
    yield* inspect.prepare();
    yield* scanLines(inspect.scan(bus));
  };
}

function reg({ words: [chip, word, valueWord] }: Arguments, { showState }: ShowControls): Job {
  const key = isDigit(word[0]) ? parseByte(word, "a register") : word;
  const { name, number } = registerOf(showState.rig.chip(chip), key);
  const value = valueWord === undefined ? undefined : parseByte(valueWord, "a byte");
  return ({ runner: { inspect } }) => {
    if (value !== undefined) return void inspect.writeRegister(chip, number, value);
    const found = inspect.readRegister(chip, number);
    return [`${name} (${hex(number)}) = ${hex(found)} (${found})`];
  };
}

export const queryCommands: readonly Command[] = Object.freeze([
  command({
    usage: ["status [format=text|json]"],
    summary: "Tells what plays, the current, the frame rate, each bus's load and free memory.",
    example: "status",
    words: [0, 0],
    readOnly: true,
    live: status,
  }),
  command({
    usage: ["list [format=text|json]"],
    summary: "Lists everything that is defined.",
    example: "list",
    words: [0, 0],
    readOnly: true,
    live: (args) =>
      wantsJson(args) ? ({ runner }) => listJson(runner) : ({ runner }) => listLines(runner.showState),
  }),
  command({
    usage: ["get TARGET [format=text|json]"],
    summary: "Gives each channel's level, and its current after master, curve and limit.",
    example: "get lamps.0",
    words: [1, 1],
    completions: ["target"],
    readOnly: true,
    live: get,
  }),
  command({
    usage: ["scan [BUS]"],
    summary: "Lists the I2C addresses that answer, and counts each chain. It writes to no register.",
    example: "scan",
    words: [0, 1],
    completions: ["bus"],
    live: scan,
  }),
  command({
    usage: ["faults [test [CHIP]] [format=text|json]"],
    summary:
      "Lists faults. test first runs the fault test of chips that have one, and retries outputs that were switched off.",
    example: "faults test",
    words: [0, 2],
    completions: [["test"], "chip"],
    live: faults,
  }),
  command({
    usage: [
      "thermal CHIP [ambient=25C] [supply=V forward=V|headroom=0.8V] [mismatch=0V] [current=I] [vdd=5V] [rth=N]",
    ],
    summary: "Estimates a chip's junction temperature by its data sheet's method.",
    example: "thermal sign ambient=40C supply=5V forward=3V",
    words: [1, 1],
    completions: ["chip"],
    live: thermal,
  }),
  command({
    usage: ["reg CHIP REGISTER [VALUE]"],
    summary: "Reads or writes a register, by its name or number. The next frame may overwrite it.",
    example: "reg sign MODE2",
    words: [2, 3],
    completions: ["chip"],
    live: reg,
  }),
]);
