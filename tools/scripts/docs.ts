// Writes the parts of the manual that are made from the code.
import { writeFileSync } from "node:fs";
import { dimmingPlot } from "./dimming-plot.js";
import { reference } from "./reference.js";

writeFileSync(new URL("../../docs/reference.md", import.meta.url), reference());
writeFileSync(new URL("../../docs/pictures/dimming.svg", import.meta.url), dimmingPlot());
