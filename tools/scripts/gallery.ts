// The text of docs/gallery.md, and what its pictures show, from the tables of effects and palettes.
import { format } from "prettier";
import { builtInEffects, builtInPalettes } from "../../runner/index.js";

export interface Exhibit {
  /** The name of its picture in docs/pictures/gallery. A GIF moves, and a PNG is still. */
  readonly file: string;
  readonly title: string;
  readonly light: keyof typeof GALLERY_LIGHTS;
  readonly line: string;
}

/** How many RGB LEDs each light has, and the options of its layout. */
export const GALLERY_LIGHTS = {
  panel: { ledCount: 96, layout: "grid=12x8" },
  ring: { ledCount: 24, layout: "ring=on" },
  strip: { ledCount: 32, layout: "" },
};

/** Every animation is this long, and the periods below divide it, so that most of them loop without a jump. */
export const ANIMATION_MS = 2000;

/** The options that show an effect well. One that is not listed here is shown with its defaults. */
const FLATTERING_OPTIONS: Readonly<Record<string, string>> = {
  blink: "high=amber",
  breathe: "high=deepskyblue period=2s",
  chase: "along=x width=2 high=lime period=2s",
  wave: "along=y high=hotpink period=2s",
  wipe: "along=x high=gold low=navy period=2s",
  rainbow: "along=x period=2s",
  twinkle: "low=#001040 duty=30%",
  flicker: "high=#ff8a20 low=#501000",
  comet: "along=x tail=6 high=cyan period=2s",
  noise: "palette=ocean",
};

const effects: Exhibit[] = Object.keys(builtInEffects).map((name) => ({
  file: `${name}.gif`,
  title: name,
  light: "panel",
  line: `effect panel ${name} ${FLATTERING_OPTIONS[name] ?? ""}`.trim(),
}));

const combinations: Exhibit[] = (
  [
    ["ripples", "panel", "rainbow palette=aurora along=radius period=2s"],
    ["radar", "panel", "comet along=angle high=lime period=2s"],
    ["scanner", "ring", "comet along=x bounce=on high=red period=2s"],
    ["orbit", "ring", "comet palette=neon tail=12 period=2s"],
  ] as const
).map(([title, light, words]) => ({ file: `${title}.gif`, title, light, line: `effect ${light} ${words}` }));

const palettes: Exhibit[] = Object.keys(builtInPalettes).map((name) => ({
  file: `palette-${name}.png`,
  title: name,
  light: "strip",
  line: `set strip ${name}`,
}));

export const exhibits: readonly Exhibit[] = [...effects, ...combinations, ...palettes];

function table(rows: readonly Exhibit[]): string {
  const row = ({ file, title, line }: Exhibit): string =>
    `| ![${title}](pictures/gallery/${file}) | \`${line}\` |`;
  return ["| Picture | Line |", "| - | - |", ...rows.map(row)].join("\n");
}

export function gallery(): Promise<string> {
  const lights = Object.entries(GALLERY_LIGHTS).map(
    ([name, { ledCount, layout }]) =>
      `\`${name}\` has ${ledCount} RGB LEDs${layout ? ` and \`${layout}\`` : " in a row"}`,
  );
  const parts = [
    "# Gallery",
    "Every built-in [effect](effects.md) and [palette](layouts.md#palettes), beside the line that makes it. " +
      "`npm run docs` writes this page, and draws its pictures from the currents in the chip models.",
    `${lights.join(", ")}.`,
    "## Effects",
    table(effects),
    "## Directions and palettes together",
    table(combinations),
    "## Palettes",
    table(palettes),
  ];
  return format(parts.join("\n\n"), { parser: "markdown" });
}
