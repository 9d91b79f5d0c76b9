// The project's own ESLint configuration, given wrong imports. The expectations are docs/architecture.md's table.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ESLint } from "eslint";
import { root } from "../../cli/command.js";

const eslint = new ESLint({ cwd: root });

/** What one rule says of `code`, were it the text of that file. Nothing is written. */
async function complaints(rule: string, filePath: string, code: string) {
  const [{ messages }] = await eslint.lintText(code, { filePath });
  assert.deepEqual(
    messages.filter(({ fatal }) => fatal),
    [],
  );
  return messages.filter(({ ruleId }) => ruleId === `layout/${rule}`).map(({ message }) => message);
}

const SAMPLES: Record<string, string> = {
  drivers: "drivers/pca9956b",
  runner: "runner/runner",
  console: "console/console",
  system: "system/host",
  main: "main",
  virtual: "hosts/virtual/host",
  pico: "hosts/pico/pinout",
  views: "views/shared/layout",
  cli: "cli/main",
  tools: "tools/scripts/docs",
  tests: "tests/support/show",
};

const ALLOWED = {
  drivers: "drivers",
  runner: "runner",
  console: "console",
  system: "system console runner",
  "hosts/virtual": "runner console system main virtual",
  "hosts/desktop": "drivers runner console system main virtual pico",
  "views/terminal": "views virtual runner",
  cli: "drivers runner console system main virtual pico views cli",
  tools: "drivers runner console system main virtual pico views cli tools",
  tests: Object.keys(SAMPLES).join(" "),
};

test("each place may import just what the table says", async () => {
  for (const [place, allowed] of Object.entries(ALLOWED)) {
    for (const [name, path] of Object.entries(SAMPLES)) {
      const code = `import "${"../".repeat(place.split("/").length)}${path}.js";`;
      const found = await complaints("directions", `${place}/new.ts`, code);
      assert.equal(found.length, allowed.split(" ").includes(name) ? 0 : 1, `${place} imports ${path}`);
    }
  }
});

test("a wrong import is caught however it is written", async () => {
  for (const code of [
    'import type { Runner } from "../runner/runner.js";',
    'export * from "../runner/runner.js";',
    'export type { Runner } from "../runner/runner.js";',
    'await import("../runner/runner.js");',
    "await import(`../runner/runner.js`);",
    'type R = import("../runner/runner.js").Runner;',
    'import "glowbus/runner/runner";',
    'require("../runner/runner.js");',
    'import "glowbus";',
    'import "./common/../../runner/runner.js";',
    'import "node:fs";',
    'import "picocolors";',
  ]) {
    assert.equal((await complaints("directions", "drivers/new.ts", code)).length, 1, code);
  }
});

test("the runner takes only interfaces from the drivers, and the console only the runner's face", async () => {
  for (const [file, code, count] of [
    ["runner/new.ts", 'import type { Part } from "../drivers/common/part.js";', 0],
    ["runner/new.ts", 'import { checkAddress } from "../drivers/common/part.js";', 1],
    ["runner/new.ts", 'import type { PCA9552 } from "../drivers/pca9552.js";', 1],
    ["runner/new.ts", 'import PCA9552 from "embedded:peripheral/LED/PCA9552";', 1],
    ["runner/rig/parts.ts", 'import { PCA9552 } from "../../drivers/pca9552.js";', 0],
    ["console/new.ts", 'import { Runner } from "../runner/index.js";', 0],
    ["console/new.ts", 'import type { Rig } from "../runner/rig/rig.js";', 1],
    ["hosts/pico/new.ts", 'import "../desktop/host.js";', 1],
    ["elsewhere/new.ts", 'import "../main.js";', 1],
  ] as const) {
    assert.equal((await complaints("directions", file, code)).length, count, `${file}: ${code}`);
  }
});

test("a circle is refused and spelt out, even if all of it is type imports", async () => {
  // samples.ts takes only a type from rig-view.ts.
  const backwards = 'import type { SampleSource } from "../pictures/samples.js";';
  assert.deepEqual(await complaints("no-circles", "views/shared/rig-view.ts", backwards), [
    "Import circle: views/shared/rig-view.ts → views/pictures/samples.ts → views/shared/rig-view.ts",
  ]);
  assert.deepEqual(await complaints("no-circles", "views/shared/new.ts", backwards), []);
  // The way back is cli/main.ts's dynamic import of the subcommand, and that one's import of the file.
  const [long] = await complaints("no-circles", "cli/link/remote.ts", 'await import("glowbus/cli/main");');
  assert.match(long, /cli\/main\.ts → cli\/commands\/\w+\.ts → cli\/link\/remote\.ts$/);
});
