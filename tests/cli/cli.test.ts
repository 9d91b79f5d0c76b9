import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { fileWith, glowbus, newFolder, root, tour } from "./command.js";

const SUBCOMMANDS = ["run", "check", "trace", "push", "pull", "console", "init", "build", "flash", "doctor"];
const withoutSdk = () => ({ cwd: newFolder(), env: { MODDABLE: newFolder() } });

test("every subcommand has --help, and the manual names each of its options", async () => {
  const manual = readFileSync(join(root, "docs/command.md"), "utf8");
  for (const name of SUBCOMMANDS) {
    const { status, stdout } = await glowbus([name, "--help"]);
    assert.equal(status, 0);
    assert.ok(stdout.startsWith(`Usage: glowbus ${name} `));
    for (const [option] of stdout.matchAll(/--[a-z0-9-]+/g)) assert.ok(manual.includes(option), option);
  }
});

test("--version gives the package's, whatever tsconfig.json lies in the folder", async () => {
  const cwd = newFolder();
  writeFileSync(join(cwd, "tsconfig.json"), '{ "extends": "./missing" }');
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  assert.equal((await glowbus(["--version"], "", { cwd })).stdout, `${version}\n`);
});

test("a missing SDK gets one message from build, and doctor says how to get it", async () => {
  const build = await glowbus(["build", "pico"], "", withoutSdk());
  assert.equal(build.status, 1);
  assert.match(build.stderr, /^error: Moddable SDK not found: install .*\n$/);

  const doctor = await glowbus(["doctor", "pico"], "", withoutSdk());
  assert.equal(doctor.status, 1);
  assert.match(doctor.stdout, /missing Moddable SDK +install it/);
});

test("build holds the show and the pin settings to its board, before it needs the SDK", async () => {
  const show = fileWith("bus wires i2c data=32 clock=33\n");
  assert.match((await glowbus(["build", "pico", show], "", withoutSdk())).stderr, /:1: a Pico has no pin 32/);
  const { stderr } = await glowbus(["build", "pico", "--i2c", "data=5,clock=6"], "", withoutSdk());
  assert.match(stderr, /--i2c: a Pico needs I2C data on an even pin/);
});

test("flash copies an image to a Pico's drive", async () => {
  const drive = join(fileWith("Board-ID: RPI-RP2\n", "INFO_UF2.TXT"), "..");
  const { status } = await glowbus(["flash", "pico", "--image", fileWith("UF2\nimage"), "--drive", drive]);
  assert.equal(status, 0);
  assert.equal(readFileSync(join(drive, "glowbus.uf2"), "utf8"), "UF2\nimage");
});

test("a Node that is too old gets one line that says which is needed", async () => {
  const onNode = (version: string) => {
    const pretend = `Object.defineProperty(process.versions, "node", { value: "${version}" });`;
    const NODE_OPTIONS = `--require ${JSON.stringify(fileWith(pretend, "pretend.cjs"))}`;
    return glowbus(["--version"], "", { env: { NODE_OPTIONS } });
  };
  for (const version of ["18.20.4", "20.6.1"]) {
    const { status, stderr } = await onNode(version);
    assert.equal(status, 1);
    assert.match(stderr, new RegExp(`^error: .*Node 20\\.8 or later, and this is ${version}.*\\n$`));
  }
});

test("check says the same by its short way in as through the option parser", async () => {
  const faulty = fileWith("bus wires i2c data=32 clock=33\n");
  const quick = await glowbus(["check", tour, "--board", "pico", faulty]);
  assert.equal(quick.status, 1);
  assert.deepEqual(await glowbus(["check", "--board=pico", tour, faulty]), quick);
  for (const [values, error] of [
    [[], /missing required argument/],
    [[tour, "--board"], /argument missing/],
    [[tour, "--board", "uno"], /Allowed choices are pico/],
  ] as const) {
    assert.match((await glowbus(["check", ...values])).stderr, error);
  }
});
