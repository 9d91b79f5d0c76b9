import assert from "node:assert/strict";
import { execFile, spawnSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { buildFirmware } from "../../../cli/firmware/build.js";
import { buildImage, skipWithoutEmulator, skipWithoutTools } from "../../support/firmware.js";
import { glowbus } from "../command.js";
import { EmulatedPico } from "../../../tools/emulator/pico/pico.js";
import { gives } from "../../support/tour.js";

const skip = skipWithoutEmulator();
const folder = mkdtempSync(join(tmpdir(), "glowbus $(build) "));
after(() => rmSync(folder, { recursive: true }));

const showOf = (channel) =>
  `bus wires i2c\nchip sign pca9956b bus=wires address=0x15 rext=1k current=20mA\nscene a\nset sign.${channel} on\nend\nplay a\n`;

function assertLights(image, channel, pins = {}) {
  const pico = new EmulatedPico({
    image,
    wiring: {
      buses: [{ name: "wires", kind: "i2c", hz: 400_000, ...pins }],
      chips: [{ name: "sign", part: "pca9956b", bus: "wires", address: 0x15, rextOhms: 1000 }],
    },
  });
  assert.doesNotThrow(() => pico.runUntil(() => gives(pico.board, `sign.${channel}`, 20), 1000));
}

/** Node's arguments for a build in a process of its own. */
function buildArguments(root, options) {
  const module = pathToFileURL(resolve(root, "cli/firmware/build.ts"));
  const code = `import(${JSON.stringify(module)}).then((m) => m.buildFirmware(${JSON.stringify(options)}))
    .catch((error) => { console.error(error.message); process.exit(1); })`;
  return ["--import=tsx", "--eval", code];
}

test("a missing SDK is one message that says what to install", () => {
  const env = { ...process.env, MODDABLE: join(folder, "nowhere") };
  const values = buildArguments(".", { target: "pico", show: "", outDirectory: join(folder, "none") });
  const { status, stderr } = spawnSync(process.execPath, values, { env, encoding: "utf8" });
  assert.equal(status, 1);
  assert.match(stderr, /^Moddable SDK not found: install it .*https:.*MODDABLE is set to .*nowhere.*\n$/);
});

test("a missing toolchain is one message that says what to install", { skip }, () => {
  for (const [target, variable, message] of [
    ["pico", "PICO_GCC_ROOT", /^Arm compiler not found: install gcc-arm-none-eabi.*\n$/],
    ["esp32", "IDF_PATH", /^ESP-IDF not found: install it .*esp32\.md.*\n$/],
  ]) {
    const values = buildArguments(".", { target, show: "", outDirectory: join(folder, "none") });
    const env = { ...process.env, [variable]: folder };
    assert.match(spawnSync(process.execPath, values, { env, encoding: "utf8" }).stderr, message);
  }
});

test(
  "two builds at once, from an installed package in an awkward path, each get their own show",
  { skip },
  async () => {
    const root = join(folder, "node_modules", "glowbus");
    for (const name of [
      "package.json",
      "manifest.json",
      "main.ts",
      "drivers",
      "runner",
      "console",
      "system",
      "hosts",
      "views",
      "cli",
      "shows",
    ]) {
      cpSync(name, join(root, name), { recursive: true });
    }
    for (const name of ["typescript", "proper-lockfile", "picocolors"]) {
      symlinkSync(resolve("node_modules", name), join(folder, "node_modules", name));
    }
    const before = readdirSync(root, { recursive: true });
    await Promise.all(
      [1, 2].map(async (channel) => {
        // The folder's name is new each time, so that neither image is in the cache.
        const show = `# ${folder}\n${showOf(channel)}`;
        const outDirectory = join(folder, `out ${channel}`);
        await promisify(execFile)(
          process.execPath,
          buildArguments(root, { target: "pico", show, outDirectory }),
        );
        assertLights(readFileSync(join(outDirectory, "glowbus.uf2")), channel);
      }),
    );
    assert.deepEqual(readdirSync(root, { recursive: true }), before);
  },
);

test("the pins setting moves a bus, and the same build again compiles nothing", { skip }, async () => {
  const settings = { show: showOf(3), pins: { i2c: { data: 26, clock: 27 } } };
  assertLights(await buildImage(settings), 3, settings.pins.i2c);
  await buildImage({ ...settings, onProgress: assert.fail });
});

test(
  "an app is built with the modules that it imports, and its faults name their place",
  { skip },
  async () => {
    const app = join(folder, "my app", "main.ts");
    mkdirSync(join(folder, "my app"));
    writeFileSync(
      app,
      `import { createHost } from "glowbus/host"; import { start } from "glowbus/main"; import { show } from "./show.js";
     export default () => start(createHost(), { show });`,
    );
    const build = () => buildFirmware({ target: "pico", show: "", app, outDirectory: folder });
    await assert.rejects(build, /needs .*show\.js/);
    writeFileSync(join(folder, "my app", "show.ts"), "\nexport const show = ;");
    await assert.rejects(build, /show\.ts:2: /);
    writeFileSync(
      join(folder, "my app", "show.ts"),
      `export const show: string = ${JSON.stringify(showOf(4))};`,
    );
    assertLights(readFileSync((await build()).imagePath), 4);
  },
);

/** Stands in for the SDK's makefile, which copies whichever image the ESP-IDF has, and ignores its failure. */
const ESP32_MAKE = `#!/bin/sh
tmp=$(dirname "$2"); built="$tmp/xsProj-esp32/build"; bin=$(echo "$tmp" | sed 's|\\(.*\\)/tmp/|\\1/bin/|')
mkdir -p "$built" "$bin"
if [ "$OUTCOME" != nothing ]; then
  for name in xs_esp32 bootloader partition-table; do echo "$OUTCOME" > "$built/$name.bin"; done
fi
if [ "$OUTCOME" = oversized ]; then echo "app partition is too small"; echo "ninja failed with exit code 1"; fi
cp "$built"/*.bin "$bin"
`;

test(
  "an ESP32 build that fails gives no image, and one that works gives a hint that can be pasted",
  { skip: skipWithoutTools() },
  async (t) => {
    const home = mkdtempSync(join(tmpdir(), "glowbus-idf-"));
    t.after(() => rmSync(home, { recursive: true }));
    mkdirSync(join(home, "tools"));
    for (const name of ["tools/idf.py", "xtensa-esp32-elf-gcc"]) writeFileSync(join(home, name), "");
    writeFileSync(join(home, "make"), ESP32_MAKE, { mode: 0o755 });
    const settings = { IDF_PATH: home, GLOWBUS_CACHE: home, PATH: `${home}${delimiter}${process.env.PATH}` };
    const image = join(home, "my folder", "glowbus.bin");
    // Each baud rate makes another image, so none comes from the cache.
    const build = (OUTCOME, baud) =>
      glowbus(["build", "esp32", "--out", "my folder", "--baud", baud], "", {
        cwd: home,
        env: { ...settings, OUTCOME },
      });

    const { stderr } = await build("first", "9600");
    assert.ok(stderr.endsWith(`glowbus flash esp32 --image '${image}'\n`), stderr);
    assert.match((await build("nothing", "19200")).stderr, /error: the SDK made no xs_esp32\.bin/);
    assert.match((await build("oversized", "38400")).stderr, /error: make failed:\n.*too small/);
    assert.equal(readFileSync(image, "utf8"), "first\n");
  },
);
