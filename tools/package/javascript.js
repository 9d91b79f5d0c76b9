// Compiles the package's JavaScript. It goes in dist/, since mcconfig would take a .js beside a .ts for a module.
import { join, relative } from "node:path";
import { build } from "esbuild";
import { forwardingModules } from "./moved-modules.js";

/** Lets esbuild drop each of our modules whose exports go unused. None of them does anything by being loaded. */
const dropUnusedModules = {
  name: "drop-unused-modules",
  setup(bundler) {
    bundler.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, path.replace(/\.js$/, ".ts")),
      sideEffects: false,
    }));
  },
};

const BUNDLE = { bundle: true, packages: "external" };

/** One CommonJS file with no comments or indents is the quickest for Node to load. */
const QUICK_BUNDLE = {
  ...BUNDLE,
  plugins: [dropUnusedModules],
  format: "cjs",
  define: { "import.meta.url": "moduleUrl" },
  banner: { js: '"use strict"; const moduleUrl = require("node:url").pathToFileURL(__filename).href;' },
  minifyWhitespace: true,
  lineLimit: 200,
};

/**
 * Gives texts by their path in dist/: a module for each source, and the command again as bundles in bin/,
 * because Node is slow to load many small modules.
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
  const modules = sources.filter((path) => !path.endsWith(".d.ts"));
  const results = await Promise.all([
    build({ ...common, entryPoints: modules, outbase: ".", outdir: dist }),
    build({ ...common, ...BUNDLE, entryPoints: ["cli/main.ts"], splitting: true, outdir: join(dist, "bin") }),
    build({
      ...common,
      ...QUICK_BUNDLE,
      entryPoints: ["cli/quick-check.ts"],
      outfile: join(dist, "bin/quick-check.cjs"),
    }),
  ]);
  const outputs = results.flatMap(({ outputFiles }) => outputFiles);
  return [...outputs.map(({ path, text }) => [relative(dist, path), text]), ...forwardingModules(".js")];
}
