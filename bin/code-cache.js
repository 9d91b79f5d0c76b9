// Loads a CommonJS bundle with V8's code cache, since compiling it takes a third of a short command's time.
const { existsSync, readFileSync } = require("node:fs");
const { Script } = require("node:vm");

const CACHE_SUFFIX = ".cache";

/** V8 ignores a cache that another version of it has made. */
function compileBundle(text, filename, cachedData) {
  return new Script(`(function (module, require, __filename) {${text}\n})`, { filename, cachedData });
}

function requireBundle(path) {
  const cachePath = path + CACHE_SUFFIX;
  const cache = existsSync(cachePath) ? readFileSync(cachePath) : undefined;
  const bundle = { exports: {} };
  compileBundle(readFileSync(path, "utf8"), path, cache).runInThisContext()(bundle, require, path);
  return bundle.exports;
}

module.exports = { CACHE_SUFFIX, compileBundle, requireBundle };
