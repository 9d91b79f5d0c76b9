import { PCA9956B as PortableDriver } from "glowbus/drivers/pca9956b";
import Timer from "timer";

export { ChipError, Status } from "glowbus/drivers/common/driver";
export { SharedPin } from "glowbus/drivers/common/pin";
export { I2CBank } from "glowbus/drivers/i2c/bank";

/** `embedded:peripheral/LED/PCA9956B`: the driver, with the SDK's delay. */
export default class PCA9956B extends PortableDriver {
  constructor(options: ConstructorParameters<typeof PortableDriver>[0]) {
    super({ delay: Timer.delay, ...options });
  }
}
