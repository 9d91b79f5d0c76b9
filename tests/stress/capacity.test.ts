// What `glowbus check --board` says of a board's memory, beside the line that the board itself refuses.
import assert from "node:assert/strict";
import { test } from "node:test";
import { memoryErrors } from "../../cli/memory/boards.js";
import { linesOf, oversized, thingsBefore } from "../../tools/bench/capacity.js";
import { skipWithoutEmulator } from "../support/firmware.js";
import { emptyBoard } from "./board.js";

for (const [name, show] of Object.entries(oversized)) {
  test(`the line at which a Pico's memory ends is known within 10 %, for ${name}`, { skip: skipWithoutEmulator() }, async (t) => {
    const lines = linesOf(show);
    const refused = (await emptyBoard(show.start)).fill(lines.join("\n"));
    const estimated = memoryErrors(lines, ["pico"]).get("pico")!.line;
    t.diagnostic(`${thingsBefore(show, refused)} fit; line ${refused} is refused, and the estimate is ${estimated}`);
    assert.ok(Math.abs(estimated - refused) <= 0.1 * refused);
  });
}
