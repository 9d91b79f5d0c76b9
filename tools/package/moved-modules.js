// Keeps the import paths of release 0.1.0 working, where a module has moved or its exports have been renamed.
import { readFileSync } from "node:fs";
import { posix } from "node:path";

/** By old path: the new path, and then each renamed export as "NewName as OldName". */
const MOVED = JSON.parse(readFileSync(new URL("moved-modules.json", import.meta.url), "utf8"));

/** Gives, by its path in dist/, a module at each old path that re-exports the new one. */
export function forwardingModules(extension, isWanted = () => true) {
  const moves = Object.entries(MOVED).filter(([, [newPath]]) => isWanted(newPath));
  return moves.map(([oldPath, [newPath, ...renames]]) => {
    const target = `"./${posix.relative(posix.dirname(oldPath), newPath)}.js"`;
    const aliases = renames.length > 0 ? `export { ${renames.join(", ")} } from ${target};\n` : "";
    return [oldPath + extension, `export * from ${target};\n${aliases}`];
  });
}
