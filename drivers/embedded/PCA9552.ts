import { PCA9552 as PortableDriver } from "glowbus/drivers/pca9552";
import Timer from "timer";

export { ChipError, Status } from "glowbus/drivers/common/driver";
export { SharedPin } from "glowbus/drivers/common/pin";

/** `embedded:peripheral/LED/PCA9552`: the driver, with the SDK's delay. */
export default class PCA9552 extends PortableDriver {
  constructor(options: ConstructorParameters<typeof PortableDriver>[0]) {
    super({ delay: Timer.delay, ...options });
  }
}
