/** Finds the ESP-IDF, its compilers and esptool. */
import { spawnSync } from "node:child_process";
import { homedir } from "node:os";
import { join } from "node:path";
import { TARGETS, type BuildTarget } from "../../boards/list.js";
import { firstFound, locate, MissingToolError, placesOnPath, SDK_DOCS, xsDevFolder } from "./finding.js";
import type { Finding, Location } from "./finding.js";

const GUIDE = `${SDK_DOCS}/devices/esp32.md`;
const EXPORT_TIMEOUT_MS = 60_000;

/** By the ESP-IDF's path, since its export.sh takes seconds. */
const exportedEnvironments = new Map<string, NodeJS.ProcessEnv | undefined>();

function locateIdf(): Location {
  const folders = [xsDevFolder("esp32"), join(homedir(), "esp32")];
  const usualPlaces = folders.flatMap((folder) => [join(folder, "esp-idf-v6.0"), join(folder, "esp-idf")]);
  return locate("IDF_PATH", usualPlaces, "tools/idf.py");
}

/** The environment of a shell that has sourced the ESP-IDF's export.sh. Undefined if that script fails. */
function exportedEnvironment(idf: string): NodeJS.ProcessEnv | undefined {
  if (exportedEnvironments.has(idf)) return exportedEnvironments.get(idf);
  const script = '. "$IDF_PATH/export.sh" >/dev/null 2>&1 && "$0" -p "JSON.stringify(process.env)"';
  const { status, stdout } = spawnSync("/bin/bash", ["-c", script, process.execPath], {
    env: { ...process.env, IDF_PATH: idf },
    encoding: "utf8",
    timeout: EXPORT_TIMEOUT_MS,
  });
  exportedEnvironments.set(idf, status === 0 ? JSON.parse(stdout) : undefined);
  return exportedEnvironments.get(idf);
}

/** Looks on the user's own PATH, and then on the one that export.sh makes. */
function findProgram(name: string, idf: string | undefined): Pick<Finding, "path" | "environment"> {
  const path = firstFound(placesOnPath(name));
  const environment = path || !idf ? undefined : exportedEnvironment(idf);
  return { path: environment ? firstFound(placesOnPath(name, environment)) : path, environment };
}

/** What those of `wanted` need that are built with the ESP-IDF. */
export function espIdfFindings(wanted: readonly BuildTarget[]): Finding[] {
  const idf = locateIdf();
  const compilers = wanted.flatMap((target): Finding[] => {
    const { title, toolchain } = TARGETS[target];
    if (toolchain.kind !== "esp-idf") return [];
    const advice = `run the ESP-IDF's install.sh to get ${toolchain.compiler}, and see that its export.sh works`;
    return [
      { name: `${title} compiler`, targets: [target], ...findProgram(toolchain.compiler, idf.path), advice },
    ];
  });
  const targets = compilers.flatMap((compiler) => compiler.targets);
  return [{ name: "ESP-IDF", targets, ...idf, advice: `install it as in ${GUIDE}` }, ...compilers];
}

/** Flashing an image needs neither the Moddable SDK nor a compiler. */
export function findEsptool(): { command: string[]; environment: NodeJS.ProcessEnv } {
  const idf = locateIdf().path;
  const { path, environment = process.env } = findProgram("esptool", idf);
  if (path) return { command: [path], environment };
  // The ESP-IDF's own Python has the module, even where it has no program of that name.
  const python = idf && firstFound(placesOnPath("python", environment));
  if (python) return { command: [python, "-m", "esptool"], environment };
  throw new MissingToolError(`esptool not found: install version 5 of it, or the ESP-IDF as in ${GUIDE}`);
}
