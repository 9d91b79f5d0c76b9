import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { describe, test } from "node:test";
import { gunzipSync } from "node:zlib";
import { BOARDS } from "../../../cli/boards/list.js";
import { buildInMemory } from "../../../cli/firmware/in-memory.js";
import { PICOS } from "../../../hosts/pico/boards.js";
import { EmulatedPico } from "../../../tools/emulator/pico/pico.js";
import { buildImage, skipWithoutTools } from "../../support/firmware.js";
import { assertNoViolations, gives, scenes, tour, tourWiring } from "../../support/tour.js";
import { skipWithoutEmulatorOf } from "./support.js";

const FLASH_BASE = 0x10000000;
/** Where the first release keeps its littlefs store. */
const STORE_OFFSET = 0x1b8000;

for (const board of Object.keys(PICOS)) {
  describe(`the ${board} image`, () => {
    test(
      "it links, is for its boot ROM, and ends before the store",
      { skip: skipWithoutTools(board) },
      async () => {
        const { image, files } = await buildInMemory({ target: board, show: tour });
        const lastBlock = image.subarray(-512);
        assert.equal(lastBlock.readUInt32LE(28), BOARDS[board].flashing.familyId);
        assert.ok(lastBlock.readUInt32LE(12) < FLASH_BASE + STORE_OFFSET);
        // Only the RP2040 lacks an instruction that divides. Its divider is behind this symbol, and libgcc's is not.
        assert.equal(
          files["glowbus.elf"].includes("\0__wrap___aeabi_idiv\0"),
          PICOS[board].chip === "rp2040",
        );
      },
    );

    const skip = skipWithoutEmulatorOf(board);
    test(
      "it lights up with no terminal open, answers one, and starts with what it saved",
      { skip },
      async (t) => {
        const pico = new EmulatedPico({
          image: await buildImage({ target: board, show: tour }),
          wiring: tourWiring,
        });
        pico.usb.setOpen(false);
        const firstLightMs = pico.runUntil(() => pico.board.chip("sign").currentMicroamps(0) > 0);
        pico.usb.setOpen(true);
        pico.command("play dawn");
        pico.runUntil(() => scenes.dawn(pico.board));
        assert.match(pico.command("version").join(), new RegExp(`glowbus .* ${board},ok$`));
        const { freeBytes } = JSON.parse(pico.command("status format=json").at(-2)!);
        t.diagnostic(`first light after ${firstLightMs.toFixed(0)} ms; ${freeBytes} bytes free`);

        for (const line of ["scene one", "set far.3 on", "end", "play one", "save"])
          assert.equal(pico.command(line).at(-1), "ok", line);
        pico.powerCycle();
        pico.runUntil(() => gives(pico.board, "far.3", 15));
        assertNoViolations(pico.board);
        assert.deepEqual(pico.endings, []);
      },
    );
  });
}

test(
  "a show that the first release saved outlives flashing",
  { skip: skipWithoutEmulatorOf("pico") },
  async () => {
    // The store of an emulated Pico that ran release 1 with the tour, after the lines `scene kept`,
    // `set far.7 on`, `end`, `play kept` and `save`.
    const store = gunzipSync(readFileSync(new URL("fixtures/first-release-store.gz", import.meta.url)));
    const flashBytes = Buffer.concat([Buffer.alloc(STORE_OFFSET, 0xff), store]);
    const pico = new EmulatedPico({
      image: await buildImage({ show: tour }),
      wiring: tourWiring,
      flashBytes,
    });
    pico.runUntil(() => gives(pico.board, "far.7", 15));
    assert.match(pico.command("dump").join("\n"), /^scene night$[^]*^scene kept$[^]*^play kept$/m);
  },
);
