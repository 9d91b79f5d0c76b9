/** The user's own effects, which `--effects` gives to every show that this process checks or plays. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { EffectFunction } from "../../main.js";
import { reasonOf } from "../messages.js";

export const ownEffects: Record<string, EffectFunction> = {};

/** Each function that the module exports by name becomes an effect. */
export async function loadEffects(path: string): Promise<void> {
  if (!existsSync(path)) throw new Error(`--effects: there is no file ${path}`);
  const loaded = await importUserModule(path).catch((error: unknown) => {
    throw new Error(`--effects: ${path} cannot be loaded: ${reasonOf(error)}`);
  });
  // Outside a package of type "module" it loads as CommonJS, whose exports are under `default`.
  const exported = { ...(typeof loaded.default === "object" ? loaded.default : {}), ...loaded };
  for (const [name, value] of Object.entries(exported)) {
    if (name !== "default" && typeof value === "function") ownEffects[name] = value as EffectFunction;
  }
  if (Object.keys(ownEffects).length === 0) throw new Error(`--effects: ${path} exports no function by name`);
}

/** JavaScript goes through tsx too, as it may import TypeScript, but it also loads where tsx is not installed. */
async function importUserModule(path: string): Promise<Record<string, unknown>> {
  await registerTypeScriptLoader().catch((error: unknown) => {
    if (/\.[cm]?tsx?$/.test(path)) throw error;
  });
  return import(pathToFileURL(resolve(path)).href);
}

async function registerTypeScriptLoader(): Promise<void> {
  // Left to itself, tsx would obey a tsconfig.json in the user's folder.
  (await import("tsx/esm/api")).register({ tsconfig: false });
  (await import("tsx/cjs/api")).register();
}
