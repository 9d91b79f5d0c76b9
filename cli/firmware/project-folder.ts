/** Lays sources out for the SDK, as JavaScript and at paths that make can handle. */
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { digest } from "./digest.js";
import { stripTypes } from "./strip-types.js";

/** Makes `folder` hold just these files. Those that are already right keep their times, so make skips them. */
export async function writeProjectFolder(
  files: ReadonlyMap<string, string | Uint8Array>,
  folder: string,
): Promise<void> {
  const wanted = new Set<string>();
  for (const [name, content] of files) {
    const path = join(folder, name.replace(/\.ts$/, ".js"));
    wanted.add(path);
    const present = existsSync(path) ? readFileSync(path) : undefined;
    const output = name.endsWith(".ts") ? await compile(name, String(content), present?.toString()) : content;
    if (present?.equals(Buffer.from(output))) continue;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, output);
  }
  for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
    const path = join(folder, name);
    if (!wanted.has(path) && statSync(path).isFile()) rmSync(path);
  }
}

/** Reuses `present` if it was made from this very text. */
async function compile(name: string, text: string, present: string | undefined): Promise<string> {
  const stamp = `// source ${digest(text)}\n`;
  return present?.endsWith(stamp) ? present : (await stripTypes(name, text)) + stamp;
}
