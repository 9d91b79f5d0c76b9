import { File, System } from "file";
import config from "mc/config";
import type { Storage } from "../../console/ports.js";

/** All that a release build says when littlefs has no room: LFS_ERR_NOSPC. */
const NO_SPACE = "LFS_ERR: -28";

/** Flat files through the SDK's `file` module, which is littlefs on boards. */
export class FileStorage implements Storage {
  size(name: string): number | undefined {
    return File.exists(pathOf(name)) ? withFile(name, (file) => file.length) : undefined;
  }

  read(name: string, position: number, into: Uint8Array): number {
    return withFile(name, (file) => {
      const count = Math.min(into.length, file.length - position);
      if (count <= 0) return 0;
      file.position = position;
      into.set(new Uint8Array(file.read(ArrayBuffer, count)));
      return count;
    });
  }

  create(name: string): { write(bytes: Uint8Array): void; close(): void } {
    // Opening for writing keeps what is there.
    this.remove(name);
    let file: File | undefined = withPlainErrors(() => new File(pathOf(name), true));
    let written = 0;
    const release = (): void => {
      file?.close();
      file = undefined;
    };
    return {
      write: (bytes) => {
        try {
          withPlainErrors(() => {
            if (!file) throw new Error(`${name} is closed`);
            // In mcsim the SDK takes only an ArrayBuffer, and no typed array.
            file.write(bytes.slice().buffer);
          });
          written += bytes.length;
        } catch (error) {
          release();
          throw error;
        }
      },
      close: () => {
        if (!file) return;
        release();
        // The SDK's `close` hides a failure to write the last block.
        if (this.size(name) !== written) throw new Error("the store is full");
      },
    };
  }

  /** littlefs commits a file when it is closed, so a power cut leaves the old content or the new. */
  overwrite(name: string, bytes: Uint8Array): void {
    withPlainErrors(() => withFile(name, (file) => file.write(bytes.slice().buffer), true));
  }

  get flashBytes(): number | undefined {
    return System.info().total;
  }

  rename(from: string, to: string): void {
    if (!File.rename(pathOf(from), to)) throw new Error(`the store cannot rename ${from} to ${to}`);
  }

  remove(name: string): void {
    const path = pathOf(name);
    if (File.exists(path) && !File.delete(path)) throw new Error(`the store cannot remove ${name}`);
  }
}

export function pathOf(name: string): string {
  return config.file.root + name;
}

function withFile<T>(name: string, use: (file: File) => T, forWriting = false): T {
  const file = new File(pathOf(name), forWriting);
  try {
    return use(file);
  } finally {
    file.close();
  }
}

/** Turns the error code of a full store into words. */
function withPlainErrors<T>(action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw (error as Error).message.includes(NO_SPACE) ? new Error("the store is full") : error;
  }
}
