/**
 * The RP2350's GPIO and double-precision coprocessors (RP2350 data sheet 3.6), whose instructions rp2350js 2.0
 * does not decode as silicon does. Only what the Pico SDK's GPIO functions and double arithmetic use is here.
 */

export interface CoprocessorHost {
  readonly regs: { readonly r: Uint32Array; xpsr: number };
  readonly chip: {
    readUint32(address: number): number;
    writeUint32(address: number, value: number): void;
  };
}

/** One of the Arm instructions that reach a coprocessor. MCR and MRC move one register, MCRR and MRRC two. */
interface Instruction {
  readonly kind: "cdp" | "mcr" | "mrc" | "mcrr" | "mrrc";
  readonly opc1: number;
  readonly opc2: number;
  readonly crm: number;
  readonly rt: number;
  readonly rt2: number;
}

const GPIO_COPROCESSOR = 0;
const DOUBLE_COPROCESSOR = 4;
const PC = 15;

/** The SIO's registers for pins 0 to 31, by the CRm that selects them. */
const SIO_REGISTERS: Readonly<Record<number, number>> = { 0: 0xd0000010, 4: 0xd0000030, 8: 0xd0000004 };
/** How far above such a register its aliases lie. */
const SET = 0x08;
const CLEAR = 0x10;
const XOR = 0x18;
const ALIAS_BY_OPC1 = [0, XOR, SET, CLEAR];
const PUT_ONE_PIN = 4;

const FLAG = { zero: 1 << 30, carry: 1 << 29, overflow: 1 << 28 };

function decode(first: number, second: number): Instruction | undefined {
  const reads = (first & 0x10) !== 0;
  const fields = { opc2: (second >> 5) & 7, crm: second & 15, rt: second >> 12, rt2: first & 15 };
  if ((first & 0xefe0) === 0xec40)
    return { ...fields, kind: reads ? "mrrc" : "mcrr", opc1: (second >> 4) & 15 };
  if ((first & 0xef00) !== 0xee00) return undefined;
  if (!(second & 0x10)) return { ...fields, kind: "cdp", opc1: (first >> 4) & 15 };
  return { ...fields, kind: reads ? "mrc" : "mcr", opc1: (first >> 5) & 7 };
}

export class Rp2350Coprocessors {
  readonly #core: CoprocessorHost;
  readonly #bits = new DataView(new ArrayBuffer(8));
  #x = 0;
  #y = 0;

  constructor(core: CoprocessorHost) {
    this.#core = core;
  }

  /** Does the instruction with these two half-words and returns true, if it is for one of the two. */
  execute(first: number, second: number): boolean {
    const coprocessor = (second >> 8) & 15;
    if (coprocessor !== GPIO_COPROCESSOR && coprocessor !== DOUBLE_COPROCESSOR) return false;
    const instruction = decode(first, second);
    if (!instruction) return false;
    if (coprocessor === GPIO_COPROCESSOR) this.#executeGpio(instruction);
    else this.#executeDouble(instruction);
    return true;
  }

  #executeGpio(instruction: Instruction): void {
    const { kind, opc1, crm, rt, rt2 } = instruction;
    const { chip, regs } = this.#core;
    const { r } = regs;
    const register = SIO_REGISTERS[crm] ?? unsupported(instruction);
    if (kind === "mrc") r[rt] = chip.readUint32(register);
    else if (kind === "mcr" && opc1 < PUT_ONE_PIN) chip.writeUint32(register + ALIAS_BY_OPC1[opc1], r[rt]);
    else if (kind === "mcrr" && opc1 === PUT_ONE_PIN)
      chip.writeUint32(register + (r[rt2] ? SET : CLEAR), 1 << r[rt]);
    else unsupported(instruction);
  }

  /**
   * An operation writes its operands, has the core refine partial results, and reads the result with an
   * instruction that names the operation. So that last read does all the work here, and the rest is skipped.
   */
  #executeDouble(instruction: Instruction): void {
    if (instruction.kind === "mcrr") this.#writeOperand(instruction);
    else if (instruction.kind === "mrc") this.#readWord(instruction);
    else if (instruction.kind === "mrrc" && instruction.crm === 0) this.#readDouble(instruction);
  }

  // The comments give the data sheet's mnemonics.
  #writeOperand(instruction: Instruction): void {
    const { opc1, crm, rt, rt2 } = instruction;
    const { r } = this.#core.regs;
    this.#bits.setUint32(0, r[rt2]);
    this.#bits.setUint32(4, r[rt]);
    const double = this.#bits.getFloat64(0);
    if (opc1 >= 2 && opc1 <= 5) return; // WXMS, WXMO, WXDD and WXDQ, which write partial results
    if (opc1 === 1 && crm === 0)
      this.#x = double; // WXUP
    else if (opc1 === 1 && crm === 1)
      this.#y = double; // WYUP
    else if (opc1 === 6)
      [this.#x, this.#y] = [r[rt], 0]; // WXUC
    else if (opc1 === 7)
      [this.#x, this.#y] = [r[rt] | 0, 0]; // WXIC
    else if (opc1 === 8)
      this.#x = double; // WXDC
    else unsupported(instruction);
  }

  #readWord(instruction: Instruction): void {
    const { opc2, crm, rt } = instruction;
    const [x, y] = [this.#x, this.#y];
    let word: number;
    if (crm === 0 && opc2 === 1)
      word = compare(x, y); // RCMP and PCMP
    else if (crm === 3 && opc2 === 0)
      word = saturate(x, -(2 ** 31), 2 ** 31 - 1); // RDIC
    else if (crm === 3 && opc2 === 1)
      word = saturate(x, 0, 2 ** 32 - 1); // RDUC
    else if (crm === 2 && opc2 === 5)
      word = this.#floatBits(x); // RDFG
    else unsupported(instruction);

    const { regs } = this.#core;
    if (rt === PC) regs.xpsr = ((regs.xpsr & 0x0fffffff) | (word & 0xf0000000)) >>> 0;
    else regs.r[rt] = word;
  }

  #readDouble(instruction: Instruction): void {
    const [x, y] = [this.#x, this.#y];
    // RDDA, RDDS, RDDM, RDDD and RDDQ
    const results: Record<number, number> = { 1: x + y, 3: x - y, 5: x * y, 7: x / y, 9: Math.sqrt(x) };
    this.#bits.setFloat64(0, results[instruction.opc1] ?? unsupported(instruction));
    const { r } = this.#core.regs;
    r[instruction.rt2] = this.#bits.getUint32(0);
    r[instruction.rt] = this.#bits.getUint32(4);
  }

  #floatBits(value: number): number {
    this.#bits.setFloat32(0, value);
    return this.#bits.getUint32(0);
  }
}

/** The N flag stays clear, which tells the Pico SDK that no other operation is under way. */
function compare(x: number, y: number): number {
  if (Number.isNaN(x) || Number.isNaN(y)) return FLAG.overflow;
  return (x === y ? FLAG.zero : 0) | (x >= y ? FLAG.carry : 0);
}

function saturate(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, Math.trunc(value)));
}

function unsupported(instruction: Instruction): never {
  throw new Error(`the emulated RP2350 lacks the coprocessor instruction ${JSON.stringify(instruction)}`);
}
