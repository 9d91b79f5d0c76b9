import type { Storage } from "../../console/ports.js";
import { ByteQueue } from "./byte-queue.js";
import { asUtf8Bytes } from "./utf8.js";

/** Files in memory, on a medium that can fill up or lose its power. */
export class MemoryStorage implements Storage {
  /** How many bytes all the files together can hold. */
  capacity: number;
  readonly #files = new Map<string, ByteQueue>();
  #stepsToCut = Infinity;
  #powerLost = false;

  constructor(capacity = Infinity) {
    this.capacity = capacity;
  }

  get names(): string[] {
    return [...this.#files.keys()];
  }

  size(name: string): number | undefined {
    this.#takeSteps(0);
    return this.#files.get(name)?.length;
  }

  read(name: string, position: number, into: Uint8Array): number {
    this.#takeSteps(0);
    const bytes = this.#file(name).bytes.subarray(position, position + into.length);
    into.set(bytes);
    return bytes.length;
  }

  create(name: string): { write(bytes: Uint8Array): void; close(): void } {
    this.#takeSteps(1);
    const file = new ByteQueue();
    this.#files.set(name, file);
    let open = true;
    return {
      write: (bytes) => {
        if (!open) throw new Error(`${name} is closed`);
        this.#append(file, bytes);
      },
      close: () => {
        open = false;
        this.#takeSteps(1);
      },
    };
  }

  rename(from: string, to: string): void {
    this.#takeSteps(1);
    const file = this.#file(from);
    this.#files.delete(from);
    this.#files.set(to, file);
  }

  remove(name: string): void {
    this.#takeSteps(1);
    this.#files.delete(name);
  }

  /**
   * A back door: `steps` more succeed, and then every call throws until `restorePower`. A step is one written
   * byte, or one create, close, rename or remove. The bytes written before the cut stay.
   */
  cutPowerAfter(steps: number): void {
    this.#stepsToCut = steps;
  }

  restorePower(): void {
    this.#stepsToCut = Infinity;
    this.#powerLost = false;
  }

  /** A back door: a copy of a file. */
  peek(name: string): Uint8Array | undefined {
    return this.#files.get(name)?.bytes.slice();
  }

  /** A back door: replaces a file, whatever the power and the capacity. */
  plant(name: string, content: string | Uint8Array): void {
    const file = new ByteQueue();
    file.push(asUtf8Bytes(content));
    this.#files.set(name, file);
  }

  #file(name: string): ByteQueue {
    const file = this.#files.get(name);
    if (!file) throw new Error(`there is no file ${name}`);
    return file;
  }

  #append(file: ByteQueue, bytes: Uint8Array): void {
    this.#takeSteps(0);
    let free = this.capacity;
    for (const { length } of this.#files.values()) free -= length;
    const fitting = Math.max(0, Math.min(bytes.length, free));
    file.push(bytes.subarray(0, Math.min(fitting, this.#stepsToCut)));
    this.#takeSteps(fitting);
    if (fitting < bytes.length) throw new Error("the storage is full");
  }

  #takeSteps(steps: number): void {
    this.#powerLost ||= steps > this.#stepsToCut;
    if (this.#powerLost) throw new Error("the storage has lost its power");
    this.#stepsToCut -= steps;
  }
}
