/** Facts about the installed package. */
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

// The package finds itself by name, because this code runs both from its source and from `dist/`.
const require = createRequire(import.meta.url);
const manifestPath = require.resolve("glowbus/package.json");
const manifest: { version: string; optionalDependencies?: Record<string, string> } = require(manifestPath);

/** The folder that holds `package.json`, the Moddable manifests and the TypeScript sources. */
export const packageRoot = dirname(manifestPath);

export const version = manifest.version;

/** The show that plays when no file is named. */
export const tourPath = join(packageRoot, "shows", "tour.show");

/** Says what to install, if the error came from importing an optional dependency that is absent. */
export function missingPackageAdvice(error: Error): string | undefined {
  const [, name] = /^Cannot find (?:package|module) '((?:@[^/']+\/)?[^/']+)/.exec(error.message) ?? [];
  const range = Object.entries(manifest.optionalDependencies ?? {}).find(([known]) => known === name)?.[1];
  if (range === undefined) return undefined;
  return (
    `this needs the optional package ${name}, which is not installed. ` +
    `Run npm install "${name}@${range}" where Glowbus is installed, or install Glowbus without --omit=optional`
  );
}
