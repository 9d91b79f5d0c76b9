/** Bytes as hex digits, which is how a clip crosses the console. XS converts them natively, and Node 20 cannot. */

interface NativeHex {
  fromHex?(text: string): Uint8Array;
  toHex?(): string;
}

const HEX_DIGITS = "0123456789abcdef";

export function bytesToHex(bytes: Uint8Array): string {
  const native = (bytes as NativeHex).toHex?.();
  return native ?? Array.from(bytes, (byte) => HEX_DIGITS[byte >> 4] + HEX_DIGITS[byte & 15]).join("");
}

/** Takes lower case only, as the console's words are. */
export function hexToBytes(text: string): Uint8Array {
  try {
    return (Uint8Array as NativeHex).fromHex?.(text) ?? parsePairs(text);
  } catch {
    throw new RangeError("the bytes must be pairs of hex digits");
  }
}

function parsePairs(text: string): Uint8Array {
  const digitAt = (at: number): number => {
    const value = HEX_DIGITS.indexOf(text[at] ?? " ");
    if (value < 0) throw new SyntaxError();
    return value;
  };
  return Uint8Array.from(
    { length: Math.ceil(text.length / 2) },
    (_, i) => 16 * digitAt(2 * i) + digitAt(2 * i + 1),
  );
}
