/** A sampling profile of the emulated core: its time and its waits for the flash, by C and by TypeScript function. */
import type { Rp2040Machine } from "../../emulator/pico/rp2040.js";
import type { Image } from "../image.js";
import { spanAt } from "../symbols.js";
import { BytecodeMap } from "./bytecode.js";

/** It shares no factor with a millisecond or a byte on a bus, so that it does not keep step with them. */
const SAMPLE_NANOS = 37_003;
/** How often to look whether the core is back in XS's interpreter, where it is then followed block by block. */
const SEEK_NANOS = 300;
const ROWS = 45;
const ROM_END = 0x4000;

interface Tally {
  samples: number;
  /** The samples' worth of time that was spent waiting for the flash. */
  stalled: number;
}

function count(tallies: Map<string, Tally>, name: string, { samples, stalled }: Tally): void {
  const tally = tallies.get(name) ?? { samples: 0, stalled: 0 };
  tallies.set(name, { samples: tally.samples + samples, stalled: tally.stalled + stalled });
}

export class Profile {
  readonly #inC = new Map<string, Tally>();
  readonly #inTypeScript = new Map<string, Tally>();
  readonly #withCallees = new Map<string, Tally>();
  #samples = 0;
  #missNanos = 1;

  /** Samples the machine until the function that it returns is called. */
  sample(machine: Rp2040Machine, image: Image): () => void {
    const { core, clock } = machine.mcu;
    const bytecode = new BytecodeMap(machine.mcu, image);
    const nameAt = (address: number): string =>
      address < ROM_END ? "(boot ROM)" : (spanAt(image.spans, address)?.name ?? "(unknown)");
    // XS shows where it is only between two opcodes, so a sample waits for the next one to begin.
    let waiting: Tally = { samples: 0, stalled: 0 };
    const seek = clock.createAlarm(() => {
      const stack = bytecode.stack();
      if (!stack) {
        if (!core.waiting) seek.schedule(nameAt(core.PC) === "fxRunID" ? 1 : SEEK_NANOS);
        return;
      }
      count(this.#inTypeScript, stack[0], waiting);
      for (const name of new Set(stack)) count(this.#withCallees, name, waiting);
      waiting = { samples: 0, stalled: 0 };
    });
    const tick = clock.createAlarm(() => {
      tick.schedule(SAMPLE_NANOS);
      if (core.waiting) return;
      const { address, stallShare } = machine.lastBlock;
      this.#samples++;
      count(this.#inC, nameAt(address), { samples: 1, stalled: stallShare });
      if (core.IPSR !== 0) return;
      waiting.samples++;
      waiting.stalled += stallShare;
      seek.schedule(1);
    });
    tick.schedule(SAMPLE_NANOS);
    return () => {
      tick.cancel();
      seek.cancel();
      this.#missNanos = (1e9 * machine.flashCache.missCycles) / machine.mcu.clkSys;
    };
  }

  report(): string {
    if (this.#samples === 0) return "  This measure has no profile.";
    return [
      ...this.#table("C function", this.#inC),
      ...this.#table("TypeScript function, with the C that it calls", this.#inTypeScript),
      ...this.#table("TypeScript function, with all that it calls", this.#withCallees),
    ].join("\n");
  }

  #table(title: string, tallies: Map<string, Tally>): string[] {
    const row = (cells: (string | number)[], name: string): string =>
      `${cells.map((cell) => String(cell).padStart(9)).join("")}  ${name}`;
    const rows = [...tallies].sort(([, a], [, b]) => b.samples - a.samples).slice(0, ROWS);
    return [
      "",
      row(["% awake", "ms", "misses"], title),
      ...rows.map(([name, { samples, stalled }]) =>
        row(
          [
            ((100 * samples) / this.#samples).toFixed(1),
            ((samples * SAMPLE_NANOS) / 1e6).toFixed(1),
            Math.round((stalled * SAMPLE_NANOS) / this.#missNanos),
          ],
          name,
        ),
      ),
    ];
  }
}
