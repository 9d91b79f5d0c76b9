/** Lays sources out for the SDK, as JavaScript and at paths that make can handle. */
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { FileError } from "../messages.js";
import type { Files } from "./sources.js";

/** A short digest of anything that JSON can hold. */
export function digest(value: unknown): string {
  return createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 20);
}

/** Makes `folder` hold just these files. Those that are already right keep their times, so make skips them. */
export async function stage(files: Files, folder: string): Promise<void> {
  const wanted = new Set<string>();
  for (const [name, text] of files) {
    const path = join(folder, name.replace(/\.ts$/, ".js"));
    wanted.add(path);
    const present = existsSync(path) ? readFileSync(path, "utf8") : undefined;
    const staged = name.endsWith(".ts") ? await compile(name, text, present) : text;
    if (staged === present) continue;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, staged);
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

/** Turns TypeScript into JavaScript. It throws for bad syntax, and does not check the types. */
export async function stripTypes(name: string, text: string): Promise<string> {
  const { default: typescript } = await import("typescript");
  const { outputText, diagnostics = [] } = typescript.transpileModule(text, {
    fileName: name,
    reportDiagnostics: true,
    compilerOptions: { target: typescript.ScriptTarget.ES2022, module: typescript.ModuleKind.ESNext },
  });
  const faults = diagnostics.map(({ file, start = 0, messageText }) => {
    const line = (file?.getLineAndCharacterOfPosition(start).line ?? 0) + 1;
    return `${name}:${line}: ${typescript.flattenDiagnosticMessageText(messageText, " ")}`;
  });
  if (faults.length > 0) throw new FileError(faults);
  return outputText;
}
