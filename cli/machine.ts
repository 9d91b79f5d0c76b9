/** The firmware on virtual chips, with the restart that a board's hardware would give it. */
import { start, type Glowbus } from "../main.js";
import type { Host } from "../system/host.js";
import type { VirtualBoard } from "../hosts/virtual/board.js";
import { ownEffects } from "./effects.js";
import { note } from "./messages.js";

type VirtualChipHost = Host & { readonly board: VirtualBoard };

export class Machine<H extends VirtualChipHost = VirtualChipHost> {
  /** Another one after each restart. */
  glowbus: Glowbus;

  /** Without a `show`, it starts with the saved one, or else the host's built-in one. */
  constructor(
    readonly host: H,
    show?: readonly string[],
  ) {
    this.glowbus = start(host, { show, effects: ownEffects });
  }

  /** The chips keep their state, as when only the microcontroller restarts. Not for calls from the firmware. */
  restart(show?: readonly string[]): void {
    this.close();
    this.glowbus = start(this.host, { show, effects: ownEffects });
  }

  /** Prints the traffic that the models have objected to since the last call. */
  reportViolations(): void {
    for (const violation of this.host.board.violations.splice(0)) note(`forbidden traffic at ${violation}`);
  }

  close(): void {
    this.glowbus.close();
    this.host.board.closeAll();
  }
}
