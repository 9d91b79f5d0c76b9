import { EmulatedPico } from "../../emulator/pico/pico.js";
import { wiringOf } from "../../emulator/wiring.js";
import { Analyser, mean, rateOf } from "../analyser.js";
import { load } from "../boards.js";
import type { Figures, Measure } from "../measure.js";
import { rainbow } from "../rigs.js";

/** One turn of the rainbow. */
const PERIOD_MS = 1000;
const WARM_UP_FRAMES = 20;
const START_LIMIT_MS = 10_000;

/** The peer must drive the same chips, on the Pico's default I²C pins. */
function timePeer(image: Uint8Array): Figures {
  const wiring = wiringOf(rainbow);
  const [{ name: bus }] = wiring.buses;
  const pico = new EmulatedPico({ image, wiring });
  const analyser = new Analyser(pico.board);
  while (analyser.frames(bus).length < WARM_UP_FRAMES) {
    if (pico.nowMs > START_LIMIT_MS)
      throw new Error("the peer sends no frames to the chips of rainbow.show on pins 4 and 5");
    pico.run(10);
  }
  const fromMs = pico.nowMs;
  pico.run(PERIOD_MS);
  const frames = analyser.framesSince(bus, fromMs);
  return {
    peerFps: rateOf(frames),
    peerBytesPerFrame: mean(frames.map(({ bytes }) => bytes)),
    peerBusKHz: pico.board.bus(bus).hz / 1000,
    peerCoreMHz: pico.mcu ? pico.mcu.clkSys / 1e6 : null,
  };
}

export default {
  title: "384 channels on one I2C bus, as fast as they go",
  async run({ peer }) {
    const probe = await load(rainbow);
    return { ...probe.timeFrames(() => probe.pico.run(PERIOD_MS)), ...(peer && timePeer(peer)) };
  },
} satisfies Measure;
