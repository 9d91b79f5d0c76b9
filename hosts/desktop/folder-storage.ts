/** The firmware's storage, as files in a folder. */
import * as fs from "node:fs";
import { join } from "node:path";
import type { Storage } from "../../console/ports.js";

/** The folder is made on the first write, so that merely running leaves nothing behind. */
export class FolderStorage implements Storage {
  /** Whether this process has renamed a show file into place, which is the last step of `save`. */
  hasSaved = false;

  constructor(readonly folder: string) {}

  size(name: string): number | undefined {
    return fs.statSync(this.#path(name), { throwIfNoEntry: false })?.size;
  }

  read(name: string, position: number, into: Uint8Array): number {
    const file = fs.openSync(this.#path(name), "r");
    try {
      return fs.readSync(file, into, 0, into.length, position);
    } finally {
      fs.closeSync(file);
    }
  }

  create(name: string): ReturnType<Storage["create"]> {
    const path = this.#path(name);
    fs.mkdirSync(this.folder, { recursive: true });
    fs.writeFileSync(path, "");
    // No descriptor stays open between calls, so a writer that is dropped at a reboot leaks nothing.
    return { write: (bytes) => fs.appendFileSync(path, bytes), close: () => flush(path) };
  }

  rename(from: string, to: string): void {
    fs.renameSync(this.#path(from), this.#path(to));
    this.hasSaved ||= to.endsWith(".show");
  }

  remove(name: string): void {
    fs.rmSync(this.#path(name), { force: true });
  }

  #path(name: string): string {
    return join(this.folder, name);
  }
}

function flush(path: string): void {
  const file = fs.openSync(path, "r+");
  try {
    fs.fsyncSync(file);
  } finally {
    fs.closeSync(file);
  }
}
