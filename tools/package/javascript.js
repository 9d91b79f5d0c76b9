// Compiles the package's JavaScript. It goes in dist/, since mcconfig would take a .js beside a .ts for a module.
import { join, relative } from "node:path";
import { build } from "esbuild";
import { forwardingModules } from "./moved-modules.js";

/** Leaves the other subcommands out of a bundle, and lets esbuild drop each module whose exports go unused. */
const onlyWhatCheckNeeds = {
  name: "only-what-check-needs",
  setup(bundler) {
    bundler.onResolve({ filter: /^\.\.?\// }, ({ path, kind, resolveDir }) => {
      const isOtherCommand = kind === "dynamic-import" && /^\.\/commands\/(?!check\.js)/.test(path);
      if (isOtherCommand) return { path: `../cli/${path.slice(2)}`, external: true };
      return { path: join(resolveDir, path.replace(/\.js$/, ".ts")), sideEffects: false };
    });
  },
};

/** CommonJS with no comments or indents is the quickest for Node to load. */
const FAST_CHECK = {
  plugins: [onlyWhatCheckNeeds],
  format: "cjs",
  define: { "import.meta.url": "moduleUrl" },
  banner: { js: '"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
  minifyWhitespace: true,
  lineLimit: 200,
};

/**
 * Gives texts by their path in dist/: a module for each source, and the command again as bundles in bin/,
 * because Node takes longer to load its many small modules than to check a show. `check` has a bundle of its
 * own, as editors and commit hooks run it often.
 */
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
  const modules = { ...common, entryPoints: sources.filter((path) => !path.endsWith(".d.ts")), outbase: "." };
  const command = { ...common, entryPoints: ["cli/main.ts"], bundle: true, packages: "external" };
  const results = await Promise.all([
    build({ ...modules, outdir: dist }),
    build({ ...command, splitting: true, outdir: join(dist, "bin") }),
    build({ ...command, ...FAST_CHECK, outfile: join(dist, "bin/check.cjs") }),
  ]);
  const outputs = results.flatMap(({ outputFiles }) => outputFiles);
  return [...outputs.map(({ path, text }) => [relative(dist, path), text]), ...forwardingModules(".js")];
}
