// Runs every test file, or those whose path contains one of the arguments. Node 20 cannot glob them itself.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";

const wanted = process.argv.slice(2);
const files = readdirSync("tests", { recursive: true })
  .map((path) => join("tests", path))
  .filter((path) => path.endsWith(".test.ts"))
  .filter((path) => wanted.length === 0 || wanted.some((part) => path.includes(part)))
  .sort();

if (files.length === 0) {
  console.error(`No test file matches ${wanted.join(" or ")}.`);
  process.exit(1);
}
const flags = ["--import=tsx", "--test", "--test-reporter=spec"];
// By default Node leaves a core idle. Before 20.10 it has no option to change that.
const concurrency = `--test-concurrency=${availableParallelism()}`;
if (spawnSync(process.execPath, [concurrency, "--version"]).status === 0) flags.push(concurrency);
process.exit(spawnSync(process.execPath, [...flags, ...files], { stdio: "inherit" }).status ?? 1);
