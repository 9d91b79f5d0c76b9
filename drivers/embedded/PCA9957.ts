import { PCA9957 as PortableDriver } from "glowbus/drivers/pca9957";
import { TransferOnlyChain, withTransferOnly } from "glowbus/drivers/spi/transfer-only";
import Timer from "timer";

export { ChipError, Status } from "glowbus/drivers/common/driver";
export { SharedPin } from "glowbus/drivers/common/pin";
export { TransferOnlyChain as SPIChain };

/** `embedded:peripheral/LED/PCA9957`: the driver, with the SDK's delay. */
export default class PCA9957 extends PortableDriver {
  constructor(options: ConstructorParameters<typeof PortableDriver>[0]) {
    super({ delay: Timer.delay, ...withTransferOnly(options) });
  }
}
