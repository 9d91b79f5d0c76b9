/** The files that go into a firmware build. */
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { TARGETS, type BuildTarget } from "../boards/list.js";
import { isSafeForMake } from "./sdk.js";

/** Contents by path, with "/" between folders. */
export type Files = Map<string, string>;

const packageRoot = fileURLToPath(new URL("../../", import.meta.url));
const TOP_FILES = ["main.ts", "manifest.json", "shows/tour.show"];
const FOLDERS = ["drivers", "runner", "console", "system", "hosts", "views/shared"];
const SOURCE = /(?<!\.d)\.ts$|\.(js|c|h|mk|ld|csv)$|manifest.*\.json$|\/sdkconfig\.[\w.]+$/;

/** The firmware's own sources and manifests, under "glowbus/". */
export function packageSources(target: BuildTarget): Files {
  const hostFolders = ["hosts/desktop", ...Object.values(TARGETS).map(({ hostFolder }) => hostFolder)];
  const otherHosts = hostFolders.filter((folder) => folder !== TARGETS[target].hostFolder);
  const paths = FOLDERS.flatMap((folder) =>
    readdirSync(join(packageRoot, folder), { recursive: true }).map((path) => `${folder}/${path}`),
  ).filter((path) => SOURCE.test(path) && !otherHosts.some((folder) => path.startsWith(`${folder}/`)));
  return new Map(
    [...TOP_FILES, ...paths.sort()].map((path) => [
      `glowbus/${path}`,
      readFileSync(join(packageRoot, path), "utf8"),
    ]),
  );
}

/** A user's entry module and all that it imports by relative path. The entry comes first. */
export async function appSources(entry: string): Promise<Files> {
  const { default: typescript } = await import("typescript");
  const found = new Map<string, string>();
  const visit = (wanted: string): void => {
    const choices = [wanted.replace(/(\.[jt]s)?$/, ".ts"), wanted.replace(/(\.js)?$/, ".js")];
    const path = choices.find((choice) => existsSync(choice) && statSync(choice).isFile());
    if (!path) throw new Error(`the app needs ${wanted}, and there is no such TypeScript or JavaScript file`);
    if (found.has(path)) return;
    const text = readFileSync(path, "utf8");
    found.set(path, text);
    for (const { fileName } of typescript.preProcessFile(text).importedFiles) {
      if (fileName.startsWith(".")) visit(resolve(dirname(path), fileName));
    }
  };
  visit(resolve(entry));

  const paths = [...found.keys()];
  const holdsAll = (folder: string): boolean =>
    paths.every((path) => !relative(folder, path).startsWith("../"));
  // An example in this package imports the firmware by relative path, and must get the same modules.
  const inPackage = holdsAll(packageRoot);
  let root = inPackage ? packageRoot : dirname(paths[0]);
  while (!holdsAll(root)) root = dirname(root);
  return new Map(
    [...found].map(([path, text]) => {
      const name = relative(root, path);
      if (!isSafeForMake(name))
        throw new Error(`a module cannot be named ${name}: use letters, digits, - and _`);
      return [`${inPackage ? "glowbus" : "app"}/${name}`, text];
    }),
  );
}
