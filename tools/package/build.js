// Compiles the package into dist/.
import { replaceDist } from "./dist.js";
import { compileJavaScript } from "./javascript.js";
import { listSources, root, STAMP_FILE, stampOf } from "./sources.cjs";

/** The declarations take seconds, so the command leaves them out when it recompiles itself in a clone. */
export async function buildPackage({ declarations }) {
  const sources = listSources();
  // The stamp is taken first and written last, so that a build is made again if it is cut short or overtaken.
  const stamp = stampOf(sources);
  const files = await compileJavaScript(root, sources);
  if (declarations) files.push(...(await import("./declarations.js")).compileDeclarations(root, sources));
  replaceDist(root, new Map([...files, [STAMP_FILE, stamp]]));
}
