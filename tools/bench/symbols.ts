/** The symbols of a 32-bit little-endian ELF file. */

const SECTION_BYTES = 40;
const SYMBOL_BYTES = 16;
const SYMBOL_TABLE = 2;
const FUNCTION = 2;

/** A function or a variable, and its addresses. */
export interface Span {
  readonly name: string;
  readonly start: number;
  readonly end: number;
}

/** The last of these spans, which are in order, that starts at or before an address, if it reaches that far. */
export function spanAt(spans: readonly Span[], address: number): Span | undefined {
  let [low, high] = [0, spans.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (spans[middle].start <= address) low = middle + 1;
    else high = middle;
  }
  return low > 0 && address < spans[low - 1].end ? spans[low - 1] : undefined;
}

/** In the order of their addresses. */
export function readSymbols(elf: Buffer): Span[] {
  const sections = Array.from({ length: elf.readUInt16LE(0x30) }, (_, index) => {
    const field = (at: number): number =>
      elf.readUInt32LE(elf.readUInt32LE(0x20) + index * SECTION_BYTES + at);
    return { type: field(4), start: field(16), size: field(20), link: field(24) };
  });
  const table = sections.find(({ type }) => type === SYMBOL_TABLE);
  if (!table) throw new Error("the image has no symbols");
  const symbols: Span[] = [];
  for (let at = table.start; at < table.start + table.size; at += SYMBOL_BYTES) {
    const nameAt = sections[table.link].start + elf.readUInt32LE(at);
    const name = elf.toString("latin1", nameAt, elf.indexOf(0, nameAt));
    const [value, size, type] = [elf.readUInt32LE(at + 4), elf.readUInt32LE(at + 8), elf[at + 12] & 15];
    // The lowest bit of a function's address only says that it is Thumb code. One in assembly may state no size.
    if (type === FUNCTION)
      symbols.push({ name, start: value & ~1, end: size ? (value & ~1) + size : Infinity });
    else if (size > 0) symbols.push({ name, start: value, end: value + size });
  }
  return symbols.sort((a, b) => a.start - b.start);
}
