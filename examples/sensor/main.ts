// A temperature sensor on the LED chip's own I²C bus. The lamp turns red above 30 °C.
import device from "embedded:provider/builtin";
import { createHost } from "glowbus/host";
import { start } from "glowbus/main";
import Timer from "timer";

const HZ = 400_000;

const { runner } = start(createHost(), { show: "" });
const { data, clock } = device.I2C.default;
runner.addBus("wires", "i2c", { data, clock, hz: HZ });
runner.addChip("sign", "pca9956b", { bus: "wires", address: 0x15, rextOhms: 1000, currentMicroamps: 20_000 });
runner.addLight("lamp", "sign.0-2", { color: "rgb" });

// The sensor has the bus's pins and speed, and an address of its own. Without a short time-out, a sensor that
// hangs would stop the show for 200 ms at each reading.
const sensor = new device.io.I2C({ data, clock, hz: HZ, address: 0x48, timeout: 5 });
const reading = new Int8Array(2);

function showTemperature(): void {
  try {
    // The first byte from an LM75 is the temperature in whole degrees.
    sensor.read(reading);
    runner.set("lamp", reading[0] > 30 ? "red" : "green");
  } catch {
    // An exception that left this callback would restart the board.
    runner.set("lamp", "blue");
  }
}

showTemperature();
Timer.repeat(showTemperature, 500);
