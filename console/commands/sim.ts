/** The `sim` command, which causes faults and presses buttons on virtual chips. */
import { channelOf, checkChoice, findByName, quote, type RigLookup } from "../../runner/index.js";
import { type Command, command } from "../language/command.js";
import type { Simulator } from "../ports.js";
import { parseLevel } from "../values.js";

const LED_EVENTS = Object.freeze(["open", "short", "mend"] as const);
const CHIP_EVENTS = Object.freeze(["unplug", "plug", "brownout", "overheat", "cool"] as const);
const EVENTS = Object.freeze([...LED_EVENTS, ...CHIP_EVENTS, "input", "jam", "rtc"] as const);

function chipAndChannel(rig: RigLookup, channel: number): [string, number] {
  const chip = rig.wiring.chipAt(channel);
  return [chip?.name ?? "", channel - (chip?.first ?? 0)];
}

function parseSimInput(name: string, word: string, rig: RigLookup): (simulator: Simulator) => void {
  const { index, pin = 0, analog } = findByName("input", name, rig.inputs);
  if (analog) {
    const level = word === "high" ? 1 : word === "low" ? 0 : parseLevel(word);
    return (simulator) => simulator.analogInput?.(pin, level);
  }
  const high = checkChoice("level", word, ["high", "low"]) === "high";
  return (simulator) =>
    index === undefined
      ? simulator.input(undefined, pin, high)
      : simulator.input(...chipAndChannel(rig, index), high);
}

function parseSimCommand(
  [word, name, level]: readonly string[],
  rig: RigLookup,
): (simulator: Simulator) => void {
  const event = checkChoice("event", word, EVENTS);
  if (event === "input") return parseSimInput(name, level ?? "", rig);
  if (level !== undefined) throw new RangeError(`${quote(level)} is one word too many`);
  if (event === "rtc") {
    const what = checkChoice("event", name, ["unplug", "plug", "drain"] as const);
    return (simulator) => simulator.clockChip?.(what);
  }
  if (event === "jam") {
    const bus = findByName("bus", name, rig.wiring.buses);
    return (simulator) => simulator.jam(bus.name);
  }
  if (event === "open" || event === "short" || event === "mend") {
    const { slots } = rig.resolve(name);
    return (simulator) =>
      slots.forEach((slot) => simulator.led(...chipAndChannel(rig, channelOf(slot)), event));
  }
  const chip = rig.chip(name);
  return (simulator) => simulator.chip(chip.name, event);
}

export const simCommand: Command = command({
  usage: [
    "sim open|short|mend CHIP.N",
    "sim unplug|plug|brownout|overheat|cool CHIP",
    "sim input NAME high|low|LEVEL",
    "sim jam BUS",
    "sim rtc unplug|plug|drain",
  ],
  summary: "Causes a fault, presses a button or turns a knob, on virtual chips.",
  example: "sim open sign.3",
  words: [2, 3],
  completions: [EVENTS, "name", ["high", "low"]],
  live: ({ words }, controls) => {
    const cause = parseSimCommand(words, controls.showState.rig);
    return ({ simulator, runner }) => {
      if (!simulator) throw new RangeError("sim needs virtual chips, and this board has real ones");
      runner.flush();
      return void cause(simulator);
    };
  },
});
