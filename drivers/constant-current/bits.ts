/** The register bits that all constant-current parts share. Where the other registers lie is in each part's table. */

export const MODE1 = 0x00;
export const MODE2 = 0x01;

// MODE1
export const AUTO_INCREMENT_RANGE = 0x60;
export const SLEEP = 0x10;
/** SUB1, SUB2, SUB3 and ALLCALL, from the highest bit down: the order of their address registers. */
export const GROUP_ADDRESS_BITS = 0x0f;

// MODE2
export const FAULTTEST = 0x40;
export const DMBLNK = 0x20;
export const CLRERR = 0x10;
export const OCH = 0x08;
export const EXP_EN = 0x04;

// A channel's two bits of LEDOUT
export const LEDOUT_OFF = 0;
export const LEDOUT_ON = 1;
export const LEDOUT_PWM = 2;
export const LEDOUT_GROUP = 3;

/** Reads a channel's two bits from the run of registers at `at`. */
export function pairAt(bytes: Uint8Array, at: number, channel: number): number {
  return (bytes[at + (channel >> 2)] >> ((channel & 3) << 1)) & 3;
}

export function setPairAt(bytes: Uint8Array, at: number, channel: number, pair: number): void {
  const shift = (channel & 3) << 1;
  const index = at + (channel >> 2);
  bytes[index] = (bytes[index] & ~(3 << shift)) | (pair << shift);
}
