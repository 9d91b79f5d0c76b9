import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { BOARDS } from "../../../cli/boards/list.js";
import { buildInMemory } from "../../../cli/firmware/in-memory.js";
import { skipWithoutTools } from "../../support/firmware.js";
import { tour } from "../../support/tour.js";

// The same settings as in emulated.test.ts, so that one build serves both.
const effects = fileURLToPath(new URL("crashing-effects.ts", import.meta.url));

/** The `chip_id` of an image's header, from the ESP-IDF's esp_app_format.h. */
const CHIP_IDS = { esp32: 0, esp32s3: 9, esp32c3: 5 };
const PARTITION_ENTRY_BYTES = 32;

function findPartition(table, label) {
  for (let at = 0; table.readUInt16LE(at) === 0x50aa; at += PARTITION_ENTRY_BYTES) {
    if (table.toString("latin1", at + 12, at + 28).split("\0")[0] !== label) continue;
    return { offset: table.readUInt32LE(at + 4), size: table.readUInt32LE(at + 8) };
  }
}

for (const [target, chipId] of Object.entries(CHIP_IDS)) {
  const skip = skipWithoutTools(target);
  test(
    `the ${target} image links for its chip, and has its store where it has always been`,
    { skip },
    async () => {
      const { image, files } = await buildInMemory({ target, show: tour, effects });
      for (const binary of [image, files["glowbus-bootloader.bin"]]) {
        assert.deepEqual([binary[0], binary.readUInt16LE(12)], [0xe9, chipId]);
      }
      const table = files["glowbus-partitions.bin"];
      assert.deepEqual(findPartition(table, "storage"), { offset: 0x3f0000, size: 0x10000 });
      assert.deepEqual(findPartition(table, "clips"), { offset: 0x2f0000, size: 0x100000 });
      const app = findPartition(table, "factory");
      assert.equal(app.offset, BOARDS[target].flashing.imageOffset);
      assert.ok(image.length <= app.size);
    },
  );
}
