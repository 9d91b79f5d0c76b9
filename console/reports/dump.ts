/** Writes a show as the lines that rebuild it. */
import { DEFAULT_FPS, defaultStream, type ReadonlyShow, type StreamSettings } from "../../runner/index.js";
import { LONGEST_LINE } from "../language/words.js";
import { lookLines } from "./dump-looks.js";
import { rigLines } from "./dump-rig.js";
import { formatCurrent, formatPercent, formatTime, commandLine } from "./format.js";

export function streamLine({ target, start, timeoutMs, fadeMs, curve, greeting }: StreamSettings): string {
  return commandLine(`stream ${target}`, {
    start: start !== defaultStream.start && start,
    timeout: timeoutMs !== defaultStream.timeoutMs && formatTime(timeoutMs),
    fade: fadeMs > 0 && formatTime(fadeMs),
    curve: curve !== defaultStream.curve && curve,
    greeting: greeting && "on",
  });
}

interface MasterSetting {
  readonly level: number;
  readonly blackout: boolean;
  /** False if no level would lead to the present one, as when a rule adds 10 % and the master has been set to 0. */
  readonly exact: boolean;
}

/** A `high` or `low` rule acts again at the start, so what it has added or flipped is taken back out. */
function masterToStartWith({ master, rules }: ReadonlyShow): MasterSetting {
  let { level, blackout } = master;
  let exact = true;
  for (let i = rules.length - 1; i >= 0; i--) {
    const change = rules[i].repeatsAtStart;
    if (!change) continue;
    if (change.flipsBlackout) blackout = !blackout;
    // At the end of the master's range, the same change again makes no difference.
    if (level === (change.master > 0 ? 1 : 0)) continue;
    const before = Math.round((level - change.master) * 1e6) / 1e6;
    level = Math.min(1, Math.max(0, before));
    exact &&= level === before;
  }
  return { level, blackout, exact };
}

function* settingLines(showState: ReadonlyShow): Iterable<string> {
  const { curve, fps, limitMicroamps, speed, stream, spellings } = showState;
  const { level, blackout } = masterToStartWith(showState);
  if (curve.name !== "cie")
    yield `curve ${typeof curve.name === "number" ? `gamma ${curve.name}` : curve.name}`;
  if (fps !== DEFAULT_FPS) yield `fps ${fps}`;
  if (limitMicroamps < Infinity) yield `limit ${formatCurrent(limitMicroamps)}`;
  if (level !== 1) yield `master ${formatPercent(level)}`;
  if (blackout) yield "blackout on";
  if (speed !== 1) yield `speed ${speed}`;
  const text = streamLine({ ...stream.settings, target: spellings.ofTarget(stream.settings.target) });
  if (text !== "stream all") yield text;
}

export function* ruleLines({ rules, spellings }: ReadonlyShow): Iterable<string> {
  for (const { input, edge, command } of rules)
    if (command) yield `when ${spellings.of("input", input)} ${edge} ${command.text}`;
}

/** `speed` reaches every layer that plays the name, so the layers with a speed of their own come first. */
function* playLines({ layers, speed, spellings }: ReadonlyShow): Iterable<string> {
  for (const withOwnSpeed of [true, false])
    for (const [index, { playedByCommand, commandedSpeed = speed }] of layers.entries()) {
      if (playedByCommand === undefined || withOwnSpeed !== (commandedSpeed !== speed)) continue;
      const name = spellings.of("look", playedByCommand);
      yield commandLine(`play ${name}`, { layer: index > 0 && index });
      if (withOwnSpeed) yield `speed ${commandedSpeed} ${name}`;
    }
}

export function* dump(showState: ReadonlyShow): Iterable<string> {
  yield* rigLines(showState, LONGEST_LINE);
  yield* lookLines(showState);
  yield* settingLines(showState);
  yield* ruleLines(showState);
  yield* playLines(showState);
}

/** What is going on that the dump does not hold. */
export function leftOut(showState: ReadonlyShow): string[] {
  const { overrides, stream, layers, rules } = showState;
  const missing: string[] = [];
  if (overrides.active) missing.push("the overrides of set and effect");
  if (stream.active) missing.push("the stream's levels");
  for (const { isPlaying, lastPlayed, playedByCommand, waitingStep = 1 } of layers) {
    if (isPlaying && lastPlayed !== playedByCommand) missing.push(`${lastPlayed}, which a when rule started`);
    else if (waitingStep > 1)
      missing.push(`that ${lastPlayed} waits at step ${waitingStep} (it will start at its first)`);
  }
  if (!masterToStartWith(showState).exact)
    missing.push("the master's level, which a when rule will change at the start");
  if (rules.some(({ command }) => !command)) missing.push("rules that the app added");
  return missing;
}
