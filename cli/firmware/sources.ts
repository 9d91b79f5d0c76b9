/** The files that go into a firmware build. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { TARGETS, type BuildTarget } from "../boards/list.js";
import { packageRoot } from "../package.js";

/** Contents by path, with "/" between folders. */
export type Files = Map<string, string>;

const TOP_FILES = ["main.ts", "manifest.json", "shows/tour.show"];
const FOLDERS = ["drivers", "runner", "console", "system", "hosts", "views"];
/** What only Node or mcsim's window runs. */
const NOT_FIRMWARE = ["hosts/desktop", "views/terminal", "views/pictures", "views/mcsim/simulator"];
const SOURCE = /(?<!\.d)\.ts$|\.(js|c|h|mk|ld|csv)$|manifest.*\.json$|\/sdkconfig\.[\w.]+$/;

/** The firmware's own sources and manifests, under "glowbus/". */
export function packageSources(target: BuildTarget): Files {
  const hostFolders = Object.values(TARGETS).map(({ hostFolder }) => hostFolder);
  const leftOut = [...NOT_FIRMWARE, ...hostFolders.filter((folder) => folder !== TARGETS[target].hostFolder)];
  const paths = FOLDERS.flatMap((folder) =>
    readdirSync(join(packageRoot, folder), { recursive: true }).map((path) => `${folder}/${path}`),
  ).filter((path) => SOURCE.test(path) && !leftOut.some((folder) => path.startsWith(`${folder}/`)));
  return new Map(
    [...TOP_FILES, ...paths.sort()].map((path) => [
      `glowbus/${path}`,
      readFileSync(join(packageRoot, path), "utf8"),
    ]),
  );
}
