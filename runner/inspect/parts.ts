import type { Board } from "../board.js";
import type { Engines } from "../engines/engines.js";
import type { LedWatch } from "../health/led-watch.js";
import type { Inputs } from "../inputs/inputs.js";
import type { BusLoad } from "../output/bus-load.js";
import type { Hardware } from "../output/hardware.js";
import type { Output } from "../output/output.js";
import type { Pacer } from "../schedule/pacer.js";

/** The parts of a runner that reports are drawn from. */
export interface RunnerParts {
  readonly board: Board;
  readonly hardware: Hardware;
  readonly output: Output;
  readonly engines: Engines;
  readonly leds: LedWatch;
  readonly inputs: Inputs;
  readonly pacer: Pacer;
  readonly load: BusLoad;
}
