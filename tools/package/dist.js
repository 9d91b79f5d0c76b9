// Writes dist/. Several commands may do so at once, while others are loading from it.
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";

const PARTIAL = ".partial";

/** Makes dist/ hold just these files, which are given as texts or bytes by path. They are written in the order given. */
export function replaceDist(root, files) {
  const dist = join(root, "dist");
  mkdirSync(dist, { recursive: true });
  const wanted = new Set([...files.keys()].map((name) => join(dist, name)));
  for (const name of readdirSync(dist, { recursive: true })) {
    const path = join(dist, name);
    const isFile = statSync(path, { throwIfNoEntry: false })?.isFile();
    if (isFile && !wanted.has(path) && !name.endsWith(PARTIAL)) rmSync(path, { force: true });
  }
  for (const [name, text] of files) writeWhole(join(dist, name), text);
}

/** Writes by a rename, so that no reader gets half a file. */
function writeWhole(path, text) {
  if (existsSync(path) && readFileSync(path, "utf8") === text) return;
  const partial = `${path}.${process.pid}${PARTIAL}`;
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(partial, text);
  renameSync(partial, path);
}
