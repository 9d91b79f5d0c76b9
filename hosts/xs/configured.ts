import Resource from "Resource";
import config from "mc/config";
import { nativeKernel, nativePlanner } from "../../runner/kernel/native/twins.js";
import type { Host } from "../../system/host.js";

/** The parts of a host that the manifest's `config` decides, on a board and in mcsim alike. */
export function configuredParts(): Pick<Host, "kernel" | "planner" | "builtInShow" | "builtInClips"> {
  return {
    ...(config.kernel === "c" && { kernel: nativeKernel, planner: nativePlanner }),
    builtInShow: config.show ? resourceBytes(config.show) : undefined,
    ...(config.clips && { builtInClips: (): Uint8Array[] => config.clips.map(resourceBytes) }),
  };
}

/** A view of flash, which takes no RAM. */
function resourceBytes(name: string): Uint8Array {
  return new Uint8Array(new Resource(name) as unknown as ArrayBuffer);
}
