/** Joins an emulated Pico to a port that the real `glowbus` command can open. */
import type { StreamPort } from "../../hosts/desktop/stream-port.js";
import type { EmulatedPico } from "../../tools/emulator/pico/pico.js";

/** Does `work` while the Pico runs, with its USB port joined to `port`. */
export async function whilePlugged<T>(pico: EmulatedPico, port: StreamPort, work: Promise<T>) {
  const packet = new Uint8Array(512);
  let done = false;
  work.finally(() => (done = true)).catch(() => undefined);
  while (!done) {
    if (pico.usb.connected) pico.usb.send(packet.subarray(0, port.read(packet, 0, packet.length)));
    pico.run(2);
    const output = Buffer.from(pico.usb.take());
    if (output.length > 0) port.write(output, 0, output.length);
    await new Promise(setImmediate);
  }
  return work;
}
