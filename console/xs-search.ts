/**
 * Searches that take odd routes in order to run natively. XS interprets a loop over bytes or characters far
 * more slowly than it runs a built-in function, and every byte from the serial port is searched.
 */

/** XS adds these two conversions, which Node lacks. */
const XsString = String as { fromArrayBuffer?: (buffer: ArrayBuffer) => string };
const XsArrayBuffer = ArrayBuffer as { fromString?: (text: string) => ArrayBuffer };

/** The bytes in which XS keeps a string, or undefined on Node. The text is ASCII if there is one for each character. */
export function nativeBytes(text: string): ArrayBuffer | undefined {
  return XsArrayBuffer.fromString?.(text);
}

/**
 * The bytes as text, if they are all ASCII and the engine is XS. Decoding is worth it even for one search, because
 * XS searches a string ten times as fast as a typed array.
 */
export function nativeAscii(bytes: Uint8Array, from: number, to: number): string | undefined {
  if (!XsString.fromArrayBuffer) return undefined;
  try {
    const text = XsString.fromArrayBuffer(bytes.slice(from, to).buffer);
    return text.length === to - from ? text : undefined;
  } catch {
    return undefined; // The bytes are not UTF-8.
  }
}

/**
 * Whether ASCII text has a character below 20 hex. JSON escapes only those, quotes and backslashes, so the length
 * of `JSON.stringify` is a native search for them.
 */
export function hasControl(ascii: string): boolean {
  if (JSON.stringify(ascii).length === ascii.length + 2) return false;
  const unquoted = ascii.replaceAll('"', "").replaceAll("\\", "");
  return JSON.stringify(unquoted).length !== unquoted.length + 2;
}

/**
 * False if ASCII text has no character below 20 hex but tab, LF, form feed and CR. JSON writes each of the others
 * as \u00… or \b, so two native searches find them all. Text that itself holds \u or \b gives a false alarm.
 */
export function mayHaveUnusualControl(ascii: string): boolean {
  const json = JSON.stringify(ascii);
  return json.includes("\\u") || json.includes("\\b");
}

/**
 * The first index of `byte` in `bytes[from..to)`, or `to`. `indexOf` takes no end and a subarray would allocate, so
 * a sentinel is written at `to` to stop the search. `bytes` must therefore be longer than `to`.
 */
export function findByte(bytes: Uint8Array, byte: number, from: number, to: number): number {
  if (from >= to) return to;
  const covered = bytes[to];
  bytes[to] = byte;
  const at = bytes.indexOf(byte, from);
  bytes[to] = covered;
  return at;
}

/** Whether the text has only the commonest ASCII. `encodeURI` escapes all else, so it is a native search for that. */
export function isSimpleAscii(text: string): boolean {
  try {
    return !encodeURI(text.replaceAll(" ", "").replaceAll("%", "")).includes("%");
  } catch {
    return false;
  }
}
