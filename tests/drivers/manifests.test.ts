import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import ts from "typescript";
import { partNames } from "../../drivers/parts.js";

/** The source files that a manifest and those it includes bring into a build. */
function filesOf(manifest: string): string[] {
  const { include = [], modules } = JSON.parse(readFileSync(manifest, "utf8"));
  const folder = dirname(manifest);
  const own = Object.values<string>(modules).flatMap((path) =>
    path.endsWith("*")
      ? readdirSync(join(folder, dirname(path))).map((name) => join(folder, dirname(path), name))
      : join(folder, `${path}.ts`),
  );
  const included = include
    .filter((path) => path.startsWith("."))
    .flatMap((path) => filesOf(join(folder, path)));
  return [...own.filter((path) => path.endsWith(".ts")), ...included];
}

for (const name of ["manifest", ...partNames.map((part) => `manifests/${part}`)]) {
  test(`drivers/${name}.json holds every module that its modules import`, () => {
    const files = filesOf(`drivers/${name}.json`);
    assert.ok(files.some((file) => file.startsWith("drivers/embedded/")));
    for (const file of files) {
      for (const { fileName } of ts.preProcessFile(readFileSync(file, "utf8")).importedFiles) {
        if (fileName === "timer") continue;
        const path = fileName.startsWith(".")
          ? join(dirname(file), fileName)
          : fileName.replace("glowbus/", "");
        assert.ok(files.includes(path.replace(/(\.js)?$/, ".ts")), `${file} imports ${fileName}`);
      }
    }
  });
}
