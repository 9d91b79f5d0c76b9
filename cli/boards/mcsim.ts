/** The Moddable SDK's simulator, which is a target of a build and no board. */
import type { TargetDescription } from "./description.js";

/** The SDK's name for this computer's system. */
export const desktopPlatform = process.platform === "darwin" ? "mac" : "lin";

export const MCSIM: TargetDescription = {
  title: "mcsim",
  hostFolder: "hosts/mcsim",
  sdkPlatform: desktopPlatform,
  sdkFolder: `${desktopPlatform}/mc/release`,
  toolchain: { kind: "mcsim" },
  makeArguments: ["build"],
  products: { "mc.so": "mc.so" },
};
