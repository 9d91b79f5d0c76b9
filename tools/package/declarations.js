// Writes the package's type declarations. It checks no types, so that a type error never stops an install.
import { readFileSync } from "node:fs";
import { join, relative } from "node:path";
import typescript from "typescript";
import { forwardingModules } from "./moved-modules.js";

/** The command is no library, and each small file costs an install a whole block of disk. */
const needsDeclarations = (path) => !path.startsWith("cli/");

/** Gives texts by their path in dist/. */
export function compileDeclarations(root, allSources) {
  const sources = allSources.filter(needsDeclarations);
  const dist = join(root, "dist");
  const settings = {
    extends: "./cli/tsconfig.json",
    compilerOptions: {
      noEmit: false,
      noCheck: true,
      declaration: true,
      emitDeclarationOnly: true,
      rootDir: ".",
      outDir: "dist",
    },
  };
  const { options } = typescript.parseJsonConfigFileContent(settings, typescript.sys, root);
  const program = typescript.createProgram(
    sources.map((path) => join(root, path)),
    options,
  );

  const handWritten = sources.filter((path) => path.endsWith(".d.ts"));
  const files = handWritten.map((path) => [path, readFileSync(join(root, path), "utf8")]);
  const { diagnostics } = program.emit(undefined, (path, text) => files.push([relative(dist, path), text]));
  if (diagnostics.length > 0) {
    console.warn(typescript.formatDiagnostics(diagnostics, typescript.createCompilerHost(options)));
  }
  return [...files, ...forwardingModules(".d.ts", needsDeclarations), ["types.d.ts", appTypes(sources)]];
}

/** "glowbus/types": what a Moddable app needs, with a module name for each driver in drivers/embedded/. */
function appTypes(sources) {
  const parts = sources.flatMap((path) => /^drivers\/embedded\/(\w+)\.ts$/.exec(path)?.[1] ?? []);
  const modules = parts.map(
    (part) => `
declare module "embedded:peripheral/LED/${part}" {
  export * from "glowbus/drivers/embedded/${part}";
  export { default } from "glowbus/drivers/embedded/${part}";
}
`,
  );
  return `/// <reference path="../types/moddable.d.ts" />\n${modules.join("")}`;
}
