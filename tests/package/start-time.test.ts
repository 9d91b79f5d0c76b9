// CPU time is compared, and the least of several runs, so that a busy machine changes little.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { test } from "node:test";
import { bin, fileWith, glowbus, tour } from "../cli/command.js";

const RUNS = 9;

const reporter = fileWith(
  `process.on("exit", () => {
    const { user, system } = process.cpuUsage();
    require("node:fs").writeSync(2, String((user + system) / 1000));
  });`,
  "cpu-time.cjs",
);

function cpuMs(...values: string[]) {
  // A setting such as NODE_EXTRA_CA_CERTS slows Node's own start, which would flatter the ratio.
  const { status, stderr } = spawnSync(process.execPath, ["--require", reporter, ...values], {
    env: {},
    encoding: "utf8",
  });
  assert.equal(status, 0, stderr);
  return Number(stderr);
}

test("glowbus check takes at most four times as long as Node takes to start", async (context) => {
  await glowbus(["--version"]);
  const empty = fileWith("", "empty.cjs");
  const runs = Array.from({ length: RUNS }, () => [cpuMs(empty), cpuMs(bin, "check", tour)]);
  const [nodeMs, checkMs] = [0, 1].map((column) => Math.min(...runs.map((run) => run[column])));
  const figures = `check ${checkMs.toFixed(0)} ms, Node ${nodeMs.toFixed(0)} ms`;
  context.diagnostic(figures);
  assert.ok(checkMs <= 4 * nodeMs, figures);
});
