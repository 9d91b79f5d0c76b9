import { mean } from "../analyser.js";
import { load } from "../boards.js";
import type { Measure } from "../measure.js";
import type { Probe } from "../probe.js";
import { pinball } from "../rigs.js";

/** A switch of the table, the lamp that its rule lights first, and how long that takes to go out again. */
interface Trial {
  readonly pin: number;
  readonly chip: string;
  readonly channel: number;
  readonly restMs: number;
  readonly count: number;
}

const BUMPER: Trial = { pin: 9, chip: "b", channel: 19, restMs: 270, count: 120 };
const SLING: Trial = { pin: 10, chip: "b", channel: 22, restMs: 340, count: 26 };
const RAMP: Trial = { pin: 8, chip: "a", channel: 12, restMs: 770, count: 26 };
const PULSE_MS = 1;
/** Each pulse comes this much later in a frame, and among the shows' steps, than the one before. */
const PHASE_STEP_MS = 0.77;

function timeOf(probe: Probe, { pin, chip, channel, restMs }: Trial): number {
  const { pico, analyser } = probe;
  const isLit = (): boolean => pico.board.chip(chip).currentMicroamps(channel) > 0;
  if (isLit()) throw new Error(`${chip}.${channel} is lit before its switch closes`);
  const edgeMs = pico.nowMs;
  let litMs: number | undefined;
  analyser.onWrite = () => {
    if (isLit()) litMs ??= pico.nowMs;
  };
  probe.measured(() => {
    pico.board.pin(pin).drive(0);
    pico.run(PULSE_MS);
    pico.board.pin(pin).drive(undefined);
    pico.runUntil(() => litMs !== undefined, 1000, 0.1);
  });
  analyser.onWrite = undefined;
  pico.run(edgeMs + restMs + PHASE_STEP_MS - pico.nowMs);
  return Number(litMs) - edgeMs;
}

export default {
  title:
    "from a 1 ms pulse on a board pin to its lamp, over the attract shows: by a flash, by two, and by a show",
  async run() {
    const probe = await load(pinball);
    // The attract shows play on under this, but cannot light the lamps that are watched.
    probe.command("start dark on=bumpers,slings,right-ramp");
    probe.pico.run(100);
    const timesOf = (trial: Trial): number[] =>
      Array.from({ length: trial.count }, () => timeOf(probe, trial));
    const flash = [...timesOf(BUMPER), ...timesOf(SLING)];
    const show = timesOf(RAMP);
    probe.command("remove when sling");
    probe.command("when sling pressed flash slings; flash arrows white fade=150ms");
    probe.pico.run(100);
    const joined = timesOf(SLING);
    return {
      meanMs: mean(flash),
      worstMs: Math.max(...flash),
      joinedMeanMs: mean(joined),
      joinedWorstMs: Math.max(...joined),
      showMeanMs: mean(show),
      showWorstMs: Math.max(...show),
    };
  },
} satisfies Measure;
