/** Finds the line of a show file at which a board's memory would end. */
import { FileReader } from "../../console/language/file-reader.js";
import {
  type EffectFunction,
  type MemoryBudget,
  type Pinout,
  type RigSize,
  ShowControls,
} from "../../runner/index.js";
import { MemoryPolicy } from "../../system/memory-policy.js";
import { type HeapUse, heapUseOf } from "./heap-use.js";

/** What an empty board has free for a show. */
export interface HeapCapacity extends Readonly<HeapUse> {
  /** Where objects and buffers grow into one space: the most that they can take together. */
  readonly sharedBytes?: number;
}

/** No line adds more than this, so the show need not be walked again until that many lines could have filled a board. */
const MOST_BYTES_PER_LINE = 10 * 1024;

/** What `status` would report as free. */
export function freeBytesOn(capacity: HeapCapacity, { objectBytes, bufferBytes }: HeapUse): number {
  const shared = (capacity.sharedBytes ?? Infinity) - objectBytes - bufferBytes;
  return Math.min(capacity.objectBytes - objectBytes, capacity.bufferBytes - bufferBytes, shared);
}

/** Asks each board's own memory policy, and notes the first line that each would refuse. It refuses nothing itself. */
class CapacityRecorder implements MemoryBudget {
  readonly endLines = new Map<HeapCapacity, number>();
  line = 0;
  readonly #policies: Map<HeapCapacity, MemoryPolicy>;
  #use: HeapUse = { objectBytes: 0, bufferBytes: 0 };
  #measuredAtLine = 0;
  #measuring = false;

  constructor(capacities: readonly HeapCapacity[], measure: () => HeapUse) {
    const freeBytes = (capacity: HeapCapacity, exact: boolean): number => {
      if (exact && this.#measuredAtLine < this.line) {
        this.#measuring = true;
        this.#use = measure();
        this.#measuring = false;
        this.#measuredAtLine = this.line;
      }
      return freeBytesOn(capacity, this.#use) - (this.line - this.#measuredAtLine) * MOST_BYTES_PER_LINE;
    };
    this.#policies = new Map(
      capacities.map((capacity) => [
        capacity,
        new MemoryPolicy({ freeBytes: (exact) => freeBytes(capacity, exact) }),
      ]),
    );
  }

  hasRoomToDefine(rig: RigSize, bytes: number): boolean {
    return this.#ask(rig, (policy) => policy.hasRoomToDefine(rig, bytes));
  }

  hasRoomToPlay(rig: RigSize, bytes: number): boolean {
    return this.#ask(rig, (policy) => policy.hasRoomToPlay(rig, bytes));
  }

  #ask(rig: RigSize, hasRoom: (policy: MemoryPolicy) => boolean): true {
    // Measuring resolves groups, which asks for memory in turn.
    if (this.#measuring) return true;
    for (const [capacity, policy] of this.#policies) {
      // A show that is typed has its drivers open, which leaves it less room than one that is loaded.
      policy.running = { drivenChips: rig.chipCount, showState: { rig } };
      if (!this.endLines.has(capacity) && !hasRoom(policy)) this.endLines.set(capacity, this.line);
    }
    return true;
  }
}

/** For each capacity that is too small for the show, the line that an empty board of that size would refuse. */
export function findMemoryEnds(
  lines: readonly string[],
  capacities: readonly HeapCapacity[],
  pinout: Pinout,
  effects: Readonly<Record<string, EffectFunction>>,
): ReadonlyMap<HeapCapacity, number> {
  const recorder: CapacityRecorder = new CapacityRecorder(capacities, () =>
    heapUseOf(controls.showState, reader.openLines),
  );
  const controls = ShowControls.withoutHardware(pinout, recorder);
  for (const [name, effect] of Object.entries(effects)) controls.addEffect(name, effect);
  const reader = new FileReader(controls, (line) => (recorder.line = line));
  reader.read(lines);
  return recorder.endLines;
}
