/** `glowbus run`: plays a show on virtual chips, in real time. */
import envPaths from "env-paths";
import { parseAtOption, presentReading } from "../options/clock.js";
import { parseDuration } from "../options/duration.js";
import { abortAfter, abortOnSignals, whenAborted } from "../process/signals.js";
import { watchEdits } from "../files/watch.js";
import { openFrontend, type FrontendOptions } from "../frontends/open.js";
import { LiveSimulation } from "../simulation/live.js";
import { readShow } from "../show-file.js";

interface Options extends FrontendOptions {
  readonly watch?: boolean;
  readonly for?: string;
  readonly store?: string;
  readonly at?: string;
}

export async function main(path: string | undefined, options: Options): Promise<void> {
  if (options.watch && path === undefined) throw new Error("--watch needs a file to watch");
  const durationMs = options.for === undefined ? undefined : parseDuration(options.for);
  const time = parseAtOption(options.at);
  const shutdown = new AbortController();
  const edits = options.watch && path !== undefined ? watchEdits(path, shutdown.signal) : undefined;
  const show = path === undefined ? undefined : await readShow(path);

  abortOnSignals(shutdown);
  const frontend = await openFrontend(options);
  let simulation: LiveSimulation | undefined;
  try {
    simulation = new LiveSimulation(
      frontend.port,
      options.store ?? envPaths("glowbus", { suffix: "" }).data,
      show,
    );
    // A clock chip on a real board would have been set from this computer.
    const { clockChip } = simulation.firmware.glowbus.runner.showState.rig.wiring;
    simulation.firmware.startAt(time ?? (clockChip && presentReading()));
    const ended = whenAborted(shutdown.signal);
    const outlastsInput = edits !== undefined || durationMs !== undefined;
    if (durationMs !== undefined) abortAfter(shutdown, durationMs);
    await Promise.race([
      frontend.serve(simulation).then((why) => (why === "input ended" && outlastsInput ? ended : undefined)),
      edits ? simulation.reloadOnEdits(edits) : ended,
      ended,
    ]);
  } finally {
    shutdown.abort();
    simulation?.close();
    frontend.close();
  }
}
