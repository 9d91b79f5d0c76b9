#!/usr/bin/env node
// Starts the compiled command, which in a clone is first brought up to date with the source.
import "./node-version.js";
import { createRequire } from "node:module";

// Importing node:fs would load all of its lazy parts, which takes a tenth of a short command's time.
const { existsSync } = createRequire(import.meta.url)("node:fs");
const root = new URL("..", import.meta.url);
/** The published package has no tools. */
const isClone = existsSync(new URL("tools/package/refresh.js", root));

/** False after an install that ran no scripts, or in a clone that cannot be compiled or written to. */
async function isCompiled() {
  if (!isClone) return existsSync(new URL("dist/bin/main.js", root));
  try {
    await (await import("../tools/package/refresh.js")).refreshJavaScript();
    return true;
  } catch (error) {
    if (process.env.GLOWBUS_DEBUG) console.error(error);
    return false;
  }
}

async function runFromSource() {
  // Left to itself, tsx would obey a tsconfig.json in the user's folder.
  (await import("tsx/esm/api")).register({ tsconfig: false });
  await import("../cli/main.js");
}

try {
  await ((await isCompiled()) ? import("../dist/bin/main.js") : runFromSource());
} catch (error) {
  // A clone has no dependencies at first, and may lack a new one after a pull.
  const missing = /^Cannot find package '(.+?)'/.exec(error?.message)?.[1];
  if (!missing) throw error;
  const { fileURLToPath } = await import("node:url");
  const advice = isClone ? `run "npm ci" in ${fileURLToPath(root)}` : `run "npm install ${missing}"`;
  console.error(`error: the package ${missing} is not installed: ${advice}`);
  process.exit(1);
}
