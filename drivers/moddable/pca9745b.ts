import { PCA9745B as Core } from "glowbus/drivers/pca9745b";
import Timer from "timer";

export { ChipError, Status } from "glowbus/drivers/common/driver";
export { SharedPin } from "glowbus/drivers/common/pin";
export { PCA9745BChain } from "glowbus/drivers/pca9745b";

/** `embedded:peripheral/LED/PCA9745B`: the driver, with the SDK's delay. */
export default class PCA9745B extends Core {
  constructor(options: ConstructorParameters<typeof Core>[0]) {
    super({ delay: Timer.delay, ...options });
  }
}
