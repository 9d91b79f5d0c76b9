/** The Thumb instructions that work on the low registers and the flags alone (ARMv6-M reference manual, A5.2.1-2). */
import { STATE } from "./memory.js";
import {
  add,
  and,
  below,
  equal,
  isZero,
  less,
  load,
  local,
  multiply,
  notBelow,
  or,
  setLocal,
  shiftLeft,
  shiftRight,
  shiftSigned,
  store,
  subtract,
  when,
  xor,
} from "./wasm.js";
import type { Code, Value } from "./wasm.js";

export const register = (index: number): Value => load(STATE.registers + 4 * index);
export const setRegister = (index: number, value: Value): Code => store(STATE.registers + 4 * index, value);

const [a, b, result] = [0, 1, 2].map(local);
const carry = load(STATE.carry);

/** Sets N and Z, and a register unless the instruction only compares. */
function setResult(target: number | undefined, value: Value): Code {
  return [
    setLocal(2, value),
    store(STATE.result, result),
    target === undefined ? [] : setRegister(target, result),
  ];
}

function sum(target: number | undefined, first: Value, second: Value, withCarry = false): Code {
  return [
    setLocal(0, first),
    setLocal(1, second),
    setResult(target, withCarry ? add(add(a, b), carry) : add(a, b)),
    store(STATE.carry, withCarry ? or(below(result, a), and(carry, equal(result, a))) : below(result, a)),
    store(STATE.overflow, and(xor(a, result), xor(b, result))),
  ];
}

export function difference(target: number | undefined, first: Value, second: Value): Code {
  return [
    setLocal(0, first),
    setLocal(1, second),
    setResult(target, subtract(a, b)),
    store(STATE.carry, notBelow(a, b)),
    store(STATE.overflow, and(xor(a, b), xor(a, result))),
  ];
}

/** LSL, LSR and ASR, in the order of their encodings. */
const SHIFTS = [shiftLeft, shiftRight, shiftSigned];

/** C takes the last bit that a shift by 1 to 32 places pushes out. */
function setShiftCarry(kind: number, value: Value, places: Value): Code {
  return store(
    STATE.carry,
    and(shiftRight(value, kind === 0 ? subtract(32, places) : subtract(places, 1)), 1),
  );
}

function shiftByConstant(kind: number, target: number, value: Value, places: number): Code {
  if (places > 0) return [setShiftCarry(kind, value, places), setResult(target, SHIFTS[kind](value, places))];
  if (kind === 0) return setResult(target, value);
  // For a shift to the right, 0 stands for 32.
  return [setShiftCarry(kind, value, 32), setResult(target, kind === 1 ? 0 : shiftSigned(value, 31))];
}

function shiftByRegister(kind: number, target: number, places: Value, giveUp: Code): Code {
  return [
    when(notBelow(places, 32), giveUp),
    when(places, setShiftCarry(kind, register(target), places)),
    setResult(target, SHIFTS[kind](register(target), places)),
  ];
}

/** An instruction from 0000h to 3FFFh. */
export function shiftOrSum(op: number): Code {
  const [low, source, field] = [op & 7, register((op >> 3) & 7), (op >> 6) & 31];
  const [high, byte] = [(op >> 8) & 7, op & 0xff];
  switch (op >> 11) {
    case 3:
      return (op & 0x200 ? difference : sum)(low, source, op & 0x400 ? field & 7 : register(field & 7));
    case 4:
      return setResult(high, byte);
    case 5:
      return difference(undefined, register(high), byte);
    case 6:
      return sum(high, register(high), byte);
    case 7:
      return difference(high, register(high), byte);
    default:
      return shiftByConstant(op >> 11, low, source, field);
  }
}

/** An instruction from 4000h to 43FFh, except ROR. `giveUp` leaves it to the interpreter. */
export function dataProcessing(op: number, giveUp: Code): Code | undefined {
  const target = op & 7;
  const [first, second] = [register(target), register((op >> 3) & 7)];
  const kind = (op >> 6) & 15;
  // prettier-ignore
  switch (kind) {
    case 0: return setResult(target, and(first, second));
    case 1: return setResult(target, xor(first, second));
    case 2: case 3: case 4: return shiftByRegister(kind - 2, target, second, giveUp);
    case 5: return sum(target, first, second, true);
    case 6: return sum(target, first, xor(second, -1), true);
    case 8: return setResult(undefined, and(first, second));
    case 9: return difference(target, 0, second);
    case 10: return difference(undefined, first, second);
    case 11: return sum(undefined, first, second);
    case 12: return setResult(target, or(first, second));
    case 13: return setResult(target, multiply(first, second));
    case 14: return setResult(target, and(first, xor(second, -1)));
    case 15: return setResult(target, xor(second, -1));
    default: return undefined;
  }
}

const isNotZero = isZero(isZero(load(STATE.result)));
const isNotLess = isZero(less(xor(load(STATE.result), load(STATE.overflow)), 0));
/** EQ, CS, MI, VS, HI, GE and GT. */
const CONDITIONS = [
  isZero(load(STATE.result)),
  carry,
  less(load(STATE.result), 0),
  less(load(STATE.overflow), 0),
  and(carry, isNotZero),
  isNotLess,
  and(isNotLess, isNotZero),
];

/** Whether a condition from 0 to 13 holds. Each odd one is the opposite of the one before. */
export const holds = (condition: number): Value =>
  condition & 1 ? isZero(CONDITIONS[condition >> 1]) : CONDITIONS[condition >> 1];
