import { PCA9552 as Core } from "glowbus/drivers/pca9552";
import Timer from "timer";

export { ChipError, Status } from "glowbus/drivers/common/driver";
export { SharedPin } from "glowbus/drivers/common/pin";

/** `embedded:peripheral/LED/PCA9552`: the driver, with the SDK's delay. */
export default class PCA9552 extends Core {
  constructor(options: ConstructorParameters<typeof Core>[0]) {
    super({ delay: Timer.delay, ...options });
  }
}
