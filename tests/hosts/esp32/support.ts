/** What the tests in QEMU share. */
import assert from "node:assert/strict";
import { fileURLToPath } from "node:url";
import { buildInMemory } from "../../../cli/firmware/in-memory.js";

/** It has no show, so that one build serves every test that types its own. The app's traffic keeps time known. */
export function buildSensorsApp(target) {
  return buildInMemory({ target, show: "", app: fileURLToPath(new URL("sensors-app.ts", import.meta.url)) });
}

/** Types each line, and demands its `ok`. */
export async function obey(esp, ...lines) {
  for (const line of lines) assert.equal((await esp.command(line)).at(-1), "ok", line);
}
