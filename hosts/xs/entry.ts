/** Where the SDK starts. It is not `main` itself, because an included manifest's `main` would hide the app's. */
import { createHost } from "glowbus/host";
import { start } from "glowbus/main";
import Modules from "modules";
import type { Host } from "../../system/host.js";
import { runGuarded } from "./start-guard.js";

/** Runs the app's `main` if there is one, as the SDK would. Native code cannot run earlier, in a preload. */
export default function (): void {
  if (Modules.has("main")) runGuarded(runApp, startEmptyConsole);
  else start(createHost());
}

function runApp(): unknown {
  const main: unknown = Modules.importNow("main");
  return typeof main === "function" ? main() : undefined;
}

/** The saved show stays unopened. It may need the app's effects, and would be set aside for lack of them. */
function startEmptyConsole(host: Host = createHost()): void {
  start(host, { show: "" });
}
