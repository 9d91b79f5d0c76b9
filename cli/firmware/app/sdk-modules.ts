/**
 * Chooses the SDK's modules that an app gets beside the firmware's own. It gets those that it names, because the
 * SDK's manifest for all of IO would bring a network stack to an ESP32.
 */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { TargetDescription } from "../../boards/description.js";
import type { AppModule } from "./modules.js";

/** Analog, Digital, I²C, SMBus and SPI are in every board's image. */
const OPTIONAL_IO = ["pulsecount", "pulsewidth", "pwm", "serial"];
export const DEVICE_MODULE = "embedded:provider/builtin";

export interface SdkModules {
  /** The paths of the manifests to include. */
  readonly manifests: readonly string[];
  /** The path of the module that describes the board's `device`, with no extension, if the app needs that. */
  readonly deviceProvider?: string;
}

export function sdkModulesFor(app: readonly AppModule[], target: TargetDescription, sdk: string): SdkModules {
  if (target.toolchain.kind === "mcsim") return { manifests: [] };
  // Searching the text also finds the global `device`, and a module that is imported at run time.
  let text = app.map((module) => module.text).join("\n");
  const wantsDevice = text.includes(DEVICE_MODULE) || /\bdevice\b/.test(text);
  const deviceProvider = wantsDevice ? findDeviceProvider(target, sdk) : undefined;
  if (deviceProvider) text += readFileSync(`${deviceProvider}.js`, "utf8").replace(/^\s*\/\/.*/gm, "");
  const named = OPTIONAL_IO.filter((name) => text.includes(`embedded:io/${name}`));
  return { manifests: named.map((name) => join(sdk, "modules/io", name, "manifest.json")), deviceProvider };
}

/** The SDK has a provider for each of its boards, and one for a platform with no board named. */
function findDeviceProvider({ sdkPlatform, sdkBoard }: TargetDescription, sdk: string): string | undefined {
  const [platform, board] = (sdkBoard ?? sdkPlatform).split("/");
  const folder = board ? `build/devices/${platform}/targets/${board}/host` : `modules/io/host/${platform}`;
  const path = join(sdk, folder, "provider");
  return existsSync(`${path}.js`) ? path : undefined;
}
