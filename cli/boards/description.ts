/** All that the `glowbus` command knows of a board, or of another target of a build. */
import type { PinSettings } from "../../hosts/xs/pins.js";
import type { Pinout } from "../../runner/board.js";
import type { HeapCapacity } from "../memory/capacity.js";

/** The tools that a build needs beside the Moddable SDK. */
export type ToolchainDescription =
  | { readonly kind: "pico-sdk" }
  | { readonly kind: "esp-idf"; readonly compiler: string }
  | { readonly kind: "mcsim" };

/** How the Moddable SDK builds for a target. */
export interface TargetDescription {
  /** The name that people know it by, such as "Pico 2 W". */
  readonly title: string;
  /** The folder of its `Host`, such as "hosts/pico". A build leaves out the folders of other targets. */
  readonly hostFolder: string;
  /** The value of mcconfig's `-p`. Targets with the same value share the SDK's compiled libraries. */
  readonly sdkPlatform: string;
  /** Where the SDK builds for that platform, below its `bin` and `tmp` folders. */
  readonly sdkFolder: string;
  /** The SDK's board whose `device` an app gets, such as "pico/pico_2", if that is not `sdkPlatform`. */
  readonly sdkBoard?: string;
  readonly toolchain: ToolchainDescription;
  /** Paths in these are relative to the project, which has the firmware's sources under "glowbus/". */
  readonly makeArguments: readonly string[];
  /** The SDK's name for each file that a build gives, and ours. The image comes first. */
  readonly products: Readonly<Record<string, string>>;
  /** Set where the image and the clips only just fit, so that a build shortens names and drops unused bytecode. */
  readonly isShortOfFlash?: true;
  /** Files of an earlier build, below the SDK's `tmp` folder, that it would pass off as new if this one failed. */
  readonly staleProducts?: readonly string[];
}

/** The boot ROM shows a drive, and takes a UF2 image that is copied to it. */
export interface Uf2Flashing {
  readonly method: "uf2";
  /** The drive's label, which is also the `Board-ID` in its INFO_UF2.TXT. */
  readonly drive: string;
  /** The family of the UF2 blocks that the boot ROM takes. It ignores all others without a word. */
  readonly familyId: number;
}

/** The boot ROM takes an image from `esptool`, over a serial port. */
export interface EsptoolFlashing {
  readonly method: "esptool";
  /** The value of esptool's `--chip`. */
  readonly chip: string;
  /** The files that lie beside the image, each with its offset in flash. */
  readonly companions: Readonly<Record<string, number>>;
  readonly imageOffset: number;
}

export interface BoardDescription extends TargetDescription {
  /** The board's pin rules, which its firmware uses too. `pins` moves the default pins of its buses. */
  pinout(pins?: PinSettings): Pinout;
  /** What the XS heap of its image has free while nothing is defined. */
  readonly heap: HeapCapacity;
  /** The flash that it has for clips. */
  readonly clipBytes: number;
  readonly flashing: Uf2Flashing | EsptoolFlashing;
  /** The chip's own USB port, which has no baud rate, a UART behind a USB adapter, or both at once. */
  readonly console: "usb" | "uart" | "both";
}
