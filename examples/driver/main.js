import PCA9956B from "embedded:peripheral/LED/PCA9956B";
import device from "embedded:provider/builtin";

const leds = new PCA9956B({
  i2c: { ...device.I2C.default, address: 0x15 },
  rextOhms: 1000,
  currentMicroamps: 20_000,
});
leds.setLevel(0, 128);
leds.flush();
