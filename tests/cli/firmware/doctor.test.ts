import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { TARGET_NAMES } from "../../../cli/boards/list.js";
import { diagnose } from "../../../cli/firmware/sdk.js";
import { newFolder } from "../command.js";

/** Makes a home folder with these empty files, and has it be all that can be found. */
function homeWith(...paths) {
  const home = newFolder();
  for (const path of paths) {
    mkdirSync(dirname(join(home, path)), { recursive: true });
    writeFileSync(join(home, path), "");
  }
  for (const { variable } of diagnose(["pico"])) if (variable) process.env[variable] = "";

  Object.assign(process.env, { HOME: home, IDF_PATH: "", PATH: join(home, "bin") });
  return home;
}

const pathOf = (name) => diagnose().find((finding) => finding.name === name).path;
const missingFor = (target) =>
  diagnose()
    .filter(({ path, targets }) => !path && targets.includes(target))
    .map(({ name }) => name);

test("pioasm is found where xs-dev puts it, and the ESP-IDF where the SDK's guide does", () => {
  const home = homeWith(
    ".local/share/pico/pico-examples/README.md",
    ".local/share/pico/pioasm/pioasm",
    "esp32/esp-idf-v6.0/tools/idf.py",
    "esp32/esp-idf/tools/idf.py",
  );
  assert.equal(pathOf("pioasm"), join(home, ".local/share/pico/pioasm/pioasm"));
  assert.equal(pathOf("ESP-IDF"), join(home, "esp32/esp-idf-v6.0"));
});

test("each target needs the compiler of its own processor", () => {
  const compilers = {
    "arm-none-eabi-gcc": ["pico", "picow", "pico2", "pico2w"],
    "xtensa-esp32-elf-gcc": ["esp32"],
    "xtensa-esp32s3-elf-gcc": ["esp32s3"],
    "riscv32-esp-elf-gcc": ["esp32c3"],
  };
  for (const [compiler, targets] of Object.entries(compilers)) {
    homeWith(`bin/${compiler}`);
    assert.deepEqual(
      TARGET_NAMES.filter((target) => !missingFor(target).some((name) => name.endsWith("compiler"))),
      TARGET_NAMES.filter((target) => target === "mcsim" || targets.includes(target)),
    );
  }
});

test("a compiler that is not on PATH is looked for where the ESP-IDF's export.sh puts it", () => {
  const home = homeWith("esp32/esp-idf/tools/idf.py", "exported/xtensa-esp32-elf-gcc");
  writeFileSync(join(home, "esp32/esp-idf/export.sh"), 'echo Done!\nexport PATH="$HOME/exported:$PATH"\n');
  assert.equal(pathOf("ESP32 compiler"), join(home, "exported/xtensa-esp32-elf-gcc"));
});
