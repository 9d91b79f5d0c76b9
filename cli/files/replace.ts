/** Writes a file under a temporary name and then renames it, so that an error leaves an older one whole. */
import { randomUUID } from "node:crypto";
import { existsSync, realpathSync, statSync } from "node:fs";
import { open, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { reasonOf } from "../messages.js";

/** A path that cannot be written fails before `content` is asked for anything. */
export async function replaceFile(path: string, content: AsyncIterable<Uint8Array>): Promise<void> {
  // A symbolic link is followed, as an ordinary write would follow it.
  const realPath = existsSync(path) ? realpathSync(path) : path;
  if (existsSync(realPath) && !statSync(realPath).isFile())
    throw new Error(`cannot write ${path}: it is not a file`);
  const partial = join(dirname(realPath), `.glowbus-${randomUUID()}`);
  try {
    const file = await open(partial, "wx");
    try {
      await writeFile(file, content).finally(() => file.close());
      await rename(partial, realPath);
    } finally {
      await rm(partial, { force: true });
    }
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall
      ? new Error(`cannot write ${path}: ${reasonOf(error)}`)
      : error;
  }
}
