import assert from "node:assert/strict";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { Project } from "../../../cli/firmware/project.js";
import { findToolchain } from "../../../cli/firmware/sdk.js";
import { skipWithoutTools } from "../../support/firmware.js";
import { tour } from "../../support/tour.js";

const skip = skipWithoutTools();

test("for an ESP32 the manifest resolves, and every module compiles and preloads", { skip }, async (t) => {
  const folder = mkdtempSync(join(tmpdir(), "glowbus-esp32-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const toolchain = findToolchain();
  // Up to the link, the makefile only needs to be told that there is an ESP-IDF.
  toolchain.environment.IDF_PATH = folder;
  const project = await Project.plan({ target: "esp32", show: tour }, toolchain);
  await project.configure(folder);
  const output = project.outputFolder(folder, "tmp");
  const sdkconfig = join(output, "xsProj-esp32/build/config/sdkconfig.h");
  await project.make(folder, ["IDF_VERSION=none", `--old-file=${sdkconfig}`, join(output, "mc.xs.c")]);

  const sources = ["drivers", "runner", "console", "system", "hosts/xs", "hosts/esp32"].flatMap((top) =>
    readdirSync(top, { recursive: true }).map((path) => `${top}/${path}`),
  );
  // These have other names: "glowbus/host", and "embedded:peripheral/…".
  const mirrored = sources.filter(
    (path) => /(?<!\.d)\.ts$/.test(path) && !/esp32\/host|drivers\/embedded\//.test(path),
  );
  const compiled = (path) => existsSync(join(output, "modules/glowbus", path.replace(/ts$/, "xsb")));
  assert.deepEqual(
    ["main.ts", "host.ts", ...mirrored].filter((path) => !compiled(path)),
    [],
    "not in manifest.json",
  );

  const makefile = readFileSync(join(output, "makefile"), "utf8");
  const inC = sources
    .filter((path) => path.endsWith(".c") && makefile.includes(path))
    .map((path) => readFileSync(path, "utf8"))
    .join();
  const called = new Set(readFileSync(join(output, "mc.xs.c"), "utf8").match(/\bglowbus_\w+/g));
  assert.ok(called.has("glowbus_serial_read"));
  assert.deepEqual(
    [...called].filter((name) => !inC.includes(`void ${name}(`)),
    [],
    "no C function",
  );
});
