/** Finds the Moddable SDK and the boards' toolchains, which the user installs. Nothing here changes them. */
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, dirname, join, resolve } from "node:path";
import type { ToolchainDescription } from "../boards/description.js";
import { TARGET_NAMES, TARGETS, type BuildTarget } from "../boards/list.js";
import { desktopPlatform } from "../boards/mcsim.js";

/** One thing that a build needs. */
export interface Finding {
  readonly name: string;
  readonly targets: readonly BuildTarget[];
  /** Where it is. Undefined when it is missing. */
  readonly path?: string;
  /** How to get it. */
  readonly advice: string;
  /** The setting through which the SDK's makefiles learn of it. */
  readonly variable?: string;
}

/** A build or a flash cannot start until the user installs something. The message says what. */
export class MissingToolError extends Error {}

const DOCS = "https://github.com/Moddable-OpenSource/moddable/blob/public/documentation";
const SDK_GUIDE = `${DOCS}/Moddable%20SDK%20-%20Getting%20Started.md`;
const PICO_GUIDE = `${DOCS}/devices/pico.md`;
const ESP32_GUIDE = `${DOCS}/devices/esp32.md`;

const targetsUsing = (kind: ToolchainDescription["kind"]): BuildTarget[] =>
  TARGET_NAMES.filter((name) => TARGETS[name].toolchain.kind === kind);

/** Where xs-dev installs. */
const shared = (name: string): string => join(homedir(), ".local", "share", name);
const inside = (folder: string | undefined, path: string): string[] => (folder ? [join(folder, path)] : []);
const onPath = (name: string): string[] =>
  (process.env.PATH ?? "").split(delimiter).flatMap((folder) => inside(folder, name));

/** The first place that holds `mark`. A setting overrides the usual places, even when it is wrong. */
function locate(
  variable: string | undefined,
  usual: string[],
  mark = "",
): Pick<Finding, "path" | "variable"> {
  const setting = variable && process.env[variable];
  const places = setting ? [resolve(setting)] : usual;
  return { variable, path: places.find((place) => existsSync(join(place, mark))) };
}

function commonFindings(): Finding[] {
  const usual = [shared("moddable"), join(homedir(), "Projects", "moddable")];
  const sdk = locate("MODDABLE", usual, "tools/mcconfig.js");
  const tools = inside(sdk.path, `build/bin/${desktopPlatform}/release`);
  return [
    {
      name: "Moddable SDK",
      targets: TARGET_NAMES,
      ...sdk,
      advice: `install it with xs-dev, or by ${SDK_GUIDE}`,
    },
    {
      name: "Moddable tools",
      targets: TARGET_NAMES,
      ...locate(undefined, tools, "mcconfig"),
      advice: `build them as in ${SDK_GUIDE}`,
    },
    {
      name: "make",
      targets: TARGET_NAMES,
      ...locate(undefined, onPath("make")),
      advice: "install build-essential",
    },
    {
      name: "mcsim",
      targets: targetsUsing("mcsim"),
      ...locate(undefined, [...inside(tools[0], "mcsim"), ...inside(tools[0], "mcsim.app")]),
      advice: `build it with the SDK's tools, as in ${SDK_GUIDE}`,
    },
  ];
}

function picoFindings(): Finding[] {
  const pico = (name: string, place: Pick<Finding, "path" | "variable">, advice: string): Finding => ({
    name,
    targets: targetsUsing("pico-sdk"),
    ...place,
    advice: `${advice}, as in ${PICO_GUIDE}`,
  });
  const besideSdk = process.env.PICO_SDK_DIR ? [dirname(resolve(process.env.PICO_SDK_DIR))] : [];
  const root = locate("PICO_ROOT", [...besideSdk, shared("pico"), join(homedir(), "pico")], "pico-examples");
  const sdk = locate("PICO_SDK_DIR", inside(root.path, "pico-sdk"), "lib/tinyusb/src/tusb.h");
  const compilers = onPath("..").map((folder) => resolve(folder));
  const pioasm = [
    ...inside(sdk.path, "build/pioasm/pioasm"),
    ...inside(sdk.path, "build/pioasm-install/pioasm/pioasm"),
    ...inside(root.path, "pioasm/pioasm"),
  ];
  const picotool = [...inside(sdk.path, "build/_deps/picotool/picotool"), ...onPath("picotool")];
  return [
    pico("Pico folder", root, "clone pico-sdk, pico-extras and pico-examples into it"),
    pico("Pico SDK", sdk, "clone it with its submodules"),
    pico(
      "Arm compiler",
      locate("PICO_GCC_ROOT", compilers, "bin/arm-none-eabi-gcc"),
      "install gcc-arm-none-eabi and libnewlib-arm-none-eabi",
    ),
    pico("cmake", locate(undefined, onPath("cmake")), "install it"),
    pico("pioasm", locate("PIOASM", [...pioasm, ...onPath("pioasm")]), "build the Pico SDK's tools"),
    pico("picotool", locate("UF2CONV", picotool), "build the Pico SDK's tools"),
  ];
}

function esp32Findings(): Finding[] {
  const folders = [shared("esp32"), join(homedir(), "esp32")];
  const usual = folders.flatMap((folder) => [join(folder, "esp-idf-v6.0"), join(folder, "esp-idf")]);
  const idf: Finding = {
    name: "ESP-IDF",
    targets: targetsUsing("esp-idf"),
    ...locate("IDF_PATH", usual, "tools/idf.py"),
    advice: `install it as in ${ESP32_GUIDE}`,
  };
  const compilers = TARGET_NAMES.flatMap((target): Finding[] => {
    const { title, toolchain } = TARGETS[target];
    if (toolchain.kind !== "esp-idf") return [];
    const advice = `run the ESP-IDF's install.sh once, and source its export.sh in this shell, to get ${toolchain.compiler}`;
    return [
      {
        name: `${title} compiler`,
        targets: [target],
        ...locate(undefined, onPath(toolchain.compiler)),
        advice,
      },
    ];
  });
  return [idf, ...compilers];
}

/** Everything that any build needs, found or not, in the order in which to install it. */
export function diagnose(): Finding[] {
  return [...commonFindings(), ...picoFindings(), ...esp32Findings()].map((finding) => {
    const setting = finding.variable && process.env[finding.variable];
    if (finding.path || !finding.variable) return finding;
    const hint = setting
      ? `${finding.variable} is set to ${setting}, which does not hold it`
      : `If you have it, set ${finding.variable}`;
    return { ...finding, advice: `${finding.advice}. ${hint}` };
  });
}

/** What a target's build uses. */
export interface Toolchain {
  /** The path of each finding, by its name. */
  readonly paths: Readonly<Record<string, string>>;
  /** The environment in which the SDK's tools and makefiles run. */
  readonly environment: NodeJS.ProcessEnv;
}

/** Throws a MissingToolError for the first thing that is missing. With no target, finds the SDK alone. */
export function findToolchain(target?: BuildTarget): Toolchain {
  if (process.platform === "win32") throw new MissingToolError("firmware builds need Linux, macOS or WSL");
  const needed = diagnose().filter(({ targets }) =>
    target ? targets.includes(target) : targets === TARGET_NAMES,
  );
  const paths: Record<string, string> = {};
  const environment = { ...process.env };
  for (const { name, path, advice, variable } of needed) {
    if (!path) throw new MissingToolError(`${name} not found: ${advice}`);
    if (variable && !isSafeForMake(path)) {
      throw new MissingToolError(
        `the SDK's makefiles cannot use ${name} at ${path}: move it to a plain path`,
      );
    }
    paths[name] = path;
    if (variable) environment[variable] = path;
  }
  environment.PATH = `${paths["Moddable tools"]}${delimiter}${process.env.PATH}`;
  // Left by an outer make, they would steer ours.
  delete environment.MAKEFLAGS;
  return { paths, environment };
}

/** Whether a path can stand unquoted in a makefile and in a shell command, as the SDK puts it. */
export function isSafeForMake(path: string): boolean {
  return /^[\w./@+-]+$/.test(path);
}

/** The command that starts esptool. Flashing an image needs neither the Moddable SDK nor a compiler. */
export function findEsptool(): string[] {
  const { path: esptool } = locate(undefined, onPath("esptool"));
  if (esptool) return [esptool];
  // The ESP-IDF's export.sh puts first on the path a Python that has the module.
  const { path: python } = locate(undefined, onPath("python"));
  if (python && process.env.IDF_PATH) return [python, "-m", "esptool"];
  throw new MissingToolError(
    "esptool not found: source the ESP-IDF's export.sh in this shell, or install esptool 5",
  );
}
