/** The commands of the time of day. */
import { type ClockPartName, clockPartNames, ruleTimeText, SUMMERS } from "../../runner/index.js";
import type { Arguments } from "../language/arguments.js";
import { type Command, command, type Job } from "../language/command.js";
import { jsonLine } from "../reports/json.js";
import { timeText } from "../reports/time.js";
import {
  parseClockReading,
  parseDays,
  parseLocation,
  parseTimeOfDay,
  parseZoneOffset,
} from "../time-values.js";
import { type ActionReader, commandText, splitRule } from "./rules.js";

/** A dump may spell the days at more length than the line did. */
const LONGEST_DAYS = " days=mon-tue,thu,sat-sun";

function time(args: Arguments): Job {
  const json = args.choice("format", ["text", "json"]) === "json";
  const reading = args.words.length > 0 ? parseClockReading(args.joined) : undefined;
  return ({ runner }) => {
    if (reading) return void runner.setTime(reading);
    const status = runner.time ?? { local: null };
    return json ? jsonLine({ ...status }) : [timeText(status)];
  };
}

export const timeCommands: readonly Command[] = Object.freeze([
  command({
    usage: ["rtc PART bus=BUS"],
    summary: "Adds a clock chip, which keeps the time while the power is off.",
    example: "rtc ds3231 bus=wires",
    words: [1, 1],
    completions: [clockPartNames],
    define: (args, controls) =>
      controls.addClockChip(args.words[0] as ClockPartName, args.text("bus") as string),
  }),
  command({
    usage: ["time [2026-12-25T18:00[:00]] [format=text|json]"],
    summary: "Sets or prints the local time. Give the zone first.",
    example: "time 2026-12-25T18:00",
    words: [0, 2],
    live: time,
  }),
  command({
    usage: [`zone +01:00 [summer=${SUMMERS.join("|")}]`],
    summary: "Gives standard time's offset from UTC, and the rule for summer time.",
    example: "zone +01:00 summer=eu",
    words: [1, 2],
    define: (args, controls) =>
      controls.zone(parseZoneOffset(args.words.join("")), args.choice("summer", SUMMERS)),
  }),
  command({
    usage: ["location LATITUDE LONGITUDE"],
    summary: "Gives the place, for sunrise and sunset. South and west are negative.",
    example: "location 52.52 13.40",
    words: [1, 2],
    define: ({ words }, controls) => controls.location(...parseLocation(words)),
  }),
]);

export function atCommand(actionOf: ActionReader): Command {
  const entry: Command = command({
    usage: ["at 18:00|sunrise|sunset[+30min|-30min] [days=mon-fri,sun] COMMAND"],
    summary:
      "Runs a playing command each day. When the time becomes known, the last week's rules are made up for.",
    example: "at 23:00 days=mon-fri master 20%",
    words: [2, Infinity],
    holdsCommand: true,
    completions: [["sunrise", "sunset"]],
    define: ({ all }, controls) => {
      const [head, words] = splitRule(entry, all);
      const trigger = { ...parseTimeOfDay(all[0]), days: head.option("days", parseDays) };
      controls.at(
        trigger,
        actionOf(words),
        commandText(`at ${ruleTimeText(trigger)}${trigger.days ? LONGEST_DAYS : ""}`, words),
      );
    },
  });
  return entry;
}
