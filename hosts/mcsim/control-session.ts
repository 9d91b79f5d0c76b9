/** Runs the console lines that the buttons and sliders of mcsim's window send. */
import type { ConsolePorts } from "../../console/console.js";
import { Session } from "../../console/session.js";
import { ShowStore } from "../../console/store/store.js";
import type { Runner } from "../../runner/runner.js";

/**
 * Gives a function that runs one line, and returns its error if it fails. The window has a session of its own,
 * so that a click leaves alone a line or a block that is being typed at the console.
 */
export function openControlSession(
  runner: Runner,
  { system, simulator, storage }: Omit<ConsolePorts, "serial">,
): (line: string) => string | undefined {
  const ignore = (): void => undefined;
  const store = new ShowStore(storage);
  const clips = (): never => {
    throw new RangeError("the window cannot store clips");
  };
  const context = {
    runner,
    system,
    simulator,
    store,
    clips,
    notice: undefined,
    reboot: ignore,
    setHuman: ignore,
  };
  let lastError: string | undefined;
  const close = (error?: string): void => void (lastError = error);
  const session = new Session(
    context,
    { congested: false, print: ignore, printPart: ignore, close },
    () => 0,
  );
  return (line) => {
    lastError = undefined;
    session.execute(line);
    return lastError;
  };
}
