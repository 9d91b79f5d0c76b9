import type { Runner } from "../../runner/index.js";
import type { Simulator, System } from "../ports.js";
import type { ShowStore } from "../store/store.js";

/** All that a live command may use. */
export interface CommandContext {
  readonly runner: Runner;
  readonly system: System;
  readonly store: ShowStore;
  readonly simulator: Simulator | undefined;
  /** Why the board did not start with its saved show, if it did not. */
  notice: string | undefined;
  /** Restarts the board once the reply has gone out. */
  reboot(): void;
  setHuman(human: boolean): void;
}
