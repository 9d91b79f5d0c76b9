/** All that the firmware needs from the place where it runs. */
import type { ClipSources, SerialPort, Simulator, Storage, System } from "../console/ports.js";
import type { Board, Kernel, Planner, Runner } from "../runner/index.js";

export interface Clock {
  /** Whole milliseconds. Only the low 32 bits count, so it may wrap or turn negative. */
  ticks(): number;
  /** Arms the one timer, in place of any earlier request. `ms` is a whole number from 1 up. */
  wakeAfter(ms: number): void;
  /** Arms it for the host's next turn. A host lacks this if other tasks need the rest of the millisecond. */
  wakeAtOnce?(): void;
  /** The host calls this when the timer fires. */
  onWake?: () => void;
}

export interface Host extends ClipSources {
  readonly board: Board;
  readonly clock: Clock;
  readonly serial: SerialPort;
  readonly storage: Storage;
  readonly system: System;
  /** The C kernel, where there is one. Without it the TypeScript kernel runs. */
  readonly kernel?: Kernel;
  /** The C twin of the drivers' planner, likewise. */
  readonly planner?: Planner;
  /** The show to start with while none is saved, as UTF-8. */
  readonly builtInShow?: Uint8Array;
  readonly simulator?: Simulator;
  /** Called once the show is loaded, for a host that draws it or has problems to report. */
  onStart?(runner: Runner, console: { setNotice(text: string): void; event(text: string): void }): void;
}
