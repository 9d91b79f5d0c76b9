// Compiles the package's JavaScript. It goes in dist/, since mcconfig would take a .js beside a .ts for a module.
import { join, relative } from "node:path";
import { setFlagsFromString } from "node:v8";
import { build } from "esbuild";
import { CACHE_SUFFIX, compileBundle } from "../../bin/code-cache.js";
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
  // A script that is compiled by hand has no `import()`.
  supported: { "dynamic-import": false },
  minifyWhitespace: true,
  lineLimit: 200,
};

const QUICK_CHECK = "bin/quick-check.cjs";

/** V8 compiles a function when it is first called, unless it is told otherwise, and the cache should hold them all. */
function codeCacheOf(text) {
  setFlagsFromString("--no-lazy");
  const script = compileBundle(text, QUICK_CHECK);
  setFlagsFromString("--lazy");
  return script.createCachedData();
}

/**
 * Gives contents by their path in dist/: a module for each source, and the command again as bundles in bin/,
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
      outfile: join(dist, QUICK_CHECK),
    }),
  ]);
  const outputs = results.flatMap(({ outputFiles }) => outputFiles);
  const cache = [QUICK_CHECK + CACHE_SUFFIX, codeCacheOf(results[2].outputFiles[0].text)];
  return [
    ...outputs.map(({ path, text }) => [relative(dist, path), text]),
    cache,
    ...forwardingModules(".js"),
  ];
}
