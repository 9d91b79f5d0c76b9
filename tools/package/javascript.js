// Compiles the package's JavaScript. It goes in dist/, since mcconfig would take a .js beside a .ts for a module.
import { join, relative } from "node:path";
import { build } from "esbuild";
import { forwardingModules } from "./moved-modules.js";

/** Gives texts by their path in dist/: a module for each source, and the command again as a bundle in bin/. */
export async function compileJavaScript(root, sources) {
  const dist = join(root, "dist");
  const common = {
    absWorkingDir: root,
    format: "esm",
    platform: "node",
    target: "es2022",
    write: false,
    logLevel: "silent",
  };
  const results = await Promise.all([
    build({
      ...common,
      entryPoints: sources.filter((path) => !path.endsWith(".d.ts")),
      outbase: ".",
      outdir: dist,
    }),
    // Node takes longer to load the command's many small modules than to check a show.
    build({
      ...common,
      entryPoints: ["cli/main.ts"],
      bundle: true,
      splitting: true,
      packages: "external",
      outdir: join(dist, "bin"),
    }),
  ]);
  const outputs = results.flatMap(({ outputFiles }) => outputFiles);
  return [...outputs.map(({ path, text }) => [relative(dist, path), text]), ...forwardingModules(".js")];
}
