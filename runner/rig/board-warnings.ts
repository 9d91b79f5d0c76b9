/** What a rig asks of a board that the board accepts, but cannot truly give. */
import type { Pinout } from "../board.js";
import type { RigLookup } from "./definitions.js";

export interface BoardWarning {
  /** The definition that asks for it, such as "bus wires". */
  readonly definition: string;
  readonly reason: string;
}

export function boardWarnings({ wiring, inputs }: RigLookup, pinout: Pinout): BoardWarning[] {
  const warnings: BoardWarning[] = [];
  const note = (definition: string, reason: string | undefined): void => {
    if (reason !== undefined) warnings.push({ definition, reason });
  };
  for (const bus of wiring.buses.values()) note(`bus ${bus.name}`, pinout.busWarning?.(bus));
  for (let i = 0, { chips } = wiring; i < chips.length; i++) {
    const { name, oe, reset } = chips[i];
    if (oe !== undefined) note(`chip ${name}`, pinout.pinWarning?.(oe, "output"));
    if (reset !== undefined) note(`chip ${name}`, pinout.pinWarning?.(reset, "output"));
  }
  for (const { name, pin, pull } of inputs.values())
    if (pin !== undefined) note(`input ${name}`, pinout.pinWarning?.(pin, "input", pull));
  return warnings;
}

/** Those of `now` that `before` lacks, so that each is reported once. */
export function newWarnings(now: readonly BoardWarning[], before: readonly BoardWarning[]): BoardWarning[] {
  return now.filter(
    ({ definition, reason }) => !before.some((old) => old.definition === definition && old.reason === reason),
  );
}
