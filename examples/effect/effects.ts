import type { EffectFunction } from "glowbus/main";

/** A bright head runs along the target once a period, with a tail a quarter as long as the target. */
export const comet: EffectFunction = (phase, index, count) => {
  const behind = (phase - index / count + 1) % 1;
  return 1 - 4 * behind;
};
