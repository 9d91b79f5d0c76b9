// The compiled package, as plain Node imports it by name.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { before, test } from "node:test";
import { glowbus, root } from "../cli/command.js";

const plainNode = (...values: string[]) =>
  execFileSync(process.execPath, values, {
    cwd: root,
    encoding: "utf8",
    env: { ...process.env, NODE_OPTIONS: "" },
  });

// Starting the command brings dist/ up to date.
before(() => glowbus(["--version"]));

test("all that the manual of release 0.1.0 names still works", () => {
  assert.equal(plainNode("tests/package/released-manual.js"), "ok\n");
});

test("each module that has moved is still found at its old path, with its old names", () => {
  const moved = JSON.parse(readFileSync(join(root, "tools/package/moved-modules.json"), "utf8"));
  const script = `
    import { DesktopHost } from "glowbus/hosts/desktop/host";
    import { StreamPort } from "glowbus/hosts/desktop/ports/stream-port.js";
    import { FileStorage } from "glowbus/hosts/desktop/storage";
    ${Object.keys(moved)
      .map((path) => `import "glowbus/${path}";`)
      .join("\n")}
    console.log(new DesktopHost(new StreamPort(false), "unused").storage instanceof FileStorage);`;
  assert.equal(plainNode("--input-type=module", "--eval", script), "true\n");
});
