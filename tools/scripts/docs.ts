// Writes the parts of the manual that are made from the code.
import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dimmingPlot } from "./dimming-plot.js";
import { drawExhibit } from "./gallery-pictures.js";
import { exhibits, gallery } from "./gallery.js";
import { reference } from "./reference.js";

writeFileSync(new URL("../../docs/reference.md", import.meta.url), reference());
writeFileSync(new URL("../../docs/pictures/dimming.svg", import.meta.url), dimmingPlot());

writeFileSync(new URL("../../docs/gallery.md", import.meta.url), await gallery());
const pictures = new URL("../../docs/pictures/gallery/", import.meta.url);
rmSync(pictures, { recursive: true, force: true });
mkdirSync(pictures);
for (const exhibit of exhibits) writeFileSync(new URL(exhibit.file, pictures), drawExhibit(exhibit));
