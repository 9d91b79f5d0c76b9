/** Wires a host to the console and the runner. */
import { Console } from "./console/console.js";
import type { ShowError } from "./console/language/file-reader.js";
import { dump } from "./console/reports/dump.js";
import { ClipStore } from "./console/store/clip-store.js";
import { RememberedStore } from "./console/store/remembered.js";
import type { Host } from "./system/host.js";
import { Loop } from "./system/loop.js";
import type { EffectFunction } from "./runner/looks/own-effect.js";
import { Runner } from "./runner/runner.js";
import { MemoryPolicy } from "./system/memory-policy.js";

export type { EffectFunction, Host, Runner, ShowError };
/** The name that release 0.1.0 gave to `ShowError`. */
export type Fault = ShowError;

export interface StartOptions {
  /** Your own effects by name. They are known before any show is loaded. */
  readonly effects?: Readonly<Record<string, EffectFunction>>;
  /** The text or lines of a show to start with, in place of the saved and the built-in one. */
  readonly show?: string | Iterable<string>;
}

export interface Glowbus {
  readonly runner: Runner;
  /** Replaces everything with a show file's text or lines, or returns its errors and changes nothing. */
  load(show: string | Iterable<string>): ShowError[];
  /** The lines that rebuild the show, as the console's `dump`. */
  dump(): string[];
  /** Stores the dump, so that the board starts that way. Throws where the console's `save` would fail. */
  save(): void;
  /** Erases what was saved. */
  forget(): void;
  /** Tells the user of a problem: as an event now, and in `status` until the next `save` or `forget`. */
  setNotice(text: string): void;
  /** Stops the timer and releases the hardware. The light stays as it is. */
  close(): void;
}

function linesOf(show: string | Iterable<string>): string[] {
  return typeof show === "string"
    ? show.replaceAll("\r\n", "\n").replaceAll("\r", "\n").split("\n")
    : [...show];
}

export function start(host: Host, { effects = {}, show }: StartOptions = {}): Glowbus {
  const loop = new Loop(host);
  const memory = new MemoryPolicy(host.system);
  let clipStore: ClipStore | undefined;
  const clips = (): ClipStore => (clipStore ??= new ClipStore(host));
  const runner = new Runner({
    board: host.board,
    clock: loop.now,
    kernel: host.kernel,
    planner: host.planner,
    memory,
    stateStore: new RememberedStore(host),
    random: host.system,
    clips,
  });
  memory.running = runner;
  const console = new Console(runner, host, loop.now, clips);
  for (const [name, effect] of Object.entries(effects)) runner.addEffect(name, effect);

  memory.starting = true;
  if (show === undefined) console.start(host.builtInShow);
  else
    for (const { line, message } of console.load(linesOf(show)))
      console.event(`line ${line} of the show: ${message}`);
  memory.starting = false;
  loop.start(runner.scheduler, console);
  host.onStart?.(runner, console);

  return {
    runner,
    load: (next) => console.load(linesOf(next)),
    dump: () => [...dump(runner.showState)],
    save: () => console.save(),
    forget: () => console.forget(),
    setNotice: (text) => console.setNotice(text),
    close: () => {
      loop.stop();
      runner.close();
    },
  };
}
