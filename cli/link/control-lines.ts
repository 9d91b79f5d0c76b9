/**
 * Chooses the state of DTR and RTS for a serial port.
 *
 * An ESP32 board wires the two lines to GPIO 0 and to reset, and the USB port of an ESP32-S3 or C3 imitates
 * that circuit. Equal lines do nothing. DTR alone selects the boot loader, and RTS alone resets the chip.
 * A Pico ignores RTS, but needs DTR: without it, its USB stack drops output that the computer is slow to read.
 *
 * Linux and macOS raise both lines together, which suits every board. On Windows, serialport leaves RTS low and
 * raises DTR unless `hupcl` is false. Raising RTS afterwards would still pass through the state of DTR alone,
 * so both lines stay low there, except for a Pico.
 */
import { isPicoPort, type PortInfo } from "./find.js";

/** The options for serialport. A port that is not a known USB device keeps serialport's defaults. */
export async function controlLineOptions(
  path: string,
  platform: NodeJS.Platform,
  listPorts: () => Promise<readonly PortInfo[]>,
): Promise<{ hupcl: boolean }> {
  if (platform !== "win32") return { hupcl: true };
  // Windows takes "com12" and "\\.\COM12" for the port that it lists as "COM12".
  const name = path.replace(/^\\\\\.\\/, "").toUpperCase();
  const ports = await listPorts().catch(() => []);
  const port = ports.find((each) => each.path.toUpperCase() === name);
  return { hupcl: !port?.vendorId || isPicoPort(port) };
}
