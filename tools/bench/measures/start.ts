import { imageOf } from "../image.js";
import type { Measure } from "../measure.js";
import { Probe } from "../probe.js";
import { tour, wall } from "../rigs.js";

function firstLightMs({ pico }: Probe): number {
  return pico.runUntil(() => pico.board.chips.some((chip) => chip.currentMicroamps(0) > 0), 20_000, 2);
}

export default {
  title: "from power-up to the first light",
  async run() {
    const [onWall, onTour] = [new Probe(await imageOf(wall), wall), new Probe(await imageOf(tour), tour)];
    // The first start after flashing also formats the store.
    const wallAfterFlashingMs = firstLightMs(onWall);
    onWall.pico.powerCycle();
    const wallMs = onWall.measured(() => firstLightMs(onWall));
    onWall.command("save");
    onWall.pico.powerCycle();
    const savedWallMs = firstLightMs(onWall);
    firstLightMs(onTour);
    onTour.pico.powerCycle();
    return { wallMs, savedWallMs, wallAfterFlashingMs, tourMs: firstLightMs(onTour) };
  },
} satisfies Measure;
