/**
 * Searches that run natively, in console_text.c or by an odd route. XS interprets a loop over bytes or characters far
 * more slowly than it runs a built-in function, and every byte from the serial port is searched.
 */

/** XS adds this conversion, which Node lacks. */
const XsArrayBuffer = ArrayBuffer as { fromString?: (text: string) => ArrayBuffer };

export const isXs = XsArrayBuffer.fromString !== undefined;

/** The bytes in which XS keeps a string, or undefined on Node. The text is ASCII if there is one for each character. */
export function nativeBytes(text: string): ArrayBuffer | undefined {
  return XsArrayBuffer.fromString?.(text);
}

declare function native(name: string): (...values: unknown[]) => never;

function asciiInC(this: unknown, bytes: Uint8Array, from: number, to: number): string | undefined {
  return native("glowbus_ascii_text").call(this, bytes, from, to);
}

/**
 * The bytes as text, if they are all ASCII and the engine is XS. Decoding is worth it even for one search, because
 * XS searches a string ten times as fast as a typed array.
 */
export const nativeAscii: typeof asciiInC = isXs ? asciiInC : () => undefined;

/** For `findUnprintable`: a set of control characters, in which bit n stands for code n. */
export const NO_CONTROLS = 0;
export const ALL_CONTROLS = ~1;

function findInTypeScript(text: string, controls: number): number {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 0x7e || (code < 0x20 && !((controls >> code) & 1))) return at;
  }
  return -1;
}

function findInC(this: unknown, text: string, controls: number): number {
  return native("glowbus_find_unprintable").call(this, text, controls);
}

/** The index of the first character that is neither printable ASCII nor one of the controls, or -1. */
export const findUnprintable: (text: string, controls: number) => number = isXs ? findInC : findInTypeScript;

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
