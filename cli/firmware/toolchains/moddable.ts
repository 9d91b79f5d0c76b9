/** Finds the Moddable SDK, which every build needs, and its simulator. */
import { homedir } from "node:os";
import { join } from "node:path";
import { TARGET_NAMES } from "../../boards/list.js";
import { desktopPlatform } from "../../boards/mcsim.js";
import { firstFound, locate, placeIn, placesOnPath, SDK_DOCS, xsDevFolder, type Finding } from "./finding.js";

const GUIDE = `${SDK_DOCS}/Moddable%20SDK%20-%20Getting%20Started.md`;

export function moddableFindings(): Finding[] {
  const usualPlaces = [xsDevFolder("moddable"), join(homedir(), "Projects", "moddable")];
  const sdk = locate("MODDABLE", usualPlaces, "tools/mcconfig.js");
  const tools = placeIn(sdk.path, `build/bin/${desktopPlatform}/release`);
  const targets = TARGET_NAMES;
  return [
    { name: "Moddable SDK", targets, ...sdk, advice: `install it with xs-dev, or by ${GUIDE}` },
    {
      name: "Moddable tools",
      targets,
      path: firstFound(tools, "mcconfig"),
      advice: `build them as in ${GUIDE}`,
    },
    { name: "make", targets, path: firstFound(placesOnPath("make")), advice: "install build-essential" },
    {
      name: "mcsim",
      targets: ["mcsim"],
      path: firstFound([...placeIn(tools[0], "mcsim"), ...placeIn(tools[0], "mcsim.app")]),
      advice: `build it with the SDK's tools, as in ${GUIDE}`,
    },
  ];
}
