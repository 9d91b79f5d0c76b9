/** Lays sources out for the SDK, as JavaScript and at paths that make can handle. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { digest } from "./digest.js";
import { exportedNumbers, shortenNames } from "./shorten-names.js";
import { stripTypes } from "./strip-types.js";

const isFirmware = (name: string): boolean => name.startsWith("glowbus/") && name.endsWith(".ts");

/**
 * Makes `folder` hold just these files. Those that are already right keep their times, so make skips them.
 * Where flash is short, the firmware's own modules get short names; an app's stay as they are.
 */
export async function writeProjectFolder(
  files: ReadonlyMap<string, string | Uint8Array>,
  folder: string,
  isShortOfFlash = false,
): Promise<void> {
  const sources = [...files].filter(([name]) => isFirmware(name)).map(([, content]) => String(content));
  const numbers = isShortOfFlash ? exportedNumbers(sources) : undefined;
  const wanted = new Set<string>();
  for (const [name, content] of files) {
    const path = join(folder, name.replace(/\.ts$/, ".js"));
    wanted.add(path);
    const present = existsSync(path) ? readFileSync(path) : undefined;
    const output = name.endsWith(".ts")
      ? await compile(name, String(content), present?.toString(), isFirmware(name) ? numbers : undefined)
      : content;
    if (present?.equals(Buffer.from(output))) continue;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, output);
  }
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    const path = join(folder, name);
    if (!wanted.has(path) && statSync(path).isFile()) rmSync(path);
  }
}

/** Reuses `present` if it was made from this very text. With `numbers`, which it then depends on too, it shortens names. */
async function compile(
  name: string,
  text: string,
  present: string | undefined,
  numbers: ReadonlyMap<string, string> | undefined,
): Promise<string> {
  const used = numbers && [...numbers].filter(([constant]) => text.includes(constant));
  const stamp = `// source ${digest(used ? [text, used] : text)}\n`;
  if (present?.endsWith(stamp)) return present;
  // Compiling all the modules takes seconds, and the lock on the folder lapses unless its timer gets a turn.
  await nextTurn();
  const script = await stripTypes(name, text);
  return (numbers ? await shortenNames(script, numbers) : script) + stamp;
}
