// What `glowbus check --board` says of a board's memory, beside the line that the board itself refuses. The Pico is
// filled in every way, and the other boards in one. GLOWBUS_CAPACITY=all fills each in every way, for the manual.
import assert from "node:assert/strict";
import { test } from "node:test";
import { buildInMemory } from "../../cli/firmware/in-memory.js";
import { memoryErrors } from "../../cli/memory/boards.js";
import { linesOf, oversized, thingsBefore } from "../../tools/bench/capacity.js";
import { EmulatedEsp32 } from "../../tools/emulator/esp32/esp32.js";
import { wiringOf } from "../../tools/emulator/wiring.js";
import { skipWithoutEmulatorOf } from "../hosts/pico/support.js";
import { skipWithoutQemu } from "../support/firmware.js";
import { emptyBoard, isOutOfMemory } from "./board.js";

async function fillPico(target, rig: string, lines: string[]) {
  return (await emptyBoard(rig, target)).fill(lines.join("\n"));
}

async function fillEsp32(target, rig: string, lines: string[]) {
  const esp = new EmulatedEsp32({
    target,
    build: await buildInMemory({ target, show: "" }),
    wiring: wiringOf(rig),
  });
  try {
    await esp.runUntil(() => esp.screen.endsWith("> "));
    await esp.command("console plain");
    for (const [index, line] of lines.entries()) {
      const closing = (await esp.command(line)).findLast((text) => !text.startsWith("event: "))!;
      if (isOutOfMemory(closing)) return index + 1;
      assert.equal(closing, "ok", line);
    }
    return assert.fail("the board took it all");
  } finally {
    await esp.powerOff();
  }
}

const BOARDS = {
  pico: { fill: fillPico, skip: skipWithoutEmulatorOf },
  pico2: { fill: fillPico, skip: skipWithoutEmulatorOf },
  esp32: { fill: fillEsp32, skip: skipWithoutQemu },
  esp32c3: { fill: fillEsp32, skip: skipWithoutQemu },
};

for (const [board, { fill, skip }] of Object.entries(BOARDS)) {
  for (const [name, show] of Object.entries(oversized)) {
    if (board !== "pico" && name !== "wallScenes" && process.env.GLOWBUS_CAPACITY !== "all") continue;
    test(
      `the line at which the ${board}'s memory ends is known within 10 %, for ${name}`,
      { skip: skip(board) },
      async (t) => {
        const lines = linesOf(show);
        const refused = await fill(board, show.start, lines);
        const estimated = memoryErrors(lines, [board]).get(board)!.line;
        const outcome = `${thingsBefore(show, refused)} fit; line ${refused} is refused, and the estimate is ${estimated}`;
        t.diagnostic(outcome);
        assert.ok(Math.abs(estimated - refused) <= 0.1 * refused, outcome);
      },
    );
  }
}
