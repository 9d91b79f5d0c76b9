/** What the searches for each toolchain share. */
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import type { BuildTarget } from "../../boards/list.js";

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
  /** The environment in which it runs, if that is not this process's own. */
  readonly environment?: NodeJS.ProcessEnv;
}

export type Location = Pick<Finding, "path" | "variable">;

/** A build or a flash cannot start until the user installs something. The message says what. */
export class MissingToolError extends Error {}

export const SDK_DOCS = "https://github.com/Moddable-OpenSource/moddable/blob/public/documentation";

/** Where xs-dev, the usual installer of the SDK, puts a folder. */
export function xsDevFolder(name: string): string {
  return join(homedir(), ".local", "share", name);
}

/** A list of one place to look, or of none if the folder was not found. */
export function placeIn(folder: string | undefined, path: string): string[] {
  return folder ? [join(folder, path)] : [];
}

export function placesOnPath(name: string, environment = process.env): string[] {
  return (environment.PATH ?? "").split(delimiter).flatMap((folder) => placeIn(folder, name));
}

/** The first place that exists and holds the file `mark`. */
export function firstFound(places: readonly string[], mark = ""): string | undefined {
  return places.find((place) => existsSync(join(place, mark)));
}

/** As `firstFound`, but the setting `variable` overrides the usual places, even when it is wrong. */
export function locate(variable: string, usualPlaces: readonly string[], mark = ""): Location {
  const setting = process.env[variable];
  return { variable, path: firstFound(setting ? [resolve(setting)] : usualPlaces, mark) };
}
