/** The user's own effects, which `--effects` gives to every show that this process checks or plays. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { EffectFunction } from "../main.js";
import { reasonOf } from "./messages.js";

export const ownEffects: Record<string, EffectFunction> = {};

/** Each function that the module exports by name becomes an effect. */
export async function loadEffects(path: string): Promise<void> {
  if (!existsSync(path)) throw new Error(`--effects: there is no file ${path}`);
  // Outside a package of type "module" it loads as CommonJS, whose exports are under `default`.
  (await import("tsx/cjs/api")).register();
  const loaded = await import(pathToFileURL(resolve(path)).href).catch((error: unknown) => {
    throw new Error(`--effects: ${path} cannot be loaded: ${reasonOf(error)}`);
  });
  const exported = { ...(typeof loaded.default === "object" ? loaded.default : {}), ...loaded };
  for (const [name, value] of Object.entries(exported)) {
    if (name !== "default" && typeof value === "function") ownEffects[name] = value as EffectFunction;
  }
  if (Object.keys(ownEffects).length === 0) throw new Error(`--effects: ${path} exports no function by name`);
}
