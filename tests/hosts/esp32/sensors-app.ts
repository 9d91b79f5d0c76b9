// An app that writes to two devices on the chips' first bus all the while: to one through the blocking class, and to
// the other through the asynchronous one, whose transfers come from a task of their own.
import I2C from "embedded:io/i2c";
import { createHost } from "glowbus/host";
import { start } from "glowbus/main";
import Timer from "timer";

start(createHost());

const wires = { data: 4, clock: 2, hz: 400_000, timeout: 5 };
const blocking = new I2C({ ...wires, address: 0x48 });
// The published types lack the asynchronous class.
const asynchronous = new (I2C as unknown as { Async: typeof I2C }).Async({ ...wires, address: 0x49 });
const message = Uint8Array.of(0xa5, 0x5a);

Timer.repeat(() => {
  asynchronous.write(message);
  try {
    blocking.write(message);
  } catch {
    // The tests make the bus fail.
  }
}, 23);
