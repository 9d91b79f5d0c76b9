import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, test } from "node:test";
import { BOARD_NAMES } from "../../../cli/boards/list.js";
import { flashFirmware } from "../../../cli/firmware/flash.js";
import { shellQuote } from "../../../cli/firmware/shell-quote.js";
import { newFolder } from "../command.js";

/** From the data sheets' chapters on the boot ROM, and the Pico SDK's uf2.h. */
const RP2040 = { label: "RPI-RP2", families: [0xe48bff56] };
/** picotool puts a block of the "absolute" family first. */
const RP2350 = { label: "RP2350", families: [0xe48bff57, 0xe48bff59] };
const PICOS = { pico: RP2040, picow: RP2040, pico2: RP2350, pico2w: RP2350 };
/** From the ESP-IDF's CONFIG_BOOTLOADER_OFFSET_IN_FLASH. */
const BOOT_LOADER_OFFSETS = { esp32: "0x1000", esp32s3: "0x0", esp32c3: "0x0" };

let folder;

/** The only tools that a test can reach are its stand-ins. */
beforeEach(() => {
  folder = newFolder();
  Object.assign(process.env, { PATH: folder, UF2CONV: join(folder, "picotool"), IDF_PATH: folder });
});

/** Installs a tool that records its arguments, and returns a function that gives them. */
function standIn(name, ending = "") {
  const path = join(folder, name);
  writeFileSync(path, `#!/bin/sh\nprintf '%s\\n' "$@" > "$0.arguments"\n${ending}\n`, { mode: 0o755 });
  return () => readFileSync(`${path}.arguments`, "utf8").trimEnd().split("\n");
}

function uf2For({ families }) {
  const blocks = families.map((family) => {
    const block = Buffer.alloc(512);
    block.write("UF2\n");
    block.writeUInt32LE(0x2000, 8);
    block.writeUInt32LE(family, 28);
    return block;
  });
  const path = join(newFolder(), "image.uf2");
  writeFileSync(path, Buffer.concat(blocks));
  return path;
}

function mount({ label }, name = label) {
  const drive = join(folder, name);
  mkdirSync(drive);
  writeFileSync(
    join(drive, "INFO_UF2.TXT"),
    `UF2 Bootloader v1.0\nModel: Raspberry Pi\nBoard-ID: ${label}\n`,
  );
  return drive;
}

const flash = (target, imagePath, more) =>
  flashFirmware({ target, imagePath, mountFolders: [folder], ...more });

test("every board is flashed by some test here", () => {
  assert.deepEqual(
    BOARD_NAMES.filter((name) => !(name in PICOS || name in BOOT_LOADER_OFFSETS)),
    [],
  );
});

for (const [target, chip] of Object.entries(PICOS).filter(([name]) => BOARD_NAMES.includes(name))) {
  test(`${target}: the image goes to the drive of its chip, and never to the other's`, async () => {
    const otherChip = chip === RP2040 ? RP2350 : RP2040;
    const [own, other, image] = [mount(chip), mount(otherChip), uf2For(chip)];
    await assert.rejects(flash(target, uf2For(otherChip)), /built for another chip/);
    await assert.rejects(flash(target, image, { drive: other }), /is not the drive of a Pico.*its board is/);
    assert.deepEqual(readdirSync(own), ["INFO_UF2.TXT"]);
    await flash(target, image);
    assert.deepEqual(readFileSync(join(own, "glowbus.uf2")), readFileSync(image));
    assert.deepEqual(readdirSync(other), ["INFO_UF2.TXT"]);
  });
}

test("nothing is written without an image, a Pico's drive, or a way to tell two Picos apart", async () => {
  const [image, plain, text] = [uf2For(RP2040), newFolder(), join(folder, "text.uf2")];
  await assert.rejects(flash("pico", text), /no image/);
  writeFileSync(text, "play cycle");
  await assert.rejects(flash("pico", text), /not a UF2/);
  await assert.rejects(flash("pico", image, { drive: plain }), /not the drive of a Pico.*BOOTSEL/);
  const drives = [mount(RP2040), mount(RP2040, "RPI-RP21")];
  await assert.rejects(flash("pico", image), /more than one Pico/);
  assert.deepEqual(
    [plain, ...drives].flatMap((each) => readdirSync(each)),
    ["INFO_UF2.TXT", "INFO_UF2.TXT"],
  );
});

test("with no drive mounted, picotool loads the image", async () => {
  const image = uf2For(RP2040);
  await assert.rejects(flash("pico", image), /no RPI-RP2 drive, and no picotool/);
  const received = standIn("picotool");
  await flash("pico", image);
  assert.deepEqual(received(), ["load", "-x", image, "-f"]);
  standIn("picotool", "echo No accessible devices; exit 1");
  await assert.rejects(flash("pico", image), /No accessible devices\n.*BOOTSEL/);
});

function esp32Files() {
  const paths = ["-bootloader", "-partitions", ""].map((part) => join(folder, `glowbus${part}.bin`));
  for (const path of paths) writeFileSync(path, "");
  return paths;
}

for (const [target, offset] of Object.entries(BOOT_LOADER_OFFSETS).filter(([name]) =>
  BOARD_NAMES.includes(name),
)) {
  test(`${target}: esptool gets the chip, the port and the three offsets`, async () => {
    const [bootLoader, partitions, image] = esp32Files();
    const [received, port] = [standIn("esptool"), join(folder, "a port")];
    await flash(target, image, { port });
    assert.deepEqual(received(), [
      ...[`--chip=${target}`, "--baud=460800", `--port=${port}`, "write-flash"],
      ...[offset, bootLoader, "0x8000", partitions, "0x10000", image],
    ]);
  });
}

test("an ESP32 needs the files beside its image, and esptool as a program or in the ESP-IDF's Python", async () => {
  const image = join(folder, "glowbus.bin");
  writeFileSync(image, "");
  await assert.rejects(flash("esp32", image), /glowbus-bootloader\.bin must lie beside/);
  esp32Files();
  await assert.rejects(flash("esp32", image), /esptool not found/);
  mkdirSync(join(folder, "tools"));
  writeFileSync(join(folder, "tools/idf.py"), "");
  const received = standIn("python", "echo Wrong chip; exit 2");
  await assert.rejects(flash("esp32", image), /Wrong chip/);
  assert.deepEqual(received().slice(0, 3), ["-m", "esptool", "--chip=esp32"]);
});

test("a shell reads a quoted path back as it was", () => {
  for (const path of ["/plain/a.uf2", "/my folder/a", "/it's", '/$HOME/"a"/\\/*;&!~#', "/é"]) {
    assert.equal(
      execFileSync("/bin/sh", ["-c", `printf %s ${shellQuote(path)}`], { encoding: "utf8" }),
      path,
    );
  }
});
