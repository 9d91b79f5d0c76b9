// An app that plays the built-in show, and writes to a slow device on the chips' first bus all the while.
import I2C from "embedded:io/i2c";
import { createHost } from "glowbus/host";
import { start } from "glowbus/main";
import Timer from "timer";

start(createHost());

const sensor = new I2C({ data: 4, clock: 5, hz: 100_000, address: 0x48, timeout: 5 });
const message = Uint8Array.of(0xa5, 0x5a);
Timer.repeat(() => {
  try {
    sensor.write(message);
  } catch {
    // The tests make the bus fail.
  }
}, 23);
