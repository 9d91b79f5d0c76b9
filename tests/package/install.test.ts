/** Installs the package as users do. It needs the npm registry, so it runs only when asked, and in CI. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { before, describe, test } from "node:test";
import { pathToFileURL } from "node:url";
import { findToolchain } from "../../cli/firmware/sdk.js";
import { skipWithoutTools } from "../support/firmware.js";
import { fileWith, glowbus, newFolder, RIG, root, skipLoudly } from "../cli/command.js";
import { fseq, gif } from "../cli/clips/files.js";

const wanted = process.env.GLOWBUS_INSTALL_TESTS === "1" || Boolean(process.env.CI);
const skip = skipLoudly(!wanted && "set GLOWBUS_INSTALL_TESTS=1 to try installing the package");

const run = (cwd: string, program: string, ...values: string[]) =>
  execFileSync(program, values, { cwd, encoding: "utf8", stdio: "pipe" }).trim();

let packed: string | undefined;

function tarball() {
  if (packed) return packed;
  const folder = newFolder();
  run(root, "npm", "pack", "--pack-destination", folder);
  return (packed = join(folder, readdirSync(folder)[0]));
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

/** A project of a user's, in which the package is installed before the enclosing suite's tests. */
function projectWith(locate: () => string, ...flags: string[]) {
  const cwd = newFolder();
  before(() => {
    writeFileSync(join(cwd, "package.json"), '{ "private": true, "type": "module" }');
    run(cwd, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", ...flags, locate());
  });
  return { cwd, program: join(cwd, "node_modules/.bin/glowbus") };
}

function useAsTheManualSays(cwd: string) {
  cpSync(join(root, "tests/package/released-manual.js"), join(cwd, "manual.js"));
  assert.equal(run(cwd, process.execPath, "manual.js"), "ok");
}

const show = fileWith(`${RIG}scene s\neffect sign.0 half\nend\nplay s\n`);
const typeScriptEffects = fileWith("export const half = (): number => 0.5;", "effects.ts");

for (const [source, locate] of Object.entries({ "a tarball": tarball, "a git URL": gitUrl })) {
  describe(`installed from ${source}`, { skip }, () => {
    const options = projectWith(locate);
    const { cwd } = options;

    test("plain Node imports it", () => useAsTheManualSays(cwd));

    test("preview draws a show with an effect in TypeScript", async () => {
      const values = ["preview", show, "--effects", typeScriptEffects, "--for", "100ms", "--out", "my.gif"];
      const { status, stderr } = await glowbus(values, "", options);
      assert.equal(status, 0, stderr);
      assert.equal(readFileSync(join(cwd, "my.gif"), "latin1").slice(0, 6), "GIF89a");
    });

    test("mcconfig takes each module once, from its TypeScript", { skip: skipWithoutTools("pico") }, () => {
      // mcconfig cannot write to a path with a space in it.
      const out = mkdtempSync(join(tmpdir(), "glowbus-mcconfig-"));
      try {
        const values = [
          "-p",
          "pico",
          "-t",
          "build",
          "-o",
          out,
          "node_modules/glowbus/examples/runner/manifest.json",
        ];
        execFileSync("mcconfig", values, { cwd, env: findToolchain("pico").environment, stdio: "pipe" });
        const makefile = readFileSync(join(out, "tmp/pico/release/runner/makefile"), "utf8");
        assert.match(makefile, /glowbus\/runner\/runner\.ts/);
        assert.doesNotMatch(makefile, /glowbus\/dist\//);
      } finally {
        rmSync(out, { recursive: true });
      }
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

describe("installed with --omit=optional", { skip }, () => {
  const options = projectWith(tarball, "--omit=optional");
  const { cwd } = options;

  // These are the files' own sizes, as npm counts a package. What a disk adds depends on its blocks.
  test("its files come to less than 10 MB", (context) => {
    const paths = readdirSync(cwd, { recursive: true, encoding: "utf8" });
    const entries = paths.map((path) => lstatSync(join(cwd, path)));
    const bytes = entries.reduce((sum, entry) => sum + (entry.isFile() ? entry.size : 0), 0);
    const diskBytes = entries.reduce((sum, { blocks }) => sum + 512 * blocks, 0);
    context.diagnostic(`${(bytes / 1e6).toFixed(1)} MB, and ${(diskBytes / 1e6).toFixed(1)} MB of this disk`);
    assert.ok(bytes > 1e6 && bytes < 10e6, `${bytes} bytes`);
  });

  test("plain Node imports it", () => useAsTheManualSays(cwd));

  test("check, trace and run work, with effects in JavaScript", async () => {
    const effects = ["--effects", fileWith("export const half = () => 0.5;", "effects.mjs")];
    for (const values of [
      ["check", show],
      ["trace", show, "--for", "50ms"],
      ["run", show],
    ]) {
      const { status, stderr } = await glowbus([...values, ...effects], "", options);
      assert.equal(status, 0, stderr);
    }
  });

  test("a clip that lacks a package says what to install", async () => {
    const files = {
      fzstd: fseq([Buffer.of(1)], { packer: "rawZstd" }),
      omggif: gif(1, 1, [{ pixels: [1] }]),
    };
    for (const [name, bytes] of Object.entries(files)) {
      const { stderr } = await glowbus(
        ["check", fileWith(`${RIG}clip c file="${fileWith(bytes, "clip")}"`)],
        "",
        options,
      );
      assert.match(stderr, new RegExp(`:3: .*npm install "${name}@`));
    }
  });

  test("a command that lacks a package says what to install", async (t) => {
    const tour = "node_modules/glowbus/shows/tour.show";
    const cases = {
      "@napi-rs/canvas": ["preview", tour, "--for", "1s", "--out", "my.gif"],
      serialport: ["pull"],
      tsx: ["check", show, "--effects", typeScriptEffects],
      ...(process.platform === "win32" ? {} : { "@lydell/node-pty": ["run", "--pty"] }),
      ...(skipWithoutTools("pico") ? {} : { typescript: ["build", "pico", fileWith(RIG)] }),
    };
    // A build needs no compiler for modules that it finds in its cache. make takes no path with a space.
    const env = { GLOWBUS_CACHE: mkdtempSync(join(tmpdir(), "glowbus-cache-")) };
    t.after(() => rmSync(env.GLOWBUS_CACHE, { recursive: true }));
    for (const [name, values] of Object.entries(cases)) {
      const { status, stderr } = await glowbus(values, "", { ...options, env });
      assert.equal(status, 1, name);
      assert.match(stderr, new RegExp(`^error: .*npm install "?${name}`, "m"));
    }
  });
});
