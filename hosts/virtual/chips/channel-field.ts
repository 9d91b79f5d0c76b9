/** Reads one channel's field from registers that pack several channels to a byte, the lowest channel in bit 0. */
export function channelField(registers: Uint8Array, first: number, channel: number, bits: 1 | 2 | 4): number {
  const position = channel * bits;
  return (registers[first + (position >> 3)] >> (position & 7)) & ((1 << bits) - 1);
}
