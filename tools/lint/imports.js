// Finds what a file imports, and follows those imports through the project. Paths are from the root, with "/".
import { readFileSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import typescript from "typescript";

/** Each manifest gives these names to a module of its own choice, so they name no one file. */
const MANIFEST_NAMES = ["glowbus/host", "glowbus/window"];

const statOf = (root, path) => statSync(join(root, path), { throwIfNoEntry: false });

/** The project's file that a specifier names, or undefined for a package or a module of Node or the SDK. */
export function resolveImport(root, from, specifier) {
  const path = pathOf(from, specifier);
  if (path === undefined) return undefined;
  const stem = path.replace(/\.[jt]s$/, "");
  const candidates = [`${stem}.ts`, `${stem}.d.ts`, `${stem}.js`, path, `${stem}/index.ts`];
  return candidates.find((candidate) => statOf(root, candidate)?.isFile()) ?? path;
}

function pathOf(from, specifier) {
  if (specifier.startsWith(".")) return posix.join(posix.dirname(from), specifier);
  if (specifier === "glowbus") return "main.ts";
  if (specifier.startsWith("glowbus/") && !MANIFEST_NAMES.includes(specifier)) {
    return posix.normalize(specifier.slice("glowbus/".length));
  }
  const [, part] = /^embedded:peripheral\/LED\/(\w+)$/.exec(specifier) ?? [];
  return part && `drivers/embedded/${part}`;
}

/** By absolute path. An editor keeps ESLint running, so an entry is checked against its file's time. */
const cache = new Map();

/** TypeScript's scanner finds every kind of import, those of types included, without parsing the file. */
function importsOf(root, path) {
  const stats = statOf(root, path);
  if (!stats?.isFile() || !/\.[jt]s$/.test(path) || path.startsWith("dist/")) return [];
  const file = join(root, path);
  if (cache.get(file)?.changedMs !== stats.ctimeMs) {
    const { importedFiles } = typescript.preProcessFile(readFileSync(file, "utf8"));
    const imports = importedFiles.flatMap(({ fileName }) => resolveImport(root, path, fileName) ?? []);
    cache.set(file, { changedMs: stats.ctimeMs, imports });
  }
  return cache.get(file).imports;
}

/** Gives a function that finds the shortest chain of imports from a file to `goal`, if there is one. */
export function chainFinder(root, goal) {
  const deadEnds = new Set();
  return (start) => {
    const chains = new Map([[start, [start]]]);
    for (const [path, chain] of chains) {
      if (path === goal) return chain;
      if (deadEnds.has(path)) continue;
      for (const next of importsOf(root, path)) if (!chains.has(next)) chains.set(next, [...chain, next]);
    }
    for (const path of chains.keys()) deadEnds.add(path);
    return undefined;
  };
}
