/**
 * The Cortex-M0+'s interrupt controller, where rp2040js simplifies it (ARMv6-M reference manual, B3.4.1). A request
 * stays pending after its line has dropped, entering a handler takes time, and a masked interrupt ends a WFI.
 */
import type { RP2040 } from "rp2040js";

const FIRST_INTERRUPT = 16;
const NVIC_ICPR = 0x280;
const WFE = 0xbf20;
/** The core's interrupt latency (RP2040 data sheet 2.4.3.6.1). Taking the registers back is counted the same. */
const EXCEPTION_CYCLES = 15;

export class Nvic {
  readonly #mcu: RP2040;
  /** A bit for each interrupt line that is high. */
  #lines = 0;

  /** `stall` charges the core some cycles. */
  constructor(mcu: RP2040, stall: (cycles: number) => void) {
    this.#mcu = mcu;
    const { core, ppb } = mcu;
    const [enter, leave] = [core.exceptionEntry.bind(core), core.exceptionReturn.bind(core)];
    const write = ppb.writeUint32.bind(ppb);
    core.setInterrupt = (irq, high) => this.#setLine(1 << irq, high);
    core.exceptionEntry = (exception) => {
      core.pendingInterrupts &= ~bitOf(exception);
      stall(EXCEPTION_CYCLES);
      enter(exception);
    };
    core.exceptionReturn = (code) => {
      core.pendingInterrupts |= this.#lines & bitOf(core.IPSR);
      stall(EXCEPTION_CYCLES);
      leave(code);
    };
    ppb.writeUint32 = (offset, value) => {
      if (offset === NVIC_ICPR) core.pendingInterrupts &= ~value | this.#lines;
      else write(offset, value);
    };
  }

  /** Whether a core that waits in WFI or WFE has a reason to go on. */
  get wakesCore(): boolean {
    const { core } = this.#mcu;
    const requests = core.pendingInterrupts & core.enabledInterrupts;
    if (requests === 0 && !core.pendingSystick) return false;
    if (core.PM && this.#mcu.readUint16(core.PC - 2) === WFE) return false;
    const moreUrgent = core.interruptPriorities.slice(0, core.exceptionPriority(core.IPSR));
    return core.pendingSystick || moreUrgent.some((interrupts) => interrupts & requests);
  }

  #setLine(bit: number, high: boolean): void {
    const { core } = this.#mcu;
    if (high && !(this.#lines & bit)) {
      core.pendingInterrupts |= bit;
      core.interruptsUpdated = true;
    }
    this.#lines = high ? this.#lines | bit : this.#lines & ~bit;
  }
}

function bitOf(exception: number): number {
  return exception < FIRST_INTERRUPT ? 0 : 1 << (exception - FIRST_INTERRUPT);
}
