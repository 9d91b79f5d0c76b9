import type { Storage } from "../../../console/ports.js";

/** Storage in memory that fills up and loses power. Each byte lands at once, which is the hardest case for a save. */
export class Flash implements Storage {
  readonly files = new Map<string, Buffer>();
  capacityBytes = Infinity;
  /** Bytes and other changes left before the power goes. */
  changesLeft = Infinity;
  longestTransfer = 0;
  openFiles = 0;

  size(name: string) {
    return this.files.get(name)?.length;
  }

  read(name: string, position: number, into: Uint8Array) {
    this.longestTransfer = Math.max(this.longestTransfer, into.length);
    return this.files.get(name)!.subarray(position).copy(into);
  }

  create(name: string) {
    this.#change();
    this.files.set(name, Buffer.alloc(0));
    this.openFiles++;
    return {
      write: (bytes: Uint8Array) => {
        this.longestTransfer = Math.max(this.longestTransfer, bytes.length);
        const free =
          this.capacityBytes - [...this.files.values()].reduce((sum, file) => sum + file.length, 0);
        const count = Math.min(bytes.length, free, this.changesLeft);
        this.changesLeft -= count;
        this.files.set(name, Buffer.concat([this.files.get(name)!, bytes.subarray(0, count)]));
        if (count < bytes.length) throw new Error(count === free ? "no space" : "no power");
      },
      close: () => {
        this.openFiles--;
        this.#change();
      },
    };
  }

  rename(from: string, to: string) {
    this.#change();
    this.files.set(to, this.files.get(from)!);
    this.files.delete(from);
  }

  remove(name: string) {
    this.#change();
    this.files.delete(name);
  }

  #change() {
    if (this.changesLeft === 0) throw new Error("no power");
    this.changesLeft--;
  }
}
