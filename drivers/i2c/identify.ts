/**
 * Tells the I²C parts apart before any level is written, because their registers overlap dangerously: a PCA9955's
 * PWM14 is a PCA9955B's IREF0. It relies on no reset value, so it also works on a chip that earlier firmware has used.
 */
import { ChipError } from "../common/driver.js";
import { deepFreeze } from "../common/part.js";
import { EXP_EN } from "../constant-current/bits.js";
import type { ChipState } from "../constant-current/chip-state.js";

/**
 * An auto-increment read wraps round to MODE1 where PWMALL would come. There is no simpler way to tell these
 * parts apart.
 */
const WRAP_POINTS = deepFreeze([
  { pwmAll: 0x3f, name: "PCA9956B" },
  { pwmAll: 0x42, name: "PCA9955 or PCA9952" },
]);
/** A read that crosses each of those points, and goes on to MODE2. */
export const WRAP_READ_FIRST = 0x3e;
export const WRAP_READ_COUNT = 6;

function wrongPart(chip: ChipState, found: string): ChipError {
  return new ChipError(chip.name, "wrongPart", `the chip answers like a ${found}, not a ${chip.part.name}`);
}

/** `mode2` was read after its bit 2 was cleared, which only a part with gradation allows. */
export function checkGradationBit(chip: ChipState, mode2: number): void {
  const { hasGradation } = chip.part;
  if (!(mode2 & EXP_EN) === hasGradation) return;
  throw wrongPart(chip, hasGradation ? "PCA9955, PCA9952 or PCA9956B" : "PCA9955B");
}

/** MODE1 reads with its top bit set, and MODE2's low three bits are fixed at 101. */
function wrapsAt(pwmAll: number, bytes: Uint8Array): boolean {
  const at = pwmAll - WRAP_READ_FIRST;
  return (bytes[at] & 0x80) !== 0 && (bytes[at + 1] & 0x07) === 0x05;
}

/** For a part without gradation. `bytes` are from the read above, made while LEDOUT0 to LEDOUT3 were 0. */
export function checkWrapPoint(chip: ChipState, bytes: Uint8Array): void {
  if (wrapsAt(chip.part.map.pwmAll, bytes)) return;
  const found = WRAP_POINTS.find(({ pwmAll }) => wrapsAt(pwmAll, bytes));
  if (found) throw wrongPart(chip, found.name);
}
