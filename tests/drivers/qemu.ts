/** QEMU's model of the PCA9552, behind an I2C class that bit-bangs the port of a stopped Versatile board. */
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { closeSync, mkdtempSync, openSync, readFileSync, readSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const PROGRAM = "qemu-system-arm";
const RAISE = "0x10002000";
const LOWER = "0x10002004";
const SCL = 1;
const SDA = 2;

export const qemuVersion = spawnSync(PROGRAM, ["--version"], { encoding: "utf8" }).stdout?.match(
  /\d+\.\d+/,
)?.[0];

export class Qemu {
  readonly #folder = mkdtempSync(join(tmpdir(), "glowbus-qemu-"));
  readonly #child;
  readonly #commands: number;
  readonly #replies: number;

  constructor() {
    // Named pipes, because a driver's calls are synchronous and a child's own streams are not.
    execFileSync("mkfifo", ["qtest.in", "qtest.out"], { cwd: this.#folder });
    const machine = "-M versatilepb -S -display none -nodefaults -audiodev none,id=quiet";
    const device = "-device pca9552,bus=i2c,address=0x60 -d guest_errors -D errors.log";
    const values = `${machine} ${device} -qtest pipe:qtest -qtest-log none`.split(" ");
    // QEMU inherits the only writing end, so that its death ends a read rather than hanging it.
    const writingEnd = openSync(join(this.#folder, "qtest.out"), "r+");
    this.#replies = openSync(join(this.#folder, "qtest.out"), "r");
    this.#commands = openSync(join(this.#folder, "qtest.in"), "r+");
    this.#child = spawn(PROGRAM, values, {
      cwd: this.#folder,
      stdio: ["ignore", "ignore", "ignore", writingEnd],
    });
    closeSync(writingEnd);
  }

  /** The illegal accesses that the model has logged. */
  get errors(): string {
    return readFileSync(join(this.#folder, "errors.log"), "utf8");
  }

  get I2C() {
    const transfer = this.#transfer.bind(this);
    return class {
      constructor(readonly settings: { address: number }) {}
      write = (bytes: Uint8Array, stop = true) => transfer(this.settings.address << 1, bytes, stop);
      read = (into: Uint8Array, stop = true) => transfer((this.settings.address << 1) | 1, into, stop);
      close() {}
    };
  }

  async stop() {
    if (this.#child.kill("SIGKILL")) await once(this.#child, "exit");
    closeSync(this.#commands);
    closeSync(this.#replies);
    rmSync(this.#folder, { recursive: true });
  }

  #transfer(addressByte: number, bytes: Uint8Array, stop: boolean): void {
    this.#drive([RAISE, SDA], [RAISE, SCL], [LOWER, SDA], [LOWER, SCL]);
    let acknowledged = this.#send(addressByte);
    for (let index = 0; acknowledged && index < bytes.length; index++) {
      if (addressByte & 1) bytes[index] = this.#receive(index === bytes.length - 1);
      else acknowledged = this.#send(bytes[index]);
    }
    if (stop || !acknowledged) this.#drive([LOWER, SDA], [RAISE, SCL], [RAISE, SDA]);
    if (!acknowledged) throw new Error("not acknowledged");
  }

  #send(byte: number): boolean {
    for (let bit = 7; bit >= 0; bit--) this.#clock((byte >> bit) & 1);
    return this.#clock(1) === 0;
  }

  #receive(last: boolean): number {
    let byte = 0;
    for (let bit = 0; bit < 8; bit++) byte = (byte << 1) | this.#clock(1);
    this.#clock(Number(last));
    return byte;
  }

  /** Puts out a bit, and returns SDA as it was while SCL was high. */
  #clock(bit: number): number {
    this.#drive([bit ? RAISE : LOWER, SDA], [RAISE, SCL]);
    const lines = Number(this.#ask(`readl ${RAISE}`));
    this.#drive([LOWER, SCL]);
    return lines & SDA ? 1 : 0;
  }

  #drive(...steps: [string, number][]) {
    for (const [port, line] of steps) this.#ask(`writel ${port} ${line}`);
  }

  #ask(command: string): string {
    writeSync(this.#commands, `${command}\n`);
    const buffer = Buffer.alloc(64);
    let reply = "";
    while (!reply.endsWith("\n")) {
      const length = readSync(this.#replies, buffer);
      if (length === 0) throw new Error(`${PROGRAM} has ended`);
      reply += buffer.toString("ascii", 0, length);
    }
    if (!reply.startsWith("OK")) throw new Error(`${command}: ${reply}`);
    return reply.slice(2);
  }
}
