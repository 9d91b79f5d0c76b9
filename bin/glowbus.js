#!/usr/bin/env node
// Runs the TypeScript as it is, so that a clone, a tarball and a git install all work without a build.
import "./node-version.js";
import { fileURLToPath } from "node:url";

try {
  const { register } = await import("tsx/esm/api");
  // Left to itself, tsx would obey a tsconfig.json in the user's folder.
  register({ tsconfig: false });
  await import("../cli/main.js");
} catch (error) {
  // A clone has no dependencies at first, and may lack a new one after a pull.
  const missing = /^Cannot find package '(.+?)'/.exec(error?.message)?.[1];
  if (!missing) throw error;
  const root = fileURLToPath(new URL("..", import.meta.url));
  console.error(`error: the package ${missing} is not installed: run "npm ci" in ${root}`);
  process.exit(1);
}
