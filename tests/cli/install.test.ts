/** Installs the package as users do. It needs the npm registry, so it runs only when asked, and in CI. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { before, describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import { skipWithoutTools } from "../support/firmware.js";
import { glowbus, newFolder, root, skipLoudly } from "./command.js";

const wanted = process.env.GLOWBUS_INSTALL_TESTS === "1" || Boolean(process.env.CI);
const skip = skipLoudly(!wanted && "set GLOWBUS_INSTALL_TESTS=1 to try installing the package");

const run = (cwd: string, program: string, ...values: string[]) =>
  execFileSync(program, values, { cwd, encoding: "utf8", stdio: "pipe" }).trim();

function tarball() {
  const folder = newFolder();
  const [{ filename }] = JSON.parse(run(root, "npm", "pack", "--json", "--pack-destination", folder));
  return join(folder, filename);
}

/** A repository of the files as they are now, committed or not. */
function gitUrl() {
  const folder = join(newFolder(), "glowbus");
  const paths = run(root, "git", "ls-files", "--cached", "--others", "--exclude-standard").split("\n");
  for (const path of paths) if (existsSync(join(root, path))) cpSync(join(root, path), join(folder, path));
  run(folder, "git", "init");
  run(folder, "git", "add", ".");
  run(folder, "git", "-c", "user.name=test", "-c", "user.email=test@example.com", "commit", "-m", "Copy");
  return `git+${pathToFileURL(folder)}`;
}

const APP = `import PCA9956B from "embedded:peripheral/LED/PCA9956B";
import { createHost } from "glowbus/host";
import { start } from "glowbus/main";

export const faultyLine: number = start(createHost()).load("play nothing")[0].line;
export const open = (options: ConstructorParameters<typeof PCA9956B>[0]): PCA9956B => new PCA9956B(options);
// @ts-expect-error -- This passes only if the types are real.
export const misuse = () => new PCA9956B(42);
`;

const TSCONFIG = {
  compilerOptions: {
    lib: ["ES2022"],
    module: "preserve",
    types: ["glowbus/types"],
    strict: true,
    noEmit: true,
    skipLibCheck: true,
  },
  files: ["app.ts"],
};

for (const [source, locate] of Object.entries({ "a tarball": tarball, "a git URL": gitUrl })) {
  describe(`installed from ${source}`, { skip }, () => {
    const cwd = newFolder();
    const options = { cwd, program: join(cwd, "node_modules/.bin/glowbus") };

    before(() => {
      writeFileSync(join(cwd, "package.json"), '{ "private": true, "type": "module" }');
      run(cwd, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", locate());
    });

    test("run plays the tour", async () => {
      const { status, stdout } = await glowbus(["run"], "wait 100ms\nstatus\n", options);
      assert.equal(status, 0);
      assert.match(stdout, /cycle.*dawn/);
    });

    test("build pico makes a UF2", { skip: skipWithoutTools("pico") }, async () => {
      const { status, stderr } = await glowbus(["build", "pico"], "", options);
      assert.equal(status, 0, stderr);
      assert.equal(readFileSync(join(cwd, "build/pico/glowbus.uf2"), "latin1").slice(0, 4), "UF2\n");
    });

    test("build pico takes an app of the user's own", { skip: skipWithoutTools("pico") }, async () => {
      writeFileSync(join(cwd, "own.ts"), APP);
      const { status, stderr } = await glowbus(
        ["build", "pico", "--app", "own.ts", "--out", "own"],
        "",
        options,
      );
      assert.equal(status, 0, stderr);
      assert.ok(readFileSync(join(cwd, "own/glowbus.elf")).includes("play nothing"));
    });

    test("an app has types for the runner and the drivers", () => {
      writeFileSync(join(cwd, "app.ts"), APP);
      writeFileSync(join(cwd, "tsconfig.json"), JSON.stringify(TSCONFIG));
      assert.equal(run(cwd, process.execPath, "node_modules/typescript/bin/tsc", "-p", "."), "");
    });
  });
}
