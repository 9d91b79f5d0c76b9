import { boot } from "../boards.js";
import type { Measure } from "../measure.js";
import { wall } from "../rigs.js";

const LINES = [
  "set a3 40% fade=100ms",
  "effect b2 twinkle for=200ms",
  "next wall",
  "play marker layer=1 fade=50ms",
];

export default {
  title:
    "the heap of the wall at 20 times its speed, with commands, a stream, and chips that fail and come back",
  async run() {
    const probe = await boot(wall);
    const { pico } = probe;
    const { simulator } = pico.board;
    probe.command("speed 20");
    probe.command("stream all timeout=100ms");
    const liveBytes = Array.from({ length: 16 }, (_, round) => {
      for (const line of LINES) probe.command(line);
      pico.usb.send(Uint8Array.of(0xc9, 0xda, 0, 3, round, 2, 3, 0x36));
      simulator.chip("a5", "unplug");
      simulator.chip("b9", "brownout");
      pico.run(600);
      simulator.chip("a5", "plug");
      pico.run(600);
      probe.command("release");
      return probe.liveBytes();
    });
    if (pico.endings.length > 0) throw new Error(`the board restarted: ${pico.endings}`);
    // The first rounds fill the history, and make the buffers that are kept.
    const growthBytes = Math.max(...liveBytes.slice(12)) - Math.max(...liveBytes.slice(8, 12));
    return {
      seconds: pico.nowMs / 1000,
      earlyKB: liveBytes[8] / 1024,
      lateKB: liveBytes[15] / 1024,
      growthBytes,
    };
  },
} satisfies Measure;
