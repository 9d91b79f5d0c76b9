/** Writes a show as the lines that rebuild it. */
import {
  DEFAULT_FPS,
  defaultStream,
  masterToStartWith,
  type PlayRequest,
  type ReadonlyShow,
  settingsOf,
  type SpellingLookup,
  type StreamSettings,
} from "../../runner/index.js";
import { LONGEST_LINE } from "../language/words.js";
import { lookLines } from "./dump-looks.js";
import { rigLines } from "./dump-rig.js";
import { ruleLines } from "./dump-rules.js";
import { formatCurrent, formatPercent, formatTime, commandLine } from "./format.js";

export function streamLine({
  target,
  start,
  timeoutMs,
  fadeMs,
  mix,
  curve,
  greeting,
}: StreamSettings): string {
  return commandLine(`stream ${target}`, {
    start: start !== defaultStream.start && start,
    timeout: timeoutMs !== defaultStream.timeoutMs && formatTime(timeoutMs),
    fade: fadeMs > 0 && formatTime(fadeMs),
    mix: mix !== defaultStream.mix && mix,
    curve: curve !== defaultStream.curve && curve,
    greeting: greeting && "on",
  });
}

function* settingLines(showState: ReadonlyShow): Iterable<string> {
  const { curve, fps, rules, timetable, stream, spellings } = showState;
  const settings = timetable?.settings.without(settingsOf(showState)) ?? settingsOf(showState);
  const { limitMicroamps, speed } = settings;
  const { level, blackout } = masterToStartWith({ master: settings, rules });
  if (curve.name !== "cie")
    yield `curve ${typeof curve.name === "number" ? `gamma ${curve.name}` : curve.name}`;
  if (fps !== DEFAULT_FPS) yield `fps ${fps}`;
  if (limitMicroamps < Infinity)
    yield commandLine(`limit ${formatCurrent(limitMicroamps)}`, { before: showState.limitBefore });
  if (level !== 1) yield `master ${formatPercent(level)}`;
  if (blackout) yield "blackout on";
  if (speed !== 1) yield `speed ${speed}`;
  const text = streamLine({ ...stream.settings, target: spellings.ofTarget(stream.settings.target) });
  if (text !== "stream all") yield text;
}

/** A fade is given only where it also ends the look. */
export function playLine(request: PlayRequest, spellings?: SpellingLookup): string {
  const { name, started, on, layer, level, speed, repeat, forMs, fadeMs, step = 1 } = request;
  return commandLine(`${started ? "start" : "play"} ${spellings?.of("look", name) ?? name}`, {
    on: on && (spellings?.ofTarget(on) ?? on),
    layer: layer > 0 && layer,
    level: level === undefined ? level : formatPercent(level),
    speed,
    repeat: repeat === Infinity ? "forever" : repeat,
    for: forMs && formatTime(forMs),
    fade: forMs && fadeMs ? formatTime(fadeMs) : undefined,
    mix: forMs && fadeMs ? request.mix : undefined,
    step: step > 1 && step,
  });
}

function* playLines({ tracks, speed, spellings }: ReadonlyShow): Iterable<string> {
  for (const request of tracks.commanded(speed)) yield playLine(request, spellings);
}

export function* dump(showState: ReadonlyShow): Iterable<string> {
  yield* rigLines(showState, LONGEST_LINE);
  yield* lookLines(showState);
  yield* settingLines(showState);
  yield* ruleLines(showState);
  yield* playLines(showState);
}

/** The message names no more of what plays than this. */
const MOST_LEFT_OUT = 10;

/** What is going on that the dump does not hold. */
export function leftOut(showState: ReadonlyShow): string[] {
  const { overrides, stream, tracks, rules } = showState;
  const missing: string[] = [];
  if (overrides.active) missing.push("the overrides of set and effect");
  if (stream.active) missing.push("the stream's levels");
  for (const track of showState.remember ? [] : tracks.list) {
    const { name, step = 1 } = track.request;
    const { waitingStep = step } = track;
    const text = !tracks.isCommanded(track)
      ? `${name}, which ${showState.timetable ? "a" : "a when"} rule started`
      : waitingStep !== step &&
        `that ${name} waits at step ${waitingStep} (it will start at ${step > 1 ? `step ${step}` : "its first"})`;
    if (track.isPlaying && text && !missing.includes(text) && missing.length < MOST_LEFT_OUT)
      missing.push(text);
  }
  if (!masterToStartWith(showState).exact)
    missing.push("the master's level, which a when rule will change at the start");
  if ([rules, showState.timetable?.rules ?? []].some((list) => list.some(({ command }) => !command)))
    missing.push("rules that the app added");
  return missing;
}
