/** Refuses an import that is not in the image. The SDK would link it, and the app would fail on the board. */
import { posix } from "node:path";
import { FileError } from "../../messages.js";
import { placeOf, type AppModule } from "./modules.js";

/** The names of the modules that a makefile of mcconfig's compiles. */
export function modulesInMakefile(makefile: string): Set<string> {
  const [, list = ""] = /^MODULES =\\\n((?:\t.*\n)+)/m.exec(makefile) ?? [];
  const paths = [...list.matchAll(/\$\(MODULES_DIR\)\/(\S+)\.xsb/g)].map(([, path]) => path);
  if (paths.length === 0)
    throw new Error("the SDK's makefile lists no modules, as that of version 8.2.3 does");
  // mcconfig keeps "embedded:io/i2c" as "~.embedded/io/i2c".
  return new Set(paths.map((path) => path.replace(/^~\.(\w+)\//, "$1:")));
}

/** The name under which XS looks for a module on a board. */
function resolveImport(specifier: string, importer: string): string {
  const name = specifier.replace(/^moddable:/, "").replace(/\.m?js$/, "");
  return /^\.\.?\//.test(name) ? posix.join(posix.dirname(importer), name) : name;
}

/** Throws a FileError with the place of each import that `inImage` lacks. */
export function checkImports(app: readonly AppModule[], inImage: ReadonlySet<string>, target: string): void {
  const messages = app.flatMap(({ path, name, imports }) =>
    imports
      .filter(({ specifier }) => !inImage.has(resolveImport(specifier, name)))
      .map(({ specifier, line }) => {
        const advice = specifier.endsWith(".ts")
          ? "write .js for .ts"
          : "an app can import its own files by relative path, Glowbus, and on a board the SDK's IO modules";
        return `${placeOf(path, line)}: "${specifier}" is not in the image for ${target}; ${advice}`;
      }),
  );
  if (messages.length > 0) throw new FileError(messages);
}
