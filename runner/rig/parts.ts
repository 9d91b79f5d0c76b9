/** The runner's one way into drivers/. Its other files import only types from there. */
import type { Part } from "../../drivers/common/part.js";
import type { ConstantCurrentPart } from "../../drivers/constant-current/part.js";

export type { ConstantCurrentPart, Part };

export { driverClasses, namesOfParts, partNames, partOf } from "../../drivers/parts.js";
export { openChain, openDimmingDriver, openI2CBank, openSwitchingDriver } from "../../drivers/open.js";

// What follows is the same for every part, or takes a part's table.
export { nearestBlink } from "../../drivers/common/blink.js";
export { hex } from "../../drivers/common/check.js";
export { ChipError, Status as ChipStatus } from "../../drivers/common/driver.js";
export { listRegisters } from "../../drivers/common/part.js";
export { SharedPin } from "../../drivers/common/pin.js";
export { LEAST_JUDGED_IREF } from "../../drivers/constant-current/faults.js";
export { isConstantCurrent } from "../../drivers/constant-current/part.js";
export { currentForIref, irefForCurrent, junctionTemperature } from "../../drivers/design.js";
export { nearestGradation } from "../../drivers/gradation/solver.js";
export { probe } from "../../drivers/probe.js";
export { MAX_CHAIN_HZ } from "../../drivers/spi/link.js";
