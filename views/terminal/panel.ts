/** The lights as lines of text. They are drawn as large as the room allows. */
import { columns } from "../../console/terminal/characters.js";
import type { Status } from "../../runner/inspect/status.js";
import { type Led, strength } from "../shared/leds.js";
import type { RigView, Strip } from "../shared/rig-view.js";
import { COLORS, lensColor, meterText, playingText } from "../shared/style.js";

/** Text in one colour, as 0xRRGGBB. */
type Span = readonly [text: string, color: number];

/** An LED takes `cells` columns, or shares one column with others, `merged` in all. */
interface Scale {
  readonly cells: number;
  readonly merged: number;
}

const MOST_NAME_COLUMNS = 12;
const LEAST_WIDTH = 24;
/** Without colour, from dark to full. */
const SHADES = "·░▒▓█";
const MARKS = { open: "x", short: "=", unplugged: "?", overheated: "!", overdriven: "!" };
/** Lighter than in a picture, since a glyph is small. */
const UNLIT = 0x30353f;

/** At most `room` lines, each exactly `width` columns wide. With too little room there are none. */
export function drawPanel(
  view: RigView,
  status: Status,
  width: number,
  room: number,
  colored: boolean,
): string[] {
  if (width < LEAST_WIDTH || room < 2) return [];
  const meters = ` ${meterText(status, view.microamps)} `;
  const shortMeters =
    columns(meters) > width - 8 ? ` ${meterText({ ...status, master: 1 }, view.microamps)} ` : meters;
  const header: Span[] = [
    [fit(` ${playingText(status)}`, width - columns(shortMeters)), COLORS.text],
    [shortMeters, COLORS.faint],
  ];
  const lines = [header, ...drawLights(view, width - 1, room - 2, colored), rule(view.troubles(), width)];
  return lines.map((spans) => toText(spans, width, colored));
}

/** The panel's lower edge, which also says what is wrong. */
function rule(troubles: readonly string[], width: number): Span[] {
  const count = troubles.length > 1 ? `${troubles.length} faults: ` : "";
  const text = troubles.length > 0 ? ` ${fit(count + troubles.join(", "), width - 4).trimEnd()} ` : "";
  return [
    ["─", UNLIT],
    [text, COLORS.fault],
    ["─".repeat(width - 1 - columns(text)), UNLIT],
  ];
}

function drawLights(view: RigView, width: number, room: number, colored: boolean): Span[][] {
  if (room < 1) return [];
  const draw = (strips: readonly Strip[], scale: Scale, packed: boolean): Span[][] | undefined => {
    const lines = drawStrips(strips, width, scale, packed, colored);
    return lines.length <= room ? lines : undefined;
  };
  const [wide, narrow] = [2, 1].map((cells) => ({ cells, merged: 1 }));
  const { lights, all } = view;
  let lines =
    draw(lights, wide, false) ??
    draw(lights, wide, true) ??
    draw(lights, narrow, false) ??
    draw(lights, narrow, true);
  for (let merged = Math.ceil(all.leds.length / (width * room)); !lines; merged++)
    lines = draw([merged > 1 ? { ...all, name: `all ÷${merged}` } : all], { cells: 1, merged }, false);
  return lines;
}

/** With `packed`, short strips share a line. */
function drawStrips(
  strips: readonly Strip[],
  width: number,
  scale: Scale,
  packed: boolean,
  colored: boolean,
): Span[][] {
  const nameColumns = Math.min(MOST_NAME_COLUMNS, Math.max(0, ...strips.map(({ name }) => columns(name))));
  const room = width - nameColumns - 3;
  const lines: Span[][] = [];
  let used = Infinity;
  for (const { name, leds } of strips) {
    const dots = drawDots(leds, room, scale, colored);
    const most = Math.floor(room / columns(dots[0]?.[0] ?? " "));
    const perLine = dots.length > most && most > 8 ? most - (most % 8) : most;
    const ownColumns = Math.min(nameColumns, columns(name));
    const beside: Span[] = [[`  ${fit(name, ownColumns)} `, COLORS.faint], ...dots];
    if (packed && used + widthOf(beside) <= width) lines[lines.length - 1].push(...beside);
    else
      for (let first = 0; first < dots.length; first += perLine)
        lines.push([
          [` ${fit(first === 0 ? name : "", nameColumns)}  `, COLORS.faint],
          ...dots.slice(first, first + perLine),
        ]);
    used = dots.length > perLine ? Infinity : widthOf(lines.at(-1) ?? []);
  }
  return lines;
}

function drawDots(leds: readonly Led[], room: number, { cells, merged }: Scale, colored: boolean): Span[] {
  // A few colour LEDs get a swatch each, where a hue is easier to judge than in a dot.
  const swatch =
    cells > 1 && leds[0].channels.length > 1 ? Math.min(7, Math.floor(room / leds.length) - 1) : 0;
  const dots: Span[] = [];
  for (let first = 0; first < leds.length; first += merged) {
    const { color, mark } = leds.slice(first, first + merged).reduce(moreTelling);
    const shade = SHADES[Math.ceil((strength(color) / 255) * (SHADES.length - 1))];
    const glyph = mark ? MARKS[mark] : !colored ? shade : swatch > 1 ? "▆" : "●";
    dots.push([
      swatch > 1 ? `${glyph.repeat(swatch)} ` : glyph.padEnd(cells),
      mark ? COLORS.fault : lensColor(color, UNLIT),
    ]);
  }
  return dots;
}

/** Of LEDs that share a dot, a faulty one shows, or else the brightest. */
function moreTelling(one: Led, other: Led): Led {
  return one.mark || (!other.mark && strength(one.color) >= strength(other.color)) ? one : other;
}

function widthOf(spans: readonly Span[]): number {
  return spans.reduce((sum, [text]) => sum + columns(text), 0);
}

/** Cuts or pads text to exactly that many columns. */
function fit(text: string, room: number): string {
  const spare = room - columns(text);
  if (spare >= 0) return text + " ".repeat(spare);
  let kept = "";
  let used = 0;
  for (const character of text) {
    if (used + columns(character) >= room) break;
    kept += character;
    used += columns(character);
  }
  return kept + "…".padEnd(room - used).slice(0, room);
}

function toText(spans: readonly Span[], width: number, colored: boolean): string {
  const padding = " ".repeat(Math.max(0, width - widthOf(spans)));
  if (!colored) return spans.map(([text]) => text).join("") + padding;
  const rgb = (color: number): string => `2;${color >> 16};${(color >> 8) & 0xff};${color & 0xff}m`;
  const inked = spans.map(([text, color], i) =>
    color === spans[i - 1]?.[1] ? text : `\x1b[38;${rgb(color)}${text}`,
  );
  // Its own dark ground, since light does not show on a white terminal.
  return `\x1b[48;${rgb(COLORS.stage)}${inked.join("")}${padding}\x1b[0m`;
}
