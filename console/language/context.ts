import type { Runner } from "../../runner/index.js";
import type { Simulator, System } from "../ports.js";
import type { ClipStore } from "../store/clip-store.js";
import type { ShowStore } from "../store/store.js";

/** All that a live command may use. */
export interface CommandContext {
  readonly runner: Runner;
  readonly system: System;
  readonly store: ShowStore;
  /** It is opened at the first call, so that a board without clips spends nothing on it. */
  readonly clips: () => ClipStore;
  readonly simulator: Simulator | undefined;
  /** Why the board did not start with its saved show, if it did not. */
  notice: string | undefined;
  /** Restarts the board once the reply has gone out. */
  reboot(): void;
  setHuman(human: boolean): void;
}
