// Tells whether dist/ was made from the sources as they are now. In a clone, each start of the command asks.
const { existsSync, readdirSync, readFileSync, statSync } = require("node:fs");
const { join } = require("node:path");

const root = join(__dirname, "../..");
const SOURCE_FOLDERS = ["cli", "console", "drivers", "hosts", "runner", "system", "views"];
/** The file in dist/ that holds the stamp of the sources that it was made from. */
const STAMP_FILE = ".sources";

/** Paths from the root, with "/" between folders. */
function listFiles(folder) {
  return readdirSync(`${root}/${folder}`, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? listFiles(`${folder}/${entry.name}`) : `${folder}/${entry.name}`,
  );
}

/** The TypeScript files of the package. Editors give their lock files names that start with a dot. */
function listSources() {
  return [
    "main.ts",
    ...SOURCE_FOLDERS.flatMap(listFiles).filter((path) => path.endsWith(".ts") && !path.includes("/.")),
  ];
}

/** Differs after any edit, addition or removal. The change time also catches an older file that is copied back. */
function stampOf(sources) {
  const inputs = [...sources, "package.json", "tsconfig.json", ...listFiles("tools/package")];
  return inputs
    .map((path) => `${path} ${statSync(`${root}/${path}`, { throwIfNoEntry: false })?.ctimeMs}\n`)
    .join("");
}

function isDistFresh() {
  const stampPath = join(root, "dist", STAMP_FILE);
  return existsSync(stampPath) && readFileSync(stampPath, "utf8") === stampOf(listSources());
}

module.exports = { root, STAMP_FILE, listSources, stampOf, isDistFresh };
