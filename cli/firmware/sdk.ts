/** Finds the Moddable SDK and the boards' toolchains, which the user installs. Nothing here changes them. */
import { delimiter } from "node:path";
import { TARGET_NAMES, type BuildTarget } from "../boards/list.js";
import { espIdfFindings } from "./toolchains/esp-idf.js";
import { MissingToolError, type Finding } from "./toolchains/finding.js";
import { moddableFindings } from "./toolchains/moddable.js";
import { picoSdkFindings } from "./toolchains/pico-sdk.js";

export { MissingToolError, type Finding };

/** Everything that the builds of these targets need, found or not, in the order in which to install it. */
export function diagnose(wanted: readonly BuildTarget[] = TARGET_NAMES): Finding[] {
  return [...moddableFindings(), ...picoSdkFindings(), ...espIdfFindings(wanted)]
    .filter(({ targets }) => targets.some((target) => wanted.includes(target)))
    .map(withAdviceOnSetting);
}

function withAdviceOnSetting(finding: Finding): Finding {
  const { path, variable, advice } = finding;
  if (path || !variable) return finding;
  const setting = process.env[variable];
  const hint = setting
    ? `${variable} is set to ${setting}, which does not hold it`
    : `If you have it, set ${variable}`;
  return { ...finding, advice: `${advice}. ${hint}` };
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
  const needed = target ? diagnose([target]) : diagnose(["mcsim"]).filter(({ name }) => name !== "mcsim");
  const paths: Record<string, string> = {};
  const environment = { ...(needed.find((finding) => finding.environment)?.environment ?? process.env) };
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
  environment.PATH = `${paths["Moddable tools"]}${delimiter}${environment.PATH}`;
  // Left by an outer make, they would steer ours.
  delete environment.MAKEFLAGS;
  return { paths, environment };
}

/** Whether a path can stand unquoted in a makefile and in a shell command, as the SDK puts it. */
export function isSafeForMake(path: string): boolean {
  return /^[\w./@+-]+$/.test(path);
}
