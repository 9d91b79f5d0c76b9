/** Gathers the user's answers about each channel, and turns them into `light` and `unused` lines. */
import { LONGEST_LINE } from "../../console/language/words.js";
import { checkName, quote } from "../../runner/checks.js";

/** The letter of each colour in a light's `color=`, in the order in which a written light has them. */
const COLOR_LETTERS: Readonly<Record<string, string>> = {
  red: "r",
  green: "g",
  blue: "b",
  cold: "c",
  white: "w",
  warm: "w",
};
const LETTER_ORDER = "rgbcw";
const COLOR_SETS = ["", "rgb", "rgbw", "cw"];
const NO_LIGHT = ["-", "none", "unused", "nothing"];

export const ANSWER_HELP = [
  'Answer with the light and the colour, as in "sign red". LEDs are numbered in the order in which you name them;',
  'to choose, give the number from 0, as in "sign.3 red". For a one-colour LED, give the light alone.',
  'Answer "-" if nothing is lit, "back" to take the last answer back, and "done" to leave the rest unused.',
].join("\n");

interface Note {
  readonly channel: string;
  /** Undefined for a channel with no LED. */
  readonly light?: string;
  readonly led: number;
  /** Empty for a one-colour LED. */
  readonly letter: string;
}

function letterOf(word: string | undefined): string {
  if (word === undefined) return "";
  const color = word.toLowerCase();
  const letter = Object.hasOwn(COLOR_LETTERS, color) ? COLOR_LETTERS[color] : color;
  if (letter.length === 1 && LETTER_ORDER.includes(letter)) return letter;
  throw new RangeError(
    `${quote(word)} is not a colour; the choices are ${Object.keys(COLOR_LETTERS).join(", ")}`,
  );
}

/** Joins neighbours, as in "sign.0-2,sign.5". A range may run downwards. */
function channelList(channels: readonly string[]): string[] {
  const runs: { chip: string; first: number; last: number }[] = [];
  for (const channel of channels) {
    const [chip, digits] = channel.split(".");
    const number = Number(digits);
    const run = runs.at(-1);
    // A channel comes only once, so a run cannot turn round.
    if (run?.chip === chip && Math.abs(number - run.last) === 1) run.last = number;
    else runs.push({ chip, first: number, last: number });
  }
  return runs.map(({ chip, first, last }) => `${chip}.${first}${first === last ? "" : `-${last}`}`);
}

/** Comma lists that each leave room in a line for a verb, a name and an option. */
function shortLists(channels: readonly string[]): string[] {
  const lists: string[] = [];
  for (const part of channelList(channels)) {
    const last = lists.at(-1);
    if (last !== undefined && last.length + part.length < LONGEST_LINE - 128)
      lists[lists.length - 1] += `,${part}`;
    else lists.push(part);
  }
  return lists;
}

export class WiringNotes {
  readonly #notes: Note[] = [];
  readonly #takenNames: readonly string[];

  /** `takenNames` are those of the chips, which no light may have. */
  constructor(takenNames: readonly string[]) {
    this.#takenNames = takenNames.map((name) => name.toLowerCase());
  }

  get count(): number {
    return this.#notes.length;
  }

  /** Throws a RangeError that says why, if the answer cannot be taken. */
  add(channel: string, answer: string): void {
    const [place = "", color, extra] = answer.trim().split(/[\s,]+/);
    if (color === undefined && NO_LIGHT.includes(place.toLowerCase()))
      return void this.#notes.push({ channel, led: 0, letter: "" });
    const [, given, digits] = /^([^.]+)(?:\.(\d{1,4}))?$/.exec(place) ?? [];
    if (given === undefined || extra !== undefined)
      throw new RangeError('answer like "sign red", "sign.3 red" or "lamp", or with "-" if nothing is lit');
    const name = checkName("light", given, ["all", "off"]);
    if (this.#takenNames.includes(name))
      throw new RangeError(`${quote(given)} is a chip; give the light another name`);
    const letter = letterOf(color);
    const known = this.#notes.filter(({ light }) => light?.toLowerCase() === name);
    if (known.length > 0 && !known[0].letter !== !letter)
      throw new RangeError(
        `${given} has ${letter ? "one-colour LEDs, so give no colour" : "colours, so give one"}`,
      );
    const holderOf = (led: number): Note | undefined =>
      known.find((note) => note.led === led && note.letter === letter);
    let led = Number(digits ?? 0);
    if (digits === undefined) while (holderOf(led)) led++;
    const holder = holderOf(led);
    if (holder) throw new RangeError(`${answer.trim()} is already ${holder.channel}`);
    this.#notes.push({ channel, light: known[0]?.light ?? given, led, letter });
  }

  takeBack(): void {
    this.#notes.pop();
  }

  /**
   * The lines for the notes, with `alsoUnused` among the unused channels. A light that lacks a channel cannot be
   * written, so its answers are kept as comments, and it is named in `problems`.
   */
  lines(alsoUnused: readonly string[]): { lines: string[]; problems: string[] } {
    const lines: string[] = [];
    const problems: string[] = [];
    for (const light of new Set(this.#notes.flatMap((note) => note.light ?? []))) {
      const notes = this.#notes.filter((note) => note.light === light);
      const problem = gapIn(light, notes);
      if (problem) problems.push(problem);
      lines.push(...(problem ? commentLines(problem, notes) : lightLines(light, notes)));
    }
    const unused = this.#notes.filter(({ light }) => light === undefined).map(({ channel }) => channel);
    lines.push(...shortLists([...unused, ...alsoUnused]).map((list) => `unused ${list}`));
    return { lines, problems };
  }
}

/** The smallest set of colours that a light can have and that holds all of those named. */
function colorsOf(notes: readonly Note[]): string | undefined {
  return COLOR_SETS.find((set) => notes.every(({ letter }) => set.includes(letter)));
}

function gapIn(light: string, notes: readonly Note[]): string | undefined {
  const colors = colorsOf(notes);
  if (colors === undefined) return `${light} mixes cold white with colours`;
  const lastLed = Math.max(...notes.map(({ led }) => led));
  for (let led = 0; led <= lastLed; led++)
    for (const letter of colors || [""]) {
      if (notes.some((note) => note.led === led && note.letter === letter)) continue;
      const color = Object.keys(COLOR_LETTERS).find((name) => COLOR_LETTERS[name] === letter);
      return `no channel was named for ${light}.${led}${color ? ` ${color}` : ""}`;
    }
  return undefined;
}

function commentLines(problem: string, notes: readonly Note[]): string[] {
  return [
    `# ${problem}:`,
    ...notes.map(({ channel, light, led, letter }) =>
      `#   ${channel} is ${light}.${led} ${letter}`.trimEnd(),
    ),
  ];
}

/** A light that is too long for a line is gathered in groups. */
function lightLines(light: string, notes: readonly Note[]): string[] {
  const colors = colorsOf(notes) ?? "";
  const sorted = [...notes].sort(
    (a, b) => a.led - b.led || colors.indexOf(a.letter) - colors.indexOf(b.letter),
  );
  const lists = shortLists(sorted.map(({ channel }) => channel));
  const groups = lists.length > 1 ? lists.map((_, index) => `${light.slice(0, 40)}-part${index + 1}`) : [];
  return [
    ...groups.map((group, index) => `group ${group} ${lists[index]}`),
    `light ${light} ${groups.join(",") || lists[0]}${colors && ` color=${colors}`}`,
  ];
}
