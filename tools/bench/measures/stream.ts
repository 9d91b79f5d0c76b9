import { bootWall } from "../boards.js";
import type { Measure } from "../measure.js";

const SENT = 88;
const RATE = 44;

/** Each frame lights another of the last 16 channels, which tells them apart. */
function enttecFrame(index: number): Uint8Array {
  const values = Array.from({ length: 512 }, (_, at) =>
    at < 496 ? (7 * at + 11 * index) & 0xff : at - 496 === index % 16 ? 0xff : 0,
  );
  return Uint8Array.of(0x7e, 6, 513 & 0xff, 513 >> 8, 0, ...values, 0xe7);
}

export default {
  title: "512-channel Enttec frames at 44 a second, over the playing wall",
  async run() {
    const probe = await bootWall();
    const { pico } = probe;
    // Channels 497 to 512.
    const chip = pico.board.chip("b7");
    const shown: number[] = [];
    probe.analyser.onWrite = () => {
      const lit = Array.from({ length: 16 }, (_, channel) => chip.currentMicroamps(channel) > 0);
      const channel = lit.indexOf(true);
      if (channel >= 0 && channel === lit.lastIndexOf(true) && channel !== shown.at(-1)) shown.push(channel);
    };
    const startMs = pico.nowMs;
    const { processorPercent } = probe.timeFrames(() => {
      for (let index = 0; index < SENT; index++) {
        pico.usb.send(enttecFrame(index));
        pico.run(startMs + ((index + 1) * 1000) / RATE - pico.nowMs);
      }
    });
    pico.run(20);
    return { sent: SENT, dropped: SENT - shown.length, processorPercent };
  },
} satisfies Measure;
