/** The colours that have names: those of CSS, and three of our own. */

/** The usual ones. Green is at full brightness, as users expect, where CSS has it at half. The two whites and amber are ours. */
export const colors: Readonly<Record<string, number>> = Object.freeze({
  black: 0x000000,
  white: 0xffffff,
  warmwhite: 0xffd6aa,
  coolwhite: 0xe0ecff,
  grey: 0x808080,
  gray: 0x808080,
  red: 0xff0000,
  green: 0x00ff00,
  blue: 0x0000ff,
  yellow: 0xffff00,
  cyan: 0x00ffff,
  magenta: 0xff00ff,
  orange: 0xffa500,
  amber: 0xffbf00,
  gold: 0xffd700,
  lime: 0x00ff00,
  aqua: 0x00ffff,
  teal: 0x008080,
  turquoise: 0x40e0d0,
  navy: 0x000080,
  indigo: 0x4b0082,
  purple: 0x800080,
  violet: 0xee82ee,
  pink: 0xffc0cb,
  brown: 0xa52a2a,
});

/** The rest of CSS's. As one string they take a third of the flash that an object would, and the search is native. */
const RARER_COLORS =
  " aliceblue#f0f8ff antiquewhite#faebd7 aquamarine#7fffd4 azure#f0ffff beige#f5f5dc bisque#ffe4c4" +
  " blanchedalmond#ffebcd blueviolet#8a2be2 burlywood#deb887 cadetblue#5f9ea0 chartreuse#7fff00" +
  " chocolate#d2691e coral#ff7f50 cornflowerblue#6495ed cornsilk#fff8dc crimson#dc143c darkblue#00008b" +
  " darkcyan#008b8b darkgoldenrod#b8860b darkgray#a9a9a9 darkgreen#006400 darkgrey#a9a9a9" +
  " darkkhaki#bdb76b darkmagenta#8b008b darkolivegreen#556b2f darkorange#ff8c00 darkorchid#9932cc" +
  " darkred#8b0000 darksalmon#e9967a darkseagreen#8fbc8f darkslateblue#483d8b darkslategray#2f4f4f" +
  " darkslategrey#2f4f4f darkturquoise#00ced1 darkviolet#9400d3 deeppink#ff1493 deepskyblue#00bfff" +
  " dimgray#696969 dimgrey#696969 dodgerblue#1e90ff firebrick#b22222 floralwhite#fffaf0" +
  " forestgreen#228b22 fuchsia#ff00ff gainsboro#dcdcdc ghostwhite#f8f8ff goldenrod#daa520" +
  " greenyellow#adff2f honeydew#f0fff0 hotpink#ff69b4 indianred#cd5c5c ivory#fffff0 khaki#f0e68c" +
  " lavender#e6e6fa lavenderblush#fff0f5 lawngreen#7cfc00 lemonchiffon#fffacd lightblue#add8e6" +
  " lightcoral#f08080 lightcyan#e0ffff lightgoldenrodyellow#fafad2 lightgray#d3d3d3 lightgreen#90ee90" +
  " lightgrey#d3d3d3 lightpink#ffb6c1 lightsalmon#ffa07a lightseagreen#20b2aa lightskyblue#87cefa" +
  " lightslategray#778899 lightslategrey#778899 lightsteelblue#b0c4de lightyellow#ffffe0 limegreen#32cd32" +
  " linen#faf0e6 maroon#800000 mediumaquamarine#66cdaa mediumblue#0000cd mediumorchid#ba55d3" +
  " mediumpurple#9370db mediumseagreen#3cb371 mediumslateblue#7b68ee mediumspringgreen#00fa9a" +
  " mediumturquoise#48d1cc mediumvioletred#c71585 midnightblue#191970 mintcream#f5fffa mistyrose#ffe4e1" +
  " moccasin#ffe4b5 navajowhite#ffdead oldlace#fdf5e6 olive#808000 olivedrab#6b8e23 orangered#ff4500" +
  " orchid#da70d6 palegoldenrod#eee8aa palegreen#98fb98 paleturquoise#afeeee palevioletred#db7093" +
  " papayawhip#ffefd5 peachpuff#ffdab9 peru#cd853f plum#dda0dd powderblue#b0e0e6 rebeccapurple#663399" +
  " rosybrown#bc8f8f royalblue#4169e1 saddlebrown#8b4513 salmon#fa8072 sandybrown#f4a460 seagreen#2e8b57" +
  " seashell#fff5ee sienna#a0522d silver#c0c0c0 skyblue#87ceeb slateblue#6a5acd slategray#708090" +
  " slategrey#708090 snow#fffafa springgreen#00ff7f steelblue#4682b4 tan#d2b48c thistle#d8bfd8" +
  " tomato#ff6347 wheat#f5deb3 whitesmoke#f5f5f5 yellowgreen#9acd32 ";

/** The 0xRRGGBB of a name in lower case, or undefined if it names no colour. */
export function namedColor(name: string): number | undefined {
  if (Object.hasOwn(colors, name)) return colors[name];
  const at = name.includes("#") ? -1 : RARER_COLORS.indexOf(` ${name}#`);
  if (at < 0) return undefined;
  const digitsAt = at + name.length + 2;
  return parseInt(RARER_COLORS.slice(digitsAt, digitsAt + 6), 16);
}

export const isColorName = (name: string): boolean => namedColor(name) !== undefined;

/** The usual names, and then the rarer ones that begin with `start`. */
export function* colorNames(start = ""): Iterable<string> {
  yield* Object.keys(colors);
  const sought = ` ${start}`;
  for (let at = RARER_COLORS.indexOf(sought); at >= 0; at = RARER_COLORS.indexOf(sought, at + 1)) {
    const end = RARER_COLORS.indexOf("#", at);
    if (end > 0) yield RARER_COLORS.slice(at + 1, end);
  }
}
