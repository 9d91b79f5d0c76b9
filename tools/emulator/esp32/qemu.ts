/** Finds and starts a QEMU that emulates an ESP32. docs/esp32.md says what it must be able to do. */
import { spawn, spawnSync } from "node:child_process";
import type { ChildProcess } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import type { Duplex, Readable, Writable } from "node:stream";

/** The boards that there is a machine for. */
const MACHINES = {
  esp32: { program: "qemu-system-xtensa", machine: "esp32" },
  esp32c3: { program: "qemu-system-riscv32", machine: "esp32c3-picsimlab" },
};

export type QemuBoardName = keyof typeof MACHINES;

/** A QEMU that has the bus bridge lists this device. */
const BRIDGE_DEVICE = "bridge-i2c";
const BRIDGE_DESCRIPTOR = 3;
const PINS_DESCRIPTOR = 4;

export interface QemuProcess {
  readonly child: ChildProcess;
  /** The two directions of UART0. */
  readonly keyboard: Writable;
  readonly screen: Readable;
  readonly bridge: Duplex;
  /** Takes the records that drive input pins. */
  readonly pins: Writable;
}

function programPath(board: QemuBoardName): string | undefined {
  const { GLOWBUS_QEMU: setting, PATH = "" } = process.env;
  const usual = [join(homedir(), ".local", "share", "esp32", "bin"), ...PATH.split(delimiter)];
  return (setting ? [setting] : usual)
    .map((folder) => join(folder, MACHINES[board].program))
    .find(existsSync);
}

/** Why the board cannot be emulated here, or undefined if it can. */
export function whyNoQemu(board: QemuBoardName): string | undefined {
  const { program, machine } = MACHINES[board];
  const path = programPath(board);
  if (!path) return `no ${program}: set GLOWBUS_QEMU to its folder (see docs/esp32.md)`;
  const lists = (option: string, name: string): boolean =>
    spawnSync(path, [option, "help"], { encoding: "utf8" }).stdout?.includes(name);
  if (!lists("-machine", machine)) return `${path} has no machine ${machine} (see docs/esp32.md)`;
  if (!lists("-device", BRIDGE_DEVICE)) return `${path} has no bus bridge (see docs/esp32.md)`;
  return undefined;
}

/**
 * The board's time is a count of instructions, of 2 ** `instructionShift` ns each, and leaps over idle stretches.
 * So a busy PC causes no false time-out, and a board that mostly sleeps is cheap to run.
 */
export function startQemu(board: QemuBoardName, flashPath: string, instructionShift: number): QemuProcess {
  const path = programPath(board);
  if (!path) throw new Error(whyNoQemu(board));
  const options = {
    "-machine": MACHINES[board].machine,
    "-display": "none",
    "-monitor": "none",
    "-nic": "none",
    "-serial": "stdio",
    "-icount": `shift=${instructionShift},sleep=off`,
    "-drive": `file=${flashPath.replaceAll(",", ",,")},if=mtd,format=raw`,
  };
  const sockets = [`socket,id=bus,fd=${BRIDGE_DESCRIPTOR}`, `socket,id=pins,fd=${PINS_DESCRIPTOR}`];
  const values = [...Object.entries(options).flat(), ...sockets.flatMap((socket) => ["-chardev", socket])];
  const child = spawn(path, values, { stdio: ["pipe", "pipe", "pipe", "pipe", "pipe"] });
  return {
    child,
    keyboard: child.stdin,
    screen: child.stdout,
    bridge: child.stdio[BRIDGE_DESCRIPTOR] as Duplex,
    pins: child.stdio[PINS_DESCRIPTOR] as Writable,
  };
}
