/**
 * Uses of the language that the firmware depends on. The probe runs them under XS, and a test under Node.
 * docs/pico.md lists where the two are known to differ, and the firmware must not depend on that.
 */

const NUMBERS = [
  0,
  -0,
  0.5,
  1.5,
  2.5,
  1.005,
  0.045,
  -0.04,
  19.8,
  1e-7,
  123456.789,
  0.1 + 0.2,
  2 ** 31,
  1e21,
  NaN,
];
const CLOSE_TO_ROUNDING = [0.006, 0.0005, 0.05, 0.0625, 0.125, 0.25, 0.7, 0.996, 9.996, 99.95, 6e-6, 7e-13];
const NUMERALS = [
  "",
  " 1 ",
  "1.",
  ".5",
  "1e3",
  "0x1F",
  "0b11",
  "-0x1",
  "1_0",
  "1,5",
  "1e400",
  "Infinity",
  "٣",
];
const SPACES = "\t\v\f \u00a0\u1680\u180e\u2003\u200b\u2028\u202f\u3000\ufeff";

const codeUnits = (text: string) => Array.from({ length: text.length }, (_, index) => text.charCodeAt(index));
const range = (from: number, to: number) => Array.from({ length: to - from }, (_, index) => from + index);
const letters = (from: number, to: number) => String.fromCodePoint(...range(from, to));

/** Each result must fit the 1 KB that the probe can write at once. */
export const builtInCases = {
  "numbers as text": () => NUMBERS.map((n) => [n, n.toFixed(2), Number(n.toPrecision(12))].join()),
  "numbers that are close to rounding up": () =>
    CLOSE_TO_ROUNDING.map((n) =>
      [...[1, 2, 3, 5, 12].map((digits) => n.toFixed(digits)), Number(n.toPrecision(4))].join(),
    ),
  "text as numbers": () => NUMERALS.map((text) => [`${Number(text)}`, `${parseInt(text, 16)}`]),
  rounding: () => NUMBERS.map((n) => [Math.round(n), Math.round(-n), Math.ceil(n), n | 0, n >>> 0].join()),
  division: () => [7, -7, 2 ** 31 - 1, -(2 ** 31)].map((n) => [n % 3, n % -1, (n / 3) | 0, n % 0.3].join()),
  "powers, to the 16 bits of a level": () =>
    range(0, 33).map((step) => {
      const x = step / 32;
      const values = [x ** 3, x ** 2.2, x ** (1 / 3), Math.cos(Math.PI * x), Math.log(1 + x)];
      return values.map((value) => Math.round(value * 65534)).join();
    }),
  "lower case of Latin": () => [0x41, 0xc0, 0x100, 0x140].map((at) => letters(at, at + 64).toLowerCase()),
  "lower case of Greek and Cyrillic": () =>
    [0x386, 0x400, 0x460].map((at) => letters(at, at + 64).toLowerCase()),
  "case of odd letters": () =>
    ["ΟΔΟΣ", "İ", "ẞß", "Ω", "µ", "𐐀"].map((s) => [s.toLowerCase(), s.toUpperCase()]),
  "white space": () => [...SPACES].map((space) => `${space}x${space}`.trim().length),
  "letters beyond 16 bits": () => {
    const text = "a💡b";
    const rejoined = text.slice(0, 2) + text.slice(2);
    return [text.codePointAt(1), text.slice(text.indexOf("b")), rejoined === text, [...text]];
  },
  "the null character": () => [codeUnits("a\0b"), String.fromCharCode(0).length, "a\0b".indexOf("b")],
  "order of strings": () => ["b", "B", "ä", "a10", "a9", "灯", "💡", "Я", ""].sort(),
  "a sort keeps equal items in order": () => range(0, 40).sort((a, b) => (a % 3) - (b % 3)),
  "order of keys": () => Object.keys({ b: 0, 10: 0, a: 0, 2: 0 }),
  "JSON of odd values": () => [NaN, undefined, -0, 1e21, 'q"\\\n\x01\x7f\u2028', { a: undefined }],
  "a generator cleans up when it is dropped": () => {
    const log: string[] = [];
    function* lines() {
      try {
        yield* ["a", "b"];
      } finally {
        log.push("closed");
      }
    }
    for (const line of lines()) if (log.push(line)) break;
    return log;
  },
  "an error's cause, and a subclass's fields": () => {
    class Refusal extends RangeError {
      readonly line = 3;
    }
    const error = new Refusal("no", { cause: "why" });
    return [error.line, error.cause, `${error}`, error instanceof RangeError];
  },
};
