/** The `palette` command, and its line in a dump. */
import { builtInPalettes, type PaletteStop, quote, type ReadonlyShow, stopsOf } from "../../runner/index.js";
import { type Command, command } from "../language/command.js";
import { isDigit } from "../language/words.js";
import { formatPercent, formatValue } from "../reports/format.js";
import { parseLevel, parseValue } from "../values.js";

function parseStop(word: string): PaletteStop {
  const [color, position, extra] = word.split(":");
  // A comma joins words into one, and belongs only in a decimal number or within brackets.
  const afterBrackets = word.slice(word.indexOf(")") + 1);
  if (
    afterBrackets
      .split(",")
      .slice(1)
      .some((rest) => !isDigit(rest[0]))
  )
    throw new RangeError(
      `${quote(word)} is not one colour; part a palette's colours with spaces, not commas`,
    );
  if (color === "" || position === "" || extra !== undefined)
    throw new RangeError(`${quote(word)} is not a colour of a palette; write it like red or #ff8000:30%`);
  return { color: parseValue(color), position: position === undefined ? undefined : parseLevel(position) };
}

const stopText = ({ color, position }: PaletteStop): string =>
  formatValue(color) + (position === undefined ? "" : `:${formatPercent(position)}`);

export function* paletteLines({ looks, spellings }: ReadonlyShow): Iterable<string> {
  for (const palette of looks.palettes.own())
    yield `palette ${spellings.of("palette", palette.name)} ${stopsOf(palette).map(stopText).join(" ")}`;
}

export const paletteCommand: Command = command({
  usage: ["palette NAME COLOUR[:POSITION]..."],
  summary: `Names 2 to 16 colours, evenly spread unless they have positions. Built in: ${Object.keys(builtInPalettes).join(", ")}.`,
  example: "palette dusk navy purple:60% #ff6010",
  // The runner has the better error for too many colours.
  words: [2, 90],
  completions: ["palette", ...Array.from({ length: 16 }, () => "value" as const)],
  define: ({ words }, controls) => controls.definePalette(words[0], words.slice(1).map(parseStop)),
});
