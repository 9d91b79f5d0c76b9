/** Writes a picture beside its place and then moves it there, so that an error leaves an older one whole. */
import { randomUUID } from "node:crypto";
import { existsSync, realpathSync, statSync } from "node:fs";
import { open, rename, rm, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { reasonOf } from "../../cli/messages.js";

/** A path that cannot be written fails before `content` is asked for anything. */
export async function replaceFile(path: string, content: AsyncIterable<Uint8Array>): Promise<void> {
  // Through a symbolic link, as an ordinary write would go.
  const place = existsSync(path) ? realpathSync(path) : path;
  if (existsSync(place) && !statSync(place).isFile())
    throw new Error(`cannot write ${path}: it is not a file`);
  const partial = join(dirname(place), `.glowbus-${randomUUID()}`);
  try {
    const file = await open(partial, "wx");
    try {
      await writeFile(file, content).finally(() => file.close());
      await rename(partial, place);
    } finally {
      await rm(partial, { force: true });
    }
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall
      ? new Error(`cannot write ${path}: ${reasonOf(error)}`)
      : error;
  }
}
