import { load } from "../boards.js";
import type { Measure } from "../measure.js";
import { gridOf } from "../rigs.js";

const FADE_MS = 1000;

const SHOW = `${gridOf(16, 8)}
scene hearth
effect pixels fire
end
scene sea
effect pixels noise palette=ocean
end
show both repeat=forever
step hearth fade=${FADE_MS}ms
step sea fade=${FADE_MS}ms
end
play hearth
play both`;

export default {
  title: "a 16 by 8 RGB grid that fades between fire and a noise with a palette",
  async run() {
    const probe = await load(SHOW);
    probe.pico.run(FADE_MS);
    return probe.timeFrames(() => probe.pico.run(2 * FADE_MS));
  },
} satisfies Measure;
