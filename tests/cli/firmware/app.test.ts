import assert from "node:assert/strict";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test } from "node:test";
import typescript from "typescript";
import { findAppModules } from "../../../cli/firmware/app/modules.js";
import { checkTypes } from "../../../cli/firmware/app/type-check.js";
import { Project } from "../../../cli/firmware/project.js";
import { findToolchain } from "../../../cli/firmware/sdk.js";
import { compileDeclarations } from "../../../tools/package/declarations.js";
import { listSources } from "../../../tools/package/sources.cjs";
import { skipWithoutTools } from "../../support/firmware.js";
import { glowbus, newFolder, root } from "../command.js";

const START = `import { createHost } from "glowbus/host";
import { start } from "glowbus/main";
const { runner } = start(createHost());
`;

function folderWith(files) {
  const folder = newFolder();
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}

const typesOf = async (files) =>
  checkTypes(await findAppModules(join(folderWith(files), Object.keys(files)[0])));

/** Gives the folder as much of an installed package as a type checker reads. */
function installTypes(folder) {
  const installed = join(folder, "node_modules/glowbus");
  for (const [name, text] of compileDeclarations(root, listSources())) {
    const path = join(installed, "dist", name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  for (const path of ["package.json", "types", "hosts/xs/sdk.d.ts"]) {
    cpSync(join(root, path), join(installed, path), { recursive: true });
  }
  symlinkSync(join(root, "node_modules/@moddable"), join(folder, "node_modules/@moddable"));
}

test("a type error fails the build, and names its line", async () => {
  const cwd = folderWith({ "main.ts": `${START}runner.fps("fast");\n` });
  const { status, stderr } = await glowbus(["build", "pico", "--app", "main.ts"], "", { cwd });
  assert.equal(status, 1);
  assert.match(stderr, /^main\.ts:4: .*'string'.*'number'.*\n.*--no-type-check/);
  assert.ok(!existsSync(join(cwd, "build")));
});

test("an app that works is not refused for its style, or for what the published types lack", async () => {
  const { errors, warnings } = await typesOf({
    "main.ts": `${START}const twice = (value) => 2 * value;
import I2C from "embedded:io/i2c";
import { helper } from "./helper.js";
import type { Mode } from "./shapes.js";
const device = new I2C({ data: 4, clock: 5, hz: 100_000, address: 0x48, timeout: 5 });
device.writeRead(Uint8Array.of(0), 2);
device.close();
const mode: Mode = "day";
trace(mode, BUILD_NUMBER, [1, 2].toSorted().join(), helper(1, 2, 3));
function read(result: { ok: true; value: number } | { ok: false; why: string }): string {
  return result.ok ? "" : result.why;
}
`,
    "helper.js": "export const helper = () => unknownToTypeScript;",
    "shapes.d.ts": 'export type Mode = "day" | "night";',
    "globals.d.ts": "declare const BUILD_NUMBER: number;",
  });
  assert.deepEqual(errors, []);
  assert.equal(warnings.length, 1);
  assert.match(warnings[0].place, /main\.ts:4$/);
});

test("the build's own check knows the drivers' modules", async () => {
  const driver = readFileSync(join(root, "examples/driver/main.js"), "utf8");
  const { errors, warnings } = await typesOf({ "main.ts": `${driver}leds.setLevel("first", 0);\n` });
  assert.deepEqual([errors.length, warnings], [1, []]);
  assert.match(errors[0].message, /'string'.*'number'/);
});

test("a JavaScript app is not type-checked, but TypeScript that it imports is", async () => {
  const { errors } = await typesOf({
    "main.js": `${START}runner.fps("fast");\nimport "./typed.js";`,
    "typed.ts": "\nsetTimeout(() => {});",
  });
  assert.equal(errors.length, 1);
  assert.match(errors[0].place, /typed\.ts:2$/);
});

test("the manual's driver example and the example apps pass under the manual's tsconfig.json", () => {
  const read = (path) => readFileSync(join(root, path), "utf8");
  const [, config] = /```json\n(\{\s+"compilerOptions"[^`]*)```/.exec(read("docs/command.md"));
  const [, driver] = /```[jt]s\n(import PCA9956B[^`]*)```/.exec(read("docs/chips/README.md"));
  const folder = folderWith({
    "tsconfig.json": config,
    "manual.ts": driver,
    "driver.ts": read("examples/driver/main.js"),
    "runner.ts": read("examples/runner/main.ts"),
    "sensor.ts": read("examples/sensor/main.ts"),
    "wrong.ts": driver.replace("rextOhms: 1000", 'rextOhms: "1k"'),
  });
  installTypes(folder);
  const host = { ...typescript.sys, onUnRecoverableConfigFileDiagnostic: assert.fail };
  const parsed = typescript.getParsedCommandLineOfConfigFile(join(folder, "tsconfig.json"), {}, host);
  const program = typescript.createProgram(parsed.fileNames, parsed.options);
  const faults = parsed.fileNames
    .flatMap((path) => program.getSemanticDiagnostics(program.getSourceFile(path)))
    .map(
      ({ file, messageText }) => `${file.fileName}: ${typescript.flattenDiagnosticMessageText(messageText)}`,
    );
  assert.equal(faults.length, 1, faults.join("\n"));
  assert.match(faults[0], /wrong\.ts: .*'string'.*'number'/);
});

test(
  "an import that is not in the image fails the build at its line",
  { skip: skipWithoutTools("pico") },
  async (t) => {
    const folder = folderWith({
      "main.ts": `${START}import PWM from "embedded:io/pwm";
import Net from "net";
import { Socket } from "socket";
import "./other.js";
import "./other.ts";
export { createVirtualHost } from "glowbus/hosts/virtual/host";
export const used: [unknown, unknown, Socket?] = [PWM, Net];
import("wifi").catch(() => {});
`,
      "other.ts": 'import "timer";\nimport "embedded:peripheral/LED/PCA9956";',
    });
    const work = mkdtempSync(join(tmpdir(), "glowbus-imports-"));
    t.after(() => rmSync(work, { recursive: true }));
    const settings = { target: "pico", show: "", app: join(folder, "main.ts") };
    const project = await Project.plan(settings, findToolchain("pico"));
    const { messages } = await project.configure(work).catch((error) => error);
    assert.deepEqual(
      messages.map((message) =>
        /(\w+\.ts:\d+): "(.*)" is not in the image for pico/.exec(message).slice(1).join(" "),
      ),
      [
        "main.ts:5 net",
        "main.ts:8 ./other.ts",
        "main.ts:9 glowbus/hosts/virtual/host",
        "other.ts:2 embedded:peripheral/LED/PCA9956",
      ],
    );
  },
);
