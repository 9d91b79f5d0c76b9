/** The flash for clips, as a file in the store's folder. */
import * as fs from "node:fs";
import { join } from "node:path";
import { MemoryFlash } from "../virtual/clip-flash.js";

const FILE_NAME = "clips.flash";

/** The file is made on the first write, so that merely running leaves nothing behind. */
export class FileFlash extends MemoryFlash {
  readonly #folder: string;
  readonly #path: string;

  constructor(folder: string) {
    super();
    this.#folder = folder;
    this.#path = join(folder, FILE_NAME);
    if (fs.existsSync(this.#path)) this.bytes.set(fs.readFileSync(this.#path).subarray(0, this.bytes.length));
  }

  override program(offset: number, bytes: Uint8Array): void {
    super.program(offset, bytes);
    fs.mkdirSync(this.#folder, { recursive: true });
    const file = fs.openSync(this.#path, fs.constants.O_WRONLY | fs.constants.O_CREAT);
    try {
      fs.writeSync(file, bytes, 0, bytes.length, offset);
    } finally {
      fs.closeSync(file);
    }
  }
}
