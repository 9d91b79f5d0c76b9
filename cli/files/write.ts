/** Writes a show file for the user. */
import { writeFileSync } from "node:fs";
import { hasCode, reasonOf } from "../messages.js";

/** Writes to standard output when `path` is "-". Replaces a file only if `force` is set. */
export function writeText(path: string, lines: readonly string[], force = false): void {
  const text = lines.map((line) => `${line}\n`).join("");
  if (path === "-") {
    process.stdout.write(text);
    return;
  }
  try {
    writeFileSync(path, text, { flag: force ? "w" : "wx" });
  } catch (error) {
    if (hasCode(error, "EEXIST"))
      throw new Error(`${path} exists. Name another file, or replace it with --force`);
    throw new Error(`cannot write ${path}: ${reasonOf(error)}`);
  }
}
