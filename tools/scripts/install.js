// Installs the dependencies when they are missing or older than the lock file, so a clone needs no set-up.
import "../../bin/node-version.js";
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";

const root = new URL("../..", import.meta.url);
const changedAt = (path) => statSync(new URL(path, root), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt("node_modules/.package-lock.json") < changedAt("package-lock.json")) {
  console.error("Installing dependencies…");
  // npm's report goes to standard error, to keep standard output for the command that follows.
  const npm = spawnSync("npm ci --include=dev --include=optional --no-audit --no-fund", {
    cwd: root,
    shell: true,
    stdio: ["ignore", 2, 2],
  });
  process.exit(npm.status ?? 1);
}
