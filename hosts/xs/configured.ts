import Resource from "Resource";
import config from "mc/config";
import { nativeKernel, nativePlanner } from "../../runner/kernel/native/twins.js";
import type { Host } from "../../system/host.js";

/** The parts of a host that the manifest's `config` decides, on a board and in mcsim alike. */
export function configuredParts(): Pick<Host, "kernel" | "planner" | "builtInShow"> {
  return {
    ...(config.kernel === "c" && { kernel: nativeKernel, planner: nativePlanner }),
    // A view of flash, so that the text takes no RAM.
    builtInShow: config.show
      ? new Uint8Array(new Resource(config.show) as unknown as ArrayBuffer)
      : undefined,
  };
}
