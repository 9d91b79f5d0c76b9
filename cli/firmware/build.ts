/** Builds firmware with an installed SDK. It writes only to its cache and to the output folder. */
import { randomUUID } from "node:crypto";
import { copyFileSync, existsSync, mkdirSync, renameSync, rmSync, utimesSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { TargetDescription } from "../boards/description.js";
import { TARGETS } from "../boards/list.js";
import { cacheFolder, keepNewest, withFolder } from "./cache.js";
import { Project } from "./project.js";
import type { ProjectSettings } from "./project.js";
import { findToolchain } from "./sdk.js";

export interface BuildOptions extends ProjectSettings {
  readonly outDirectory: string;
  /** Gets a few words on each step, such as "xsc main.xsb". A first build has some hundreds. */
  readonly onProgress?: (step: string) => void;
}

const KEPT_IMAGES = 32;

/** Makes a release image. Throws a MissingToolError that says what to install if a tool is missing. */
export async function buildFirmware(options: BuildOptions): Promise<{ imagePath: string }> {
  const { target, outDirectory, onProgress } = options;
  const description = TARGETS[target];
  const project = await Project.plan(options, findToolchain(target));
  mkdirSync(outDirectory, { recursive: true });
  const workFolder = join(cacheFolder(), project.libraryKey);
  const kept = join(workFolder, "images", project.imageKey);

  // An image is kept by one rename, so finding it needs no lock.
  if (!existsSync(kept)) {
    const onWait = (): void => onProgress?.("waiting for another build");
    await withFolder(workFolder, onWait, async () => {
      if (!existsSync(kept)) await compileAndKeep(project, description, workFolder, kept, onProgress);
    });
  }
  utimesSync(kept, new Date(), new Date());
  const names = Object.values(description.products);
  for (const name of names) copyWhole(join(kept, name), join(outDirectory, name));
  return { imagePath: resolve(outDirectory, names[0]) };
}

async function compileAndKeep(
  project: Project,
  description: TargetDescription,
  workFolder: string,
  kept: string,
  onProgress?: (step: string) => void,
): Promise<void> {
  const products = project.outputFolder(workFolder, "bin");
  // A makefile may ignore a failed link, so no older image must be there to be mistaken for this one.
  rmSync(products, { recursive: true, force: true });
  for (const path of description.staleProducts ?? []) {
    rmSync(join(project.outputFolder(workFolder, "tmp"), path), { force: true });
  }
  onProgress?.("compiling TypeScript");
  await project.configure(workFolder);
  if (description.isShortOfFlash) await project.linkAndShrink(workFolder, onProgress);
  await project.make(workFolder, description.makeArguments, onProgress);

  const fresh = join(workFolder, "fresh");
  mkdirSync(fresh, { recursive: true });
  for (const [theirs, ours] of Object.entries(description.products)) {
    if (!existsSync(join(products, theirs))) throw new Error(`the SDK made no ${theirs} in ${products}`);
    copyFileSync(join(products, theirs), join(fresh, ours));
  }
  mkdirSync(dirname(kept), { recursive: true });
  renameSync(fresh, kept);
  keepNewest(dirname(kept), KEPT_IMAGES);
}

/** Nobody who reads `to` meanwhile gets half a file. */
function copyWhole(from: string, to: string): void {
  const partial = `${to}.${randomUUID()}`;
  try {
    copyFileSync(from, partial);
    renameSync(partial, to);
  } finally {
    rmSync(partial, { force: true });
  }
}
