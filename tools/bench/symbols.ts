/** The addresses of a 32-bit little-endian ELF file's symbols, by name. */

const SECTION_BYTES = 40;
const SYMBOL_BYTES = 16;
const SYMBOL_TABLE = 2;

export function readSymbols(elf: Buffer): Map<string, number> {
  const sections = Array.from({ length: elf.readUInt16LE(0x30) }, (_, index) => {
    const field = (at: number): number =>
      elf.readUInt32LE(elf.readUInt32LE(0x20) + index * SECTION_BYTES + at);
    return { type: field(4), start: field(16), size: field(20), link: field(24) };
  });
  const table = sections.find(({ type }) => type === SYMBOL_TABLE);
  if (!table) throw new Error("the image has no symbols");
  const symbols = new Map<string, number>();
  for (let at = table.start; at < table.start + table.size; at += SYMBOL_BYTES) {
    const nameAt = sections[table.link].start + elf.readUInt32LE(at);
    // The lowest bit of a function's address only says that it is Thumb code.
    symbols.set(elf.toString("latin1", nameAt, elf.indexOf(0, nameAt)), elf.readUInt32LE(at + 4) & ~1);
  }
  return symbols;
}
