/** Writes a show file for the user. */
import { existsSync, writeFileSync } from "node:fs";
import { hasCode, reasonOf } from "../messages.js";

const existsError = (path: string): Error =>
  new Error(`${path} exists. Name another file, or replace it with --force`);

/** Throws as `writeText` would if the file exists, ahead of long work. */
export function checkNotReplacing(path: string, force = false): void {
  if (!force && path !== "-" && existsSync(path)) throw existsError(path);
}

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
    if (hasCode(error, "EEXIST")) throw existsError(path);
    throw new Error(`cannot write ${path}: ${reasonOf(error)}`);
  }
}
