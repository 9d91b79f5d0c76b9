/** The flash for clips, as a file beside the saved show. */
import { File } from "file";
import { MemoryFlash } from "../virtual/clip-flash.js";
import { FileStorage, pathOf } from "../xs/storage.js";

const FILE_NAME = "clips.flash";

export class SimulatorFlash extends MemoryFlash {
  constructor() {
    super();
    const storage = new FileStorage();
    if (storage.size(FILE_NAME) !== undefined) storage.read(FILE_NAME, 0, this.bytes);
  }

  override program(offset: number, bytes: Uint8Array): void {
    super.program(offset, bytes);
    const file = new File(pathOf(FILE_NAME), true);
    try {
      // The SDK will not seek past the end of a file, so a gap is filled too.
      const from = Math.min(offset, file.length);
      file.position = from;
      file.write(this.bytes.slice(from, offset + bytes.length).buffer);
    } finally {
      file.close();
    }
  }
}
