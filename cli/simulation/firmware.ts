/** The firmware on virtual chips, with the restart that a board's hardware would give it. */
import { start, type Glowbus } from "../../main.js";
import type { ClockReading } from "../../runner/index.js";
import type { Host } from "../../system/host.js";
import type { VirtualBoard } from "../../hosts/virtual/board.js";
import { ownEffects } from "../options/effects.js";
import { note, reasonOf } from "../messages.js";
import type { ShowFile } from "../show-file.js";
import { clipFromFile } from "./clip-files.js";

type VirtualChipHost = Host & { readonly board: VirtualBoard };

export class SimulatedFirmware<H extends VirtualChipHost = VirtualChipHost> {
  /** The running firmware. Each restart replaces it. */
  glowbus: Glowbus;

  /** Without a `file`, it starts with the saved one, or else the host's built-in one. */
  constructor(
    readonly host: H,
    /** Its clips are the ones that the firmware finds. */
    public file?: ShowFile,
  ) {
    // The first start asks for clips before there is a `glowbus`.
    host.clipFromFile = (spec): Uint8Array | undefined =>
      clipFromFile(spec, this.file, this.glowbus?.runner.showState);
    this.glowbus = start(host, { show: file?.lines, effects: ownEffects });
  }

  /** Takes the time of `--at`, before the first frame. */
  startAt(time: ClockReading | undefined): void {
    try {
      if (time) this.glowbus.runner.setTime(time);
    } catch (error) {
      this.close();
      throw new Error(`--at: ${reasonOf(error)}`, { cause: error });
    }
  }

  /** Restarts the firmware while the chips keep their state. It must not be called from within the firmware. */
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
