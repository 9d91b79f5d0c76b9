#!/usr/bin/env node
// Starts the compiled command, which in a clone is first brought up to date with the source.
// This folder is CommonJS, because starting Node's loader of ES modules is a large part of a short command's time.
require("./node-version.js");
const { existsSync } = require("node:fs");
const { dirname, join } = require("node:path");

const root = dirname(__dirname);
/** The published package has no tools. */
const isClone = existsSync(join(root, "tools/package/sources.cjs"));

/** False after an install that ran no scripts, or in a clone that cannot be compiled or written to. */
async function ensureCompiled() {
  if (!isClone) return existsSync(join(root, "dist/bin/main.js"));
  if (require("../tools/package/sources.cjs").isDistFresh()) return true;
  try {
    await (await import("../tools/package/build.js")).buildPackage({ declarations: false });
    return true;
  } catch (error) {
    if (process.env.GLOWBUS_DEBUG) console.error(error);
    return false;
  }
}

const quickCheck = () => require("./code-cache.js").requireBundle(join(root, "dist/bin/quick-check.cjs"));

async function run() {
  if (await ensureCompiled()) {
    const [subcommand, ...values] = process.argv.slice(2);
    if (subcommand === "check" && quickCheck().tryQuickCheck(values)) return;
    return import("../dist/bin/main.js");
  }
  // Left to itself, tsx would obey a tsconfig.json in the user's folder.
  (await import("tsx/esm/api")).register({ tsconfig: false });
  await import("../cli/main.js");
}

run().catch((error) => {
  // A clone has no dependencies at first, and may lack a new one after a pull.
  const missing = /^Cannot find (?:package|module) '([a-z@][^':]*)'/.exec(error?.message)?.[1];
  if (!missing) throw error;
  const advice = isClone ? `run "npm ci" in ${root}` : `run "npm install ${missing}"`;
  console.error(`error: the package ${missing} is not installed: ${advice}`);
  process.exit(1);
});
