/** `glowbus build` strips the types itself. Plain mcconfig runs tsc on each file, with the SDK's own typings. */
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { test } from "node:test";
import typescript from "typescript";
import { TARGETS } from "../../../cli/boards/list.js";
import { runTool } from "../../../cli/firmware/run.js";
import { findToolchain, isSafeForMake } from "../../../cli/firmware/sdk.js";
import { skipWithoutTools } from "../../support/firmware.js";
import { skipLoudly } from "../command.js";

const example = resolve("examples/runner");
const skip =
  skipWithoutTools() ||
  skipLoudly(!isSafeForMake(example) && `the SDK's makefiles cannot use the path ${example}`);

for (const target of ["pico", "esp32", "mcsim"]) {
  test(`for ${target}, the firmware passes the type check of a plain mcconfig build`, { skip }, async (t) => {
    const out = mkdtempSync(join(tmpdir(), "glowbus-mcconfig-"));
    t.after(() => rmSync(out, { recursive: true }));
    const { sdkPlatform, sdkFolder } = TARGETS[target];
    // To write a makefile, mcconfig only needs to be told that there is an ESP-IDF.
    const env = { ...findToolchain().environment, IDF_PATH: out };
    await runTool("mcconfig", ["-p", sdkPlatform, "-t", "build", "-o", out], { cwd: example, env });

    const built = join(out, "tmp", sdkFolder, "runner");
    const sources = [...readFileSync(join(built, "makefile"), "utf8").matchAll(/\.js : (\S+\.ts) /g)].map(
      ([, path]) => path,
    );
    assert.ok(sources.includes(resolve("main.ts")));
    const host = { ...typescript.sys, onUnRecoverableConfigFileDiagnostic: assert.fail };
    const { options } = typescript.getParsedCommandLineOfConfigFile(
      join(built, "modules/main-tsconfig.json"),
      {},
      host,
    );
    const program = typescript.createProgram(sources, { ...options, noEmit: true });
    const faults = typescript.getPreEmitDiagnostics(program);
    assert.equal(typescript.formatDiagnostics(faults, typescript.createCompilerHost(options)), "");
  });
}
