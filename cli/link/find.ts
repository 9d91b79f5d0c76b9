/** Finds the serial port of the one attached board. */
import { hasCode, reasonOf } from "../messages.js";

export interface PortInfo {
  readonly path: string;
  readonly vendorId?: string;
  readonly manufacturer?: string;
}

/** USB vendor IDs: Raspberry Pi's, and TinyUSB's default. */
const PICO_VENDORS = ["2e8a", "cafe"];
/** Espressif's, and those of the serial bridges on ESP32 boards: Silicon Labs, WCH and FTDI. */
const ESP32_VENDORS = ["303a", "10c4", "1a86", "0403"];

const vendorOf = ({ vendorId }: PortInfo): string => vendorId?.toLowerCase() ?? "";

export function isPicoPort(port: PortInfo): boolean {
  return PICO_VENDORS.includes(vendorOf(port));
}

export async function findPort(): Promise<string> {
  const { SerialPort } = await import("serialport");
  const ports = await SerialPort.list().catch((error: unknown) => {
    // On Linux the list comes from udevadm, which containers lack.
    const reason = hasCode(error, "ENOENT") ? "udevadm is not installed" : reasonOf(error);
    throw new Error(`no board found: cannot list the serial ports (${reason}). Name one with --port PATH`);
  });
  return choosePort(ports);
}

/** Never guesses between two, nor picks a port of another kind: text could upset whatever is on it. */
export function choosePort(ports: readonly PortInfo[]): string {
  const boards = ports.filter((port) => isPicoPort(port) || ESP32_VENDORS.includes(vendorOf(port)));
  if (boards.length === 1) return boards[0].path;
  if (boards.length > 1)
    throw new Error(`more than one board is attached. Choose with --port:${listed(boards)}`);

  const others = ports.filter((port) => port.vendorId);
  throw new Error(
    "no board found. Plug one in with a cable that carries data, or name its port with --port PATH" +
      (others.length > 0 ? `. These USB ports do not look like a Pico or an ESP32:${listed(others)}` : ""),
  );
}

function listed(ports: readonly PortInfo[]): string {
  return ports
    .map(({ path, manufacturer }) => `\n  ${path}${manufacturer ? ` (${manufacturer})` : ""}`)
    .join("");
}
