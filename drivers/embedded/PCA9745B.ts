import { PCA9745B as PortableDriver } from "glowbus/drivers/pca9745b";
import { TransferOnlyChain, withTransferOnly } from "glowbus/drivers/spi/transfer-only";
import Timer from "timer";

export { ChipError, Status } from "glowbus/drivers/common/driver";
export { SharedPin } from "glowbus/drivers/common/pin";
export { TransferOnlyChain as PCA9745BChain, TransferOnlyChain as SPIChain };

/** `embedded:peripheral/LED/PCA9745B`: the driver, with the SDK's delay. */
export default class PCA9745B extends PortableDriver {
  constructor(options: ConstructorParameters<typeof PortableDriver>[0]) {
    super({ delay: Timer.delay, ...withTransferOnly(options) });
  }
}
