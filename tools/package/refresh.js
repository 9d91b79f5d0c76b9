// Keeps a clone's dist/ in step with its source. The command runs this at each start, so it loads little.
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

// Importing node:fs would load all of its lazy parts.
const { existsSync, readdirSync, readFileSync, statSync } = createRequire(import.meta.url)("node:fs");

const root = fileURLToPath(new URL("../../", import.meta.url));
const SOURCE_FOLDERS = ["cli", "console", "drivers", "hosts", "runner", "system", "views"];
const STAMP_FILE = ".sources";

/** Paths from the root, with "/" between folders. */
function listFiles(folder) {
  return readdirSync(root + folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? listFiles(`${folder}/${entry.name}`) : `${folder}/${entry.name}`,
  );
}

/** The TypeScript files of the package. Editors give their lock files names that start with a dot. */
export function listSources() {
  return ["main.ts", ...SOURCE_FOLDERS.flatMap(listFiles).filter((path) => /\/[^./][^/]*\.ts$/.test(path))];
}

/** Differs after any edit, addition or removal. The change time also catches an older file that is copied back. */
function stampOf(sources) {
  const inputs = [...sources, "package.json", "tsconfig.json", ...listFiles("tools/package")];
  return inputs.map((path) => `${path} ${statSync(root + path).ctimeMs}\n`).join("");
}

/** Compiles the JavaScript again unless it was made from the sources as they are now. */
export async function refreshJavaScript() {
  const sources = listSources();
  const stamp = stampOf(sources);
  const stampPath = `${root}dist/${STAMP_FILE}`;
  if (existsSync(stampPath) && readFileSync(stampPath, "utf8") === stamp) return;

  const { compileJavaScript } = await import("./javascript.js");
  const { replaceDist } = await import("./dist.js");
  // The stamp is written last, so a build that is cut short is made again.
  replaceDist(root, new Map([...(await compileJavaScript(root, sources)), [STAMP_FILE, stamp]]));
}

/** Makes all of dist/. The declarations take seconds, and so are left out of a mere refresh. */
export async function buildPackage() {
  const sources = listSources();
  const stamp = stampOf(sources);
  const { compileJavaScript } = await import("./javascript.js");
  const { compileDeclarations } = await import("./declarations.js");
  const { replaceDist } = await import("./dist.js");
  const files = [...(await compileJavaScript(root, sources)), ...compileDeclarations(root, sources)];
  replaceDist(root, new Map([...files, [STAMP_FILE, stamp]]));
}
