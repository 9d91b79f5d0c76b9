/** Palettes by name: the user's own, and the built-in ones that they do not hide. */
import { checkName, checkNumber, quote, UnknownWord } from "../checks.js";
import { isColorName, packValue, unpackValue, type Value } from "../colors.js";
import { whitesOf } from "../kernel/channel-levels.js";
import { ONE } from "../kernel/formats.js";
import { packedAt } from "../kernel/gradient.js";
import { MOST_STOPS, STOP_SIZE } from "../kernel/paint-parameters.js";
import { checkLimit } from "../limits.js";
import type { ShowMemory } from "../memory.js";
import { builtInPalettes } from "./built-in-palettes.js";

/** A colour of a palette. Without a `position`, from 0 to 1, it lies evenly between its neighbours. */
export interface PaletteStop {
  readonly color: Value;
  readonly position?: number;
}

export interface Palette {
  readonly name: string;
  /** As the kernel reads them. A new definition replaces them in place, so that what plays follows at once. */
  stops: Int32Array;
  isOwn: boolean;
}

/** The parts of a show that looking a palette up needs. */
export interface PaletteScope {
  readonly looks: { readonly palettes: Palettes };
  readonly memory: Pick<ShowMemory, "checkRoomToPlay">;
}

/** The position of stop `index`, where the stops `from` and `to` are the nearest that have one. */
const between = (positions: readonly number[], from: number, to: number, index: number): number =>
  positions[from] + ((positions[to] - positions[from]) * (index - from)) / (to - from);

function positionsOfStops(stops: readonly PaletteStop[]): number[] {
  const last = stops.length - 1;
  const positions = stops.map(({ position }, i) => position ?? (i === 0 ? 0 : i === last ? 1 : -1));
  for (let from = 0, to = 0; to <= last; to++) {
    if (stops[to].position === undefined && positions[to] < 0) continue;
    if (checkNumber("a position in a palette", positions[to], 0, 1) < positions[from])
      throw new RangeError(
        `a palette's positions must rise, but colour ${to + 1} lies before colour ${from + 1}`,
      );
    for (let i = from + 1; i < to; i++) positions[i] = between(positions, from, to, i);
    from = to;
  }
  return positions;
}

function packStops(given: readonly (Value | PaletteStop)[]): Int32Array {
  if (given.length < 2 || given.length > MOST_STOPS)
    throw new RangeError(`a palette has 2 to ${MOST_STOPS} colours, not ${given.length}`);
  const stops = given.map((stop) => (typeof stop === "object" ? stop : { color: stop }));
  const table = new Int32Array(stops.length * STOP_SIZE);
  positionsOfStops(stops).forEach((position, i) => {
    const packed = packValue(stops[i].color);
    table.set([packed | 0, whitesOf(packed), Math.round(position * ONE)], i * STOP_SIZE);
  });
  return table;
}

/** The shortest decimal fraction that is kept as that position. */
function shortestFraction(position: number): number {
  let scale = 100;
  while (Math.round((Math.round((position / ONE) * scale) / scale) * ONE) !== position) scale *= 10;
  return Math.round((position / ONE) * scale) / scale;
}

/** What would define the palette again. Stops that are evenly spread have no positions. */
export function stopsOf({ stops }: Palette): PaletteStop[] {
  const count = stops.length / STOP_SIZE;
  const positions = Array.from({ length: count }, (_, i) => stops[i * STOP_SIZE + 2]);
  const isEven = positions.every((position, i) => position === Math.round((i / (count - 1)) * ONE));
  return positions.map((position, i) => ({
    color: unpackValue(packedAt(stops, i * STOP_SIZE)),
    position: isEven ? undefined : shortestFraction(position),
  }));
}

function builtInStops(name: string): PaletteStop[] {
  return builtInPalettes[name].split(" ").map((word) => {
    const [color, percent] = word.split(":");
    return { color, position: percent === undefined ? undefined : parseInt(percent, 10) / 100 };
  });
}

/** `set` takes a palette where it takes a value, so the name must not read as one. */
function checkPaletteName(given: string): string {
  const name = checkName("palette", given, ["on", "off", "none"]);
  if (isColorName(name)) throw new RangeError(`${quote(name)} is a colour, and cannot name a palette`);
  if (name[0] <= "9" || (name.length === 6 && Number(`0x${name}`) >= 0))
    throw new RangeError(`${quote(name)} looks like a level or a colour, and cannot name a palette`);
  return name;
}

export class Palettes {
  /** The user's, and the built-in ones that have been used. Most shows have neither. */
  declare private known: Map<string, Palette> | undefined;

  /** The user's own. */
  *own(): Iterable<Palette> {
    for (const palette of this.known?.values() ?? []) if (palette.isOwn) yield palette;
  }

  *names(): Iterable<string> {
    for (const { name } of this.own()) if (!Object.hasOwn(builtInPalettes, name)) yield name;
    yield* Object.keys(builtInPalettes);
  }

  isOwn(name: string): boolean {
    return this.known?.get(name)?.isOwn ?? false;
  }

  /** Takes a name in lower case. A built-in palette takes memory from its first use on. */
  find(name: string, memory: PaletteScope["memory"]): Palette | undefined {
    const known = this.known?.get(name);
    if (known || !Object.hasOwn(builtInPalettes, name)) return known;
    memory.checkRoomToPlay(0);
    const palette = { name, stops: packStops(builtInStops(name)), isOwn: false };
    (this.known ??= new Map()).set(name, palette);
    return palette;
  }

  get(given: string, memory: PaletteScope["memory"]): Palette {
    const name = String(given).toLowerCase();
    const palette = this.find(name, memory);
    if (!palette)
      throw new UnknownWord("palette", name, this.names(), '"help palette" lists the built-in ones');
    return palette;
  }

  define(given: string, colors: readonly (Value | PaletteStop)[]): void {
    const name = checkPaletteName(given);
    const stops = packStops(colors);
    if (!this.isOwn(name)) checkLimit("palettes", [...this.own()].length + 1);
    const known = (this.known ??= new Map<string, Palette>());
    known.set(name, Object.assign(known.get(name) ?? { name }, { stops, isOwn: true }));
  }

  remove(name: string): void {
    this.known?.delete(name);
  }

  /** For an estimate of their memory. */
  get inMemory(): Iterable<Palette> {
    return this.known?.values() ?? [];
  }
}
