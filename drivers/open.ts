/** Opens banks, and drivers by the name of their part. */
import type { ErrorHook } from "./common/driver.js";
import type { ConstantCurrentOptions } from "./constant-current/settings.js";
import { I2CBank, type I2CBankOptions } from "./i2c/bank.js";
import type { ChipBank, ChipChain, DimmingDriver, SwitchingDriver } from "./interfaces.js";
import type { I2COptions } from "./io.js";
import { driverClasses, type PartName } from "./parts.js";
import { type ChainOptions, SPIChain } from "./spi/chain.js";

export interface DimmingOptions extends ConstantCurrentOptions {
  /** Whichever of the two suits the part's bus. */
  address?: number;
  position?: number;
}

export interface SwitchingOptions extends Pick<ConstantCurrentOptions, "delay" | "reset"> {
  i2c: I2COptions;
  address?: number;
  onError?: ErrorHook;
}

export function openI2CBank(options: I2CBankOptions): ChipBank {
  return new I2CBank(options);
}

export function openChain(options: ChainOptions): ChipChain {
  return new SPIChain(options);
}

/** For a constant-current part. `bank` is one that was opened above, for the part's kind of bus. */
export function openDimmingDriver(name: PartName, bank: ChipBank, options: DimmingOptions): DimmingDriver {
  const DriverClass = driverClasses[name] as new (options: DimmingOptions) => DimmingDriver;
  const membership = driverClasses[name].part.bus === "spi" ? { chain: bank } : { bank };
  return new DriverClass({ ...options, ...membership });
}

/** For any other part. It joins no bank. */
export function openSwitchingDriver(name: PartName, options: SwitchingOptions): SwitchingDriver {
  const DriverClass = driverClasses[name] as new (options: SwitchingOptions) => SwitchingDriver;
  return new DriverClass(options);
}
