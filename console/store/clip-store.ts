/** Keeps clips in flash. A new one goes into free sectors only, so a power cut at any moment leaves the others whole. */
import {
  checksumInName,
  type ClipSpec,
  type Kernel,
  runToEnd,
  SECTOR_BYTES,
  sectorsFor,
  StoredClip,
  storedCopyName,
  typescriptKernel,
} from "../../runner/index.js";
import { type ClipFlash, type ClipSources, FLASH_PAGE_BYTES, type Storage } from "../ports.js";
import { FREE_SECTOR, loadClipIndex, saveClipIndex } from "./clip-index.js";

interface ClipPorts extends ClipSources {
  readonly storage: Storage;
  readonly kernel?: Kernel;
}

/** A clip that is on its way into flash. */
interface Upload {
  readonly checksum: number;
  readonly size: number;
  readonly sectors: Uint16Array;
  written: number;
}

const NO_FLASH: ClipFlash = Object.freeze({ bytes: new Uint8Array(0), erase() {}, program() {} });

export class ClipStore {
  /** Those that came in the image. */
  readonly builtIn: readonly StoredClip[];
  readonly #ports: ClipPorts;
  readonly #kernel: Kernel;
  readonly #flash: ClipFlash;
  /** For each sector, the checksum of the clip that it holds a part of. */
  #owners: Int32Array;
  /** 1 for the first sector of each clip that has been found whole since the start. */
  readonly #verified: Uint8Array;
  #upload: Upload | undefined;

  constructor(ports: ClipPorts) {
    this.builtIn = (ports.builtInClips?.() ?? []).map((bytes) => new StoredClip(bytes));
    this.#ports = ports;
    this.#kernel = ports.kernel ?? typescriptKernel;
    this.#flash = ports.openClipFlash?.() ?? NO_FLASH;
    const sectorCount = Math.floor(this.#flash.bytes.length / SECTOR_BYTES);
    this.#owners = loadClipIndex(ports.storage, this.#kernel, sectorCount);
    this.#verified = new Uint8Array(sectorCount);
  }

  get readsFiles(): boolean {
    return this.#ports.clipFromFile !== undefined;
  }

  get capacityBytes(): number {
    return this.#owners.length * SECTOR_BYTES;
  }

  get freeBytes(): number {
    return this.#sectorsOf(FREE_SECTOR).length * SECTOR_BYTES;
  }

  /** The frames for a `clip` line: a stored copy, or on a PC a file. Undefined if there are none. */
  find(spec: ClipSpec): StoredClip | undefined {
    const checksum = checksumInName(spec.file);
    const stored = checksum === undefined ? undefined : runToEnd(this.open(checksum));
    const fromFile = stored ? undefined : this.#ports.clipFromFile?.(spec);
    return fromFile ? new StoredClip(fromFile) : stored;
  }

  /** The checksum of each copy in flash, from its first sector. The others give undefined, as a place to pause. */
  *checksums(): Iterable<number | undefined> {
    for (let sector = 0, last = FREE_SECTOR; sector < this.#owners.length; sector++) {
      const owner = this.#owners[sector];
      if (owner !== last && owner !== FREE_SECTOR)
        yield this.#owners.indexOf(owner) === sector ? owner : undefined;
      last = owner;
    }
  }

  /** Verifies a copy in slices, the first time. A damaged one counts as missing, and its sectors as free. */
  *open(checksum: number): Generator<undefined, StoredClip | undefined> {
    if (checksum === FREE_SECTOR || !this.#owners.includes(checksum))
      return this.builtIn.find((clip) => clip.checksum === checksum);
    const clip = new StoredClip(this.#flash.bytes, this.#sectorsOf(checksum));
    const first = clip.sectors[0];
    if (this.#verified[first] || (clip.checksum === checksum && !(yield* clip.findProblem(this.#kernel)))) {
      this.#verified[first] = 1;
      return clip;
    }
    for (const sector of clip.sectors) this.#owners[sector] = FREE_SECTOR;
    return yield* this.open(checksum);
  }

  *drop(checksum: number): Generator<undefined> {
    yield* this.#assign(this.#sectorsOf(checksum), FREE_SECTOR);
  }

  /** Starts to take a copy. One that was left unfinished is forgotten. */
  begin(checksum: number, size: number): void {
    this.#upload = undefined;
    const name = storedCopyName(checksum);
    if (checksum === FREE_SECTOR) throw new RangeError(`${name} cannot be the name of a clip`);
    if (this.#owners.includes(checksum)) throw new RangeError(`${name} is stored already`);
    const free = this.#sectorsOf(FREE_SECTOR);
    if (sectorsFor(size) > free.length)
      throw new RangeError(
        `${name} has ${size} bytes, and the flash has room for ${free.length * SECTOR_BYTES}`,
      );
    // The last sectors are taken first, because a larger image would take the first.
    this.#upload = { checksum, size, sectors: free.slice(-sectorsFor(size)), written: 0 };
  }

  /** Takes the next page. Only the last may be short. */
  *write(page: Uint8Array): Generator<undefined> {
    const upload = this.#openUpload();
    const due = Math.min(FLASH_PAGE_BYTES, upload.size - upload.written);
    if (page.length !== due) throw new RangeError(`that is ${page.length} bytes, where ${due} are due`);
    const offset = upload.written % SECTOR_BYTES;
    const start = upload.sectors[(upload.written - offset) / SECTOR_BYTES] * SECTOR_BYTES;
    if (offset === 0) {
      this.#flash.erase(start);
      yield;
    }
    this.#flash.program(start + offset, page);
    upload.written += due;
  }

  /** Reads the copy back, and keeps it if it is whole. */
  *end(): Generator<undefined> {
    const { checksum, size, sectors, written } = this.#openUpload();
    const name = storedCopyName(checksum);
    this.#upload = undefined;
    if (written < size) throw new RangeError(`only ${written} of the ${size} bytes of ${name} have come`);
    const clip = new StoredClip(this.#flash.bytes, sectors);
    const problem = yield* clip.findProblem(this.#kernel);
    if (problem || clip.checksum !== checksum)
      throw new RangeError(`${name} is not kept: what has come ${problem ?? `is ${clip.name}`}`);
    yield* this.#assign(sectors, checksum);
  }

  /** Copies a clip that was read from a file into flash. */
  *add(clip: StoredClip): Generator<undefined> {
    this.begin(clip.checksum, clip.size);
    for (let position = 0; position < clip.size; position += FLASH_PAGE_BYTES)
      yield* this.write(clip.read(position, FLASH_PAGE_BYTES));
    yield* this.end();
  }

  #openUpload(): Upload {
    if (!this.#upload) throw new RangeError('no clip is being sent; start with "clips begin"');
    return this.#upload;
  }

  #sectorsOf(owner: number): Uint16Array {
    const owners = this.#owners;
    const sectors = new Uint16Array(owners.length);
    let count = 0;
    for (let sector = 0, end = owners.length; sector < end; sector++)
      if (owners[sector] === owner) sectors[count++] = sector;
    return sectors.slice(0, count);
  }

  /** Nothing changes unless the index can be saved. */
  *#assign(sectors: Uint16Array, owner: number): Generator<undefined> {
    const owners = this.#owners.slice();
    for (const sector of sectors) owners[sector] = owner;
    yield* saveClipIndex(this.#ports.storage, this.#kernel, owners);
    this.#owners = owners;
    if (sectors.length > 0) this.#verified[sectors[0]] = owner === FREE_SECTOR ? 0 : 1;
  }
}
