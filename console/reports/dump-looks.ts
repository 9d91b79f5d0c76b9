/** Writes scenes and shows as the lines that define them. */
import {
  clipsOf,
  depthOf,
  type ReadonlyShow,
  type Scene,
  type Show,
  type SpellingLookup,
  type Step,
} from "../../runner/index.js";
import { cueLine } from "../commands/effect-syntax.js";
import { paletteLines } from "../commands/palettes.js";
import { LONGEST_LINE } from "../language/words.js";
import { clipLine } from "./clips.js";
import { formatPercent, formatTime, commandLine } from "./format.js";

const indented = (text: string): string => (text.length + 2 > LONGEST_LINE ? text : `  ${text}`);

function* sceneLines({ name, cues }: Scene, spellings: SpellingLookup): Iterable<string> {
  yield `scene ${spellings.of("look", name)}`;
  for (const cue of cues) {
    const target = spellings.ofTarget(cue.target);
    yield indented(cueLine(target === cue.target ? cue : { ...cue, target }));
  }
  yield "end";
}

function stepLine(
  { look, on, fadeMs, mix, holdMs, ease, level, speed }: Step,
  spellings: SpellingLookup,
): string {
  return commandLine(`step ${spellings.of("look", look.name)}`, {
    on: on && spellings.ofTarget(on),
    fade: fadeMs > 0 && formatTime(fadeMs),
    mix,
    hold: holdMs > 0 && formatTime(holdMs),
    ease: ease !== "linear" && ease,
    level: level === undefined ? level : formatPercent(level),
    speed,
  });
}

function* showLines(
  { name, repeat, order, seed, steps }: Show,
  then: string,
  spellings: SpellingLookup,
): Iterable<string> {
  yield commandLine(`show ${spellings.of("look", name)}`, {
    repeat: repeat !== 1 && (repeat === Infinity ? "forever" : repeat),
    order: order !== "forward" && order,
    seed,
    then: then !== "stay" && spellings.of("look", then),
  });
  for (const step of steps) yield indented(stepLine(step, spellings));
  yield "end";
}

/** Whether the show leads to itself, or to a show that the dump gives after it. */
function leadsAhead(show: Show, { looks }: ReadonlyShow): boolean {
  const next = looks.named.get(show.then);
  if (next?.kind !== "show") return false;
  if (depthOf(next) !== depthOf(show)) return depthOf(next) > depthOf(show);
  for (const name of looks.named.keys()) {
    if (name === show.name) return true;
    if (name === show.then) break;
  }
  return false;
}

/** Each show comes after those that are its steps. */
function* innermostFirst({ looks }: ReadonlyShow): Iterable<Show> {
  for (let depth = 1, anyDeeper = true; anyDeeper; depth++) {
    anyDeeper = false;
    for (const show of looks.each("show")) {
      if (depthOf(show) === depth) yield show;
      anyDeeper ||= depthOf(show) > depth;
    }
  }
}

export function* lookLines(showState: ReadonlyShow): Iterable<string> {
  const { looks, spellings } = showState;
  for (const { spec, name } of clipsOf(showState)) yield clipLine(spec, spellings.of("look", name));
  yield* paletteLines(showState);
  for (const scene of looks.each("scene")) yield* sceneLines(scene, spellings);
  // A name must be defined before it is used, so a show that leads ahead is given a second time at the end.
  const again: Show[] = [];
  for (const show of innermostFirst(showState)) {
    const ahead = leadsAhead(show, showState);
    if (ahead) again.push(show);
    yield* showLines(show, ahead ? "stay" : show.then, spellings);
  }
  for (const show of again) yield* showLines(show, show.then, spellings);
}
