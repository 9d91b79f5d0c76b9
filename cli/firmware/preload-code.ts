/**
 * Drops the bytecode that runs only while the image is linked. The SDK's linker runs each preloaded module, and writes
 * the objects that it made to `mc.xs.c`. It writes the module's whole bytecode too, though a board runs only the
 * functions among those objects. The rest, which imports names and builds classes and tables, is about 150 KB.
 */

const MARK = "/* Glowbus has dropped the bytecode that only the linker runs. */\n";

/** XS's instructions that make a function. Its length follows, in one byte or in two, and then its bytecode. */
const SHORT_FUNCTION = 0x31;
const LONG_FUNCTION = 0x32;

const BYTECODE = /(?<=^static const txU1 )gxCode(\d+)\[\d+\](?: = \{([^}]*)\})?;/gm;
const SCRIPT = /\(txS1\*\)gxCode(\d+), \d+(?=, NULL, 0, "([^"]*)")/g;
const FUNCTION = /&gxCode(\d+)\[(\d+)\]/g;
const MODULE = /\.module = \{ NULL, (\d+) \}/g;
const KEY = /\{\.ID = (\d+)[^}]*\}, \.value = \{ \.key = \{ "([^"]*)"/g;

/** What is kept of one module's bytecode, and where each of its functions then starts. */
interface KeptCode {
  readonly bytes: number[];
  readonly starts: Map<number, number>;
}

/** Where the bytes before a function can be read both ways, the longer is safe. */
function functionLength(code: readonly number[], start: number): number | undefined {
  const short = code[start - 2] === SHORT_FUNCTION ? code[start - 1] : 0;
  const long = code[start - 3] === LONG_FUNCTION ? code[start - 2] + 256 * code[start - 1] : 0;
  return Math.max(short, long) || undefined;
}

/** A function within another stays in its place there. Undefined if some function has no length that is known. */
function keepFunctions(code: readonly number[], starts: readonly number[]): KeptCode | undefined {
  const kept: KeptCode = { bytes: [], starts: new Map() };
  let copiedTo = 0;
  for (const start of [...starts].sort((a, b) => a - b)) {
    const length = functionLength(code, start);
    if (length === undefined) return undefined;
    copiedTo = Math.max(copiedTo, start);
    kept.starts.set(start, kept.bytes.length - (copiedTo - start));
    for (; copiedTo < Math.min(start + length, code.length); copiedTo++) kept.bytes.push(code[copiedTo]);
  }
  // C has no empty arrays.
  if (kept.bytes.length === 0) kept.bytes.push(0);
  return kept;
}

/** The numbers of the modules that were preloaded. Any other, such as an app, is run on the board. */
function preloadedModules(text: string): Set<string> {
  const ids = new Set(Array.from(text.matchAll(MODULE), ([, id]) => id));
  const names = new Set([...text.matchAll(KEY)].filter(([, id]) => ids.has(id)).map(([, , name]) => name));
  return new Set(
    [...text.matchAll(SCRIPT)].filter(([, , name]) => names.has(name)).map(([, number]) => number),
  );
}

/** Takes the text of `mc.xs.c`. It is returned as it is if another release of the SDK has written it differently. */
export function dropPreloadCode(text: string): string {
  if (text.startsWith(MARK)) return text;
  const otherUses = text.replace(BYTECODE, "").replace(SCRIPT, "").replace(FUNCTION, "");
  if (otherUses.includes("gxCode")) return text;
  const preloaded = preloadedModules(text);
  const functions = [...text.matchAll(FUNCTION)];
  const modules = new Map<string, KeptCode>();
  for (const [, number, bytes] of text.matchAll(BYTECODE)) {
    if (bytes === undefined || !preloaded.has(number)) continue;
    const starts = functions.filter(([, module]) => module === number).map(([, , start]) => Number(start));
    const kept = keepFunctions((bytes.match(/0x\w\w/g) ?? []).map(Number), starts);
    if (!kept) return text;
    modules.set(number, kept);
  }

  const ifKept =
    (write: (number: string, kept: KeptCode, detail: string | undefined) => string) =>
    (all: string, number: string, detail: string | undefined): string => {
      const kept = modules.get(number);
      return kept ? write(number, kept, detail) : all;
    };
  return (
    MARK +
    text
      .replace(
        BYTECODE,
        ifKept(
          (number, { bytes }, list) => `gxCode${number}[${bytes.length}]${list ? ` = {${bytes}}` : ""};`,
        ),
      )
      .replace(
        SCRIPT,
        ifKept((number, { bytes }) => `(txS1*)gxCode${number}, ${bytes.length}`),
      )
      .replace(
        FUNCTION,
        ifKept((number, { starts }, start) => `&gxCode${number}[${starts.get(Number(start))}]`),
      )
  );
}
