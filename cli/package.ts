/** Facts about the installed package. */
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const require = createRequire(import.meta.url);

/** It has to be searched for, because this code runs both from its source and from several places in `dist/`. */
function nearestPackage(folder: string): string {
  const isTop = dirname(folder) === folder;
  return isTop || existsSync(join(folder, "package.json")) ? folder : nearestPackage(dirname(folder));
}

/** The folder that holds `package.json`, the Moddable manifests and the TypeScript sources. */
export const packageRoot = nearestPackage(dirname(fileURLToPath(import.meta.url)));

const manifest: { version: string; optionalDependencies?: Record<string, string> } = JSON.parse(
  readFileSync(join(packageRoot, "package.json"), "utf8"),
);

export const version = manifest.version;

/** The show that plays when no file is named. */
export const tourPath = join(packageRoot, "shows", "tour.show");

/** Loads a CommonJS package. An `import` would first have Node scan its text for exports, which slows the start. */
export function requireDependency<T>(name: string): T {
  return require(name);
}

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
