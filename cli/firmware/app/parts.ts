/** What a user's app, or module of effects, adds to a project. */
import type { TargetDescription } from "../../boards/description.js";
import type { Files } from "../sources.js";
import type { AppModule } from "./modules.js";
import { DEVICE_MODULE, sdkModulesFor } from "./sdk-modules.js";

export interface AppParts {
  readonly files: Files;
  /** For the manifest's `modules`. */
  readonly modules: Readonly<Record<string, string>>;
  /** For the manifest's `include`. */
  readonly manifests: readonly string[];
  /** For the manifest's `platforms`. */
  readonly platforms: object;
}

/** The rest of a `main` that has imported the user's module as `own`. */
const MAIN_BODIES = {
  app: "export default own.default;\n",
  effects: `import { createHost } from "glowbus/host";
import { start } from "glowbus/main";
const named = Object.entries(own).filter(([name, value]) => name !== "default" && typeof value === "function");
start(createHost(), { effects: Object.fromEntries(named) });
`,
};

/** It is a module of its own, so that it runs before the first line of the app. */
const GLOBAL_DEVICE = `import device from "${DEVICE_MODULE}";\nglobalThis.device = device;\n`;

export function appParts(
  app: readonly AppModule[],
  role: keyof typeof MAIN_BODIES,
  target: TargetDescription,
  sdk: string,
): AppParts {
  const files: Files = new Map(app.map(({ projectPath, text }) => [projectPath, text]));
  const modules = Object.fromEntries(app.map(({ name }) => [name, `./${name}`]));
  const { manifests, deviceProvider } = sdkModulesFor(app, target, sdk);
  let main = `import * as own from "${app[0].name}";\n${MAIN_BODIES[role]}`;
  if (deviceProvider) {
    modules[DEVICE_MODULE] = deviceProvider;
    modules["global-device"] = "./global-device";
    files.set("global-device.js", GLOBAL_DEVICE);
    main = `import "global-device";\n${main}`;
  }
  modules.main = "./main";
  files.set("main.js", main);
  // The SDK's manifest for analog input does not name the part of the ESP-IDF that it needs.
  const hasAnalog = manifests.some((path) => path.endsWith("/analog/manifest.json"));
  const platforms = hasAnalog ? { esp32: { dependency: [{ idf: "esp_adc" }] } } : {};
  return { files, modules, manifests, platforms };
}
