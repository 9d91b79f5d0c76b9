/**
 * Turns the difference between the wanted and the held levels into the fewest bytes, in a safe order.
 *
 * An LED's current is duty × current. If one falls and the other rises, the falling one goes first, so
 * that the LED never gets more than it had or will have. Only integers and bytes are used, for a twin in C.
 */
import {
  ACTIVE,
  ATOMIC,
  AUTO_INCREMENT,
  baseOf,
  CHANNELS,
  END,
  FLAGS,
  IREF,
  LIMIT,
  MAX_CHANNELS,
  NEXT,
  NO_OPERATION,
  PWM,
  PWM_ALL,
  QUEUE,
  QUEUE_SIZE,
  ROW_SIZE,
  SIZE,
} from "./layout.js";

/**
 * layout.ts describes the buffers. Both `plan` functions lower any wanted current that is above LIMIT. Each
 * function throws a RangeError at a buffer that is too short, or a row that points outside its chip's registers.
 */
export interface Planner {
  /** Fills each chip's queue with I²C bursts. */
  planBursts(wanted: Uint8Array, held: Uint8Array, table: Uint8Array): void;
  /**
   * Takes the next burst of chip `from` or a later one, puts its bytes in `out`, and records them in `held`.
   * Returns `chip << 8 | length`, or 0 when none is left.
   */
  nextBurst(wanted: Uint8Array, held: Uint8Array, table: Uint8Array, out: Uint8Array, from: number): number;
  /** Fills each chip's queue with register numbers, and `held` with their values. Returns the longest queue. */
  planFrames(wanted: Uint8Array, held: Uint8Array, table: Uint8Array): number;
  /** Takes one word from each queue, or a no-op. Chip 0 gets the last word of `out`; padding is left alone. */
  nextFrame(held: Uint8Array, table: Uint8Array, out: Uint8Array): void;
}

// A queued burst is two bytes: its first register, then a count or one of these.
/** The register is one that sets every channel. */
const EVERY_CHANNEL = 0;
/** Added to a count: a byte that would rise keeps its held value. */
const FALLING_ONLY = 0x80;

/** A burst's address and control bytes. A gap no longer than this is cheaper to send than to skip. */
const BURST_OVERHEAD = 2;

function throwBadLayout(): never {
  throw new RangeError("a buffer or a row of the planner's table does not fit");
}

function checkTable(table: Uint8Array): void {
  if (table.length % ROW_SIZE !== 0) throwBadLayout();
}

/** Returns where the row's registers start, once they are known to lie within both buffers. */
function checkedBase(wanted: Uint8Array, held: Uint8Array, table: Uint8Array, row: number): number {
  const base = baseOf(table, row);
  const end = base + table[row + SIZE];
  if (end > wanted.length || end > held.length) throwBadLayout();
  return base;
}

/** The duties come first, then the currents, then the two registers that set them all. */
function checkRow(table: Uint8Array, row: number): void {
  const count = table[row + CHANNELS];
  const iref = table[row + IREF];
  const all = table[row + PWM_ALL];
  const gap = iref - table[row + PWM] - count;
  if (count > MAX_CHANNELS || gap < 0 || iref + count > all || all + 1 >= table[row + SIZE]) throwBadLayout();
  if (gap > 0 && table[row + FLAGS] & ATOMIC) throwBadLayout();
}

/** Queues the channels in `mask` of the run of registers at `first`. With `all`, that register does the job. */
type Enqueue = (
  table: Uint8Array,
  row: number,
  first: number,
  mask: number,
  all: number,
  flag: number,
) => void;

/** A bit for each of `count` registers from `at` that is not yet as wanted. */
function changedMask(wanted: Uint8Array, held: Uint8Array, at: number, count: number): number {
  let mask = 0;
  for (let index = at + count - 1; index >= at; index--) {
    mask = wanted[index] === held[index] ? mask << 1 : (mask << 1) | 1;
  }
  return mask;
}

/** Of the bits in `among`, those whose register is to fall. */
function fallingMask(wanted: Uint8Array, held: Uint8Array, at: number, among: number): number {
  let mask = 0;
  for (let bit = 1; bit <= among; bit <<= 1, at++) if (among & bit && wanted[at] < held[at]) mask |= bit;
  return mask;
}

/** Returns `mask` without the channels that the limit brings back to what is held. */
function clampToLimit(wanted: Uint8Array, held: Uint8Array, at: number, mask: number, most: number): number {
  for (let bit = 1; bit <= mask; bit <<= 1, at++) {
    if (!(mask & bit) || wanted[at] <= most) continue;
    wanted[at] = most;
    if (held[at] === most) mask &= ~bit;
  }
  return mask;
}

/** Whether several channels change, and every channel wants the same. */
function isUniform(wanted: Uint8Array, at: number, count: number, mask: number): boolean {
  if ((mask & (mask - 1)) === 0) return false;
  const value = wanted[at];
  for (let index = at + count - 1; index > at; index--) if (wanted[index] !== value) return false;
  return true;
}

/** Queues one chip's changes: duties that must go first, currents, other duties. True if both kinds change. */
function planChip(
  wanted: Uint8Array,
  held: Uint8Array,
  table: Uint8Array,
  row: number,
  enqueue: Enqueue,
): boolean {
  table[row + NEXT] = table[row + END] = 0;
  if (!(table[row + FLAGS] & ACTIVE)) return false;
  const base = checkedBase(wanted, held, table, row);
  checkRow(table, row);
  const count = table[row + CHANNELS];
  const pwm = table[row + PWM];
  const iref = table[row + IREF];
  const duties = changedMask(wanted, held, base + pwm, count);
  const currents = clampToLimit(
    wanted,
    held,
    base + iref,
    changedMask(wanted, held, base + iref, count),
    table[row + LIMIT],
  );
  const pwmAll = isUniform(wanted, base + pwm, count, duties) ? table[row + PWM_ALL] : 0;
  const irefAll = isUniform(wanted, base + iref, count, currents) ? table[row + PWM_ALL] + 1 : 0;

  const both = duties & currents;
  const dutyFalls = both && fallingMask(wanted, held, base + pwm, duties);
  const currentFalls = both && fallingMask(wanted, held, base + iref, both);
  let laterDuties = 0;
  if ((currentFalls & ~dutyFalls) === 0) {
    if (duties) enqueue(table, row, pwm, duties, pwmAll, 0);
  } else if ((both & dutyFalls & ~currentFalls) === 0) {
    laterDuties = duties;
  } else {
    enqueue(table, row, pwm, dutyFalls, 0, FALLING_ONLY);
    laterDuties = duties & ~dutyFalls;
  }
  if (currents) enqueue(table, row, iref, currents, irefAll, 0);
  if (laterDuties) enqueue(table, row, pwm, laterDuties, pwmAll, 0);
  return duties !== 0 && currents !== 0;
}

function pushBurst(table: Uint8Array, row: number, register: number, count: number): void {
  const end = table[row + END];
  table[row + QUEUE + end] = register;
  table[row + QUEUE + end + 1] = count;
  table[row + END] = end + 2;
}

const enqueueBursts: Enqueue = (table, row, first, mask, all, flag) => {
  if (all) return pushBurst(table, row, all, EVERY_CHANNEL);
  // A burst goes on while one of the next few channels changes.
  const reach = (2 << BURST_OVERHEAD) - 1;
  while (mask) {
    for (; !(mask & 1); mask >>= 1) first++;
    let count = 0;
    for (; mask & reach; mask >>= 1) count++;
    pushBurst(table, row, first, count | flag);
    first += count;
  }
};

/** Replaces a chip's bursts by one that spans all its changes, unless that takes more bytes. */
function joinBursts(wanted: Uint8Array, held: Uint8Array, table: Uint8Array, row: number): void {
  const base = baseOf(table, row);
  let bytes = 0;
  for (let at = row + QUEUE + table[row + END] - 1; at > row + QUEUE; at -= 2) {
    bytes += BURST_OVERHEAD + (table[at] & ~FALLING_ONLY || 1);
  }
  let first = table[row + PWM];
  let last = table[row + IREF] + table[row + CHANNELS] - 1;
  while (wanted[base + first] === held[base + first]) first++;
  while (wanted[base + last] === held[base + last]) last--;
  if (BURST_OVERHEAD + last - first + 1 > bytes) return;
  table[row + END] = 0;
  pushBurst(table, row, first, last - first + 1);
}

function planBursts(wanted: Uint8Array, held: Uint8Array, table: Uint8Array): void {
  checkTable(table);
  for (let row = 0, end = table.length; row < end; row += ROW_SIZE) {
    if (planChip(wanted, held, table, row, enqueueBursts) && table[row + FLAGS] & ATOMIC) {
      joinBursts(wanted, held, table, row);
    }
  }
}

/** Records a write to the register that sets every duty or every current, and returns its value. */
function recordAllChannels(
  wanted: Uint8Array,
  held: Uint8Array,
  table: Uint8Array,
  row: number,
  all: number,
): number {
  const at = baseOf(table, row) + table[row + (all === table[row + PWM_ALL] ? PWM : IREF)];
  const value = wanted[at];
  held.fill(value, at, at + table[row + CHANNELS]);
  return value;
}

function nextBurst(
  wanted: Uint8Array,
  held: Uint8Array,
  table: Uint8Array,
  out: Uint8Array,
  from: number,
): number {
  checkTable(table);
  if (from < 0) throwBadLayout();
  for (let chip = from, row = from * ROW_SIZE, end = table.length; row < end; chip++, row += ROW_SIZE) {
    const next = table[row + NEXT];
    if (next >= table[row + END]) continue;
    const base = checkedBase(wanted, held, table, row);
    if (next + 2 > table[row + END] || next + 2 > QUEUE_SIZE) throwBadLayout();
    const register = table[row + QUEUE + next];
    const entry = table[row + QUEUE + next + 1];
    const count = entry & ~FALLING_ONLY;
    if (entry === EVERY_CHANNEL) checkRow(table, row);
    if (
      entry === EVERY_CHANNEL ? out.length < 2 : out.length <= count || register + count > table[row + SIZE]
    )
      throwBadLayout();
    table[row + NEXT] = next + 2;
    if (entry === EVERY_CHANNEL) {
      out[0] = register;
      out[1] = recordAllChannels(wanted, held, table, row, register);
      return (chip << 8) | 2;
    }
    out[0] = AUTO_INCREMENT | register;
    for (let index = 1, at = base + register; index <= count; index++, at++) {
      out[index] = held[at] = entry & FALLING_ONLY && wanted[at] > held[at] ? held[at] : wanted[at];
    }
    return (chip << 8) | (count + 1);
  }
  return 0;
}

const enqueueRegisters: Enqueue = (table, row, first, mask, all) => {
  let at = row + QUEUE + table[row + END];
  if (all) table[at++] = all;
  else for (; mask; mask >>= 1, first++) if (mask & 1) table[at++] = first;
  table[row + END] = at - row - QUEUE;
};

function planFrames(wanted: Uint8Array, held: Uint8Array, table: Uint8Array): number {
  checkTable(table);
  let longest = 0;
  for (let row = 0, end = table.length; row < end; row += ROW_SIZE) {
    const base = baseOf(table, row);
    planChip(wanted, held, table, row, enqueueRegisters);
    const length = table[row + END];
    const pwmAll = table[row + PWM_ALL];
    for (let index = 0; index < length; index++) {
      const register = table[row + QUEUE + index];
      held[base + register] =
        register < pwmAll ? wanted[base + register] : recordAllChannels(wanted, held, table, row, register);
    }
    if (length > longest) longest = length;
  }
  return longest;
}

function nextFrame(held: Uint8Array, table: Uint8Array, out: Uint8Array): void {
  checkTable(table);
  if (out.length * ROW_SIZE < 2 * table.length) throwBadLayout();
  for (let row = 0, at = out.length - 2, end = table.length; row < end; row += ROW_SIZE) {
    const next = table[row + NEXT];
    if (next < table[row + END]) {
      const register = table[row + QUEUE + next];
      const base = checkedBase(held, held, table, row);
      if (next >= QUEUE_SIZE || register >= table[row + SIZE]) throwBadLayout();
      table[row + NEXT] = next + 1;
      out[at] = register << 1;
      out[at + 1] = held[base + register];
    } else {
      out[at] = out[at + 1] = NO_OPERATION;
    }
    at -= 2;
  }
}

export const typeScriptPlanner: Planner = Object.freeze({ planBursts, nextBurst, planFrames, nextFrame });
