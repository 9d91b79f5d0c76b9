/** Where the SDK starts. It is not `main` itself, because an included manifest's `main` would hide the app's. */
import { createHost } from "glowbus/host";
import { start } from "glowbus/main";
import Modules from "modules";

/** Runs the app's `main` if there is one, as the SDK would. Native code cannot run earlier, in a preload. */
export default function (): void {
  if (!Modules.has("main")) {
    start(createHost());
    return;
  }
  const main: unknown = Modules.importNow("main");
  if (typeof main === "function") main();
}
