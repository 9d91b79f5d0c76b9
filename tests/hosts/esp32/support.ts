/** What the tests in QEMU share. */
import assert from "node:assert/strict";

/** Types each line, and demands its `ok`. */
export async function obey(esp, ...lines) {
  for (const line of lines) assert.equal((await esp.command(line)).at(-1), "ok", line);
}
