/** Finds the Pico SDK and its tools. */
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { TARGET_NAMES, TARGETS } from "../../boards/list.js";
import { firstFound, locate, placeIn, placesOnPath, SDK_DOCS, xsDevFolder } from "./finding.js";
import type { Finding, Location } from "./finding.js";

const GUIDE = `${SDK_DOCS}/devices/pico.md`;

export function picoSdkFindings(): Finding[] {
  const targets = TARGET_NAMES.filter((name) => TARGETS[name].toolchain.kind === "pico-sdk");
  const finding = (name: string, location: Location, advice: string): Finding => ({
    name,
    targets,
    ...location,
    advice: `${advice}, as in ${GUIDE}`,
  });
  const besideSdk = process.env.PICO_SDK_DIR ? [dirname(resolve(process.env.PICO_SDK_DIR))] : [];
  const root = locate(
    "PICO_ROOT",
    [...besideSdk, xsDevFolder("pico"), join(homedir(), "pico")],
    "pico-examples",
  );
  const sdk = locate("PICO_SDK_DIR", placeIn(root.path, "pico-sdk"), "lib/tinyusb/src/tusb.h");
  const aboveBinFolders = placesOnPath("..").map((folder) => resolve(folder));
  const compiler = locate("PICO_GCC_ROOT", aboveBinFolders, "bin/arm-none-eabi-gcc");
  const pioasm = locate("PIOASM", [
    ...placeIn(sdk.path, "build/pioasm/pioasm"),
    ...placeIn(sdk.path, "build/pioasm-install/pioasm/pioasm"),
    ...placeIn(root.path, "pioasm/pioasm"),
    ...placesOnPath("pioasm"),
  ]);
  const picotool = locate("UF2CONV", [
    ...placeIn(sdk.path, "build/_deps/picotool/picotool"),
    ...placesOnPath("picotool"),
  ]);
  return [
    finding("Pico folder", root, "clone pico-sdk, pico-extras and pico-examples into it"),
    finding("Pico SDK", sdk, "clone it with its submodules"),
    finding("Arm compiler", compiler, "install gcc-arm-none-eabi and libnewlib-arm-none-eabi"),
    finding("cmake", { path: firstFound(placesOnPath("cmake")) }, "install it"),
    finding("pioasm", pioasm, "build the Pico SDK's tools"),
    finding("picotool", picotool, "build the Pico SDK's tools"),
  ];
}
