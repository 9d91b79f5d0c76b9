// The command in a clone, where it must run the source as it is now, whatever dist/ holds.
import assert from "node:assert/strict";
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { glowbus, newFolder, root } from "../cli/command.js";

const CLONED =
  "package.json tsconfig.json main.ts bin cli console drivers hosts runner system views tools/package";

function newClone() {
  const folder = newFolder();
  for (const path of CLONED.split(" ")) cpSync(join(root, path), join(folder, path), { recursive: true });
  return { folder, help: () => glowbus(["--help"], "", { program: join(folder, "bin/glowbus.js") }) };
}

test("a clone that lacks a dependency gets one line that says how to install it", async () => {
  const { folder, help } = newClone();
  const refuses = async (name: string) => {
    const { status, stderr } = await help();
    assert.equal(status, 1);
    assert.match(stderr, new RegExp(`^error: the package ${name} is not installed: run "npm ci" in .*\\n$`));
  };
  await refuses("tsx");

  mkdirSync(join(folder, "node_modules"));
  symlinkSync(join(root, "node_modules/esbuild"), join(folder, "node_modules/esbuild"));
  await refuses("(commander|picocolors)");
});

test("an edit takes effect at once, and an old build never stands in for broken source", async () => {
  const { folder, help } = newClone();
  symlinkSync(join(root, "node_modules"), join(folder, "node_modules"));
  const main = join(folder, "cli/main.ts");
  writeFileSync(join(folder, "cli/spare.ts"), "export const spare: number = 1;");
  // Commands that start together all compile, and must not get in each other's way.
  for (const { stdout } of await Promise.all([help(), help()])) assert.match(stdout, /needs no hardware/);
  assert.ok(existsSync(join(folder, "dist/cli/spare.js")));

  rmSync(join(folder, "cli/spare.ts"));
  writeFileSync(main, readFileSync(main, "utf8").replace("needs no hardware", "needs NO hardware"));
  assert.match((await help()).stdout, /needs NO hardware/);
  assert.ok(!existsSync(join(folder, "dist/cli/spare.js")));

  writeFileSync(main, "const (");
  const { status, stderr } = await help();
  assert.equal(status, 1);
  assert.match(stderr, /cli\/main\.ts:1/);
});
