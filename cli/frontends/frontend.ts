import type { StreamPort } from "../../hosts/desktop/stream-port.js";
import type { LiveSimulation } from "../simulation/live.js";

/** Joins the firmware's console to the user of `glowbus run`. It opens first, so that it misses no output. */
export interface ConsoleFrontend {
  readonly port: StreamPort;
  /** Resolves when the user leaves, or the input ends. */
  serve(simulation: LiveSimulation): Promise<"left" | "input ended">;
  close(): void;
}
