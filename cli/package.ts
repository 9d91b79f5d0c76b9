/** Facts about the installed package. */
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("../", import.meta.url);

export const version: string = JSON.parse(readFileSync(new URL("package.json", root), "utf8")).version;

/** The show that plays when no file is named. */
export const tourPath = fileURLToPath(new URL("shows/tour.show", root));
