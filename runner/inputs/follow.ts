import type { ShowHolder } from "../controls/show-holder.js";
import { ONE } from "../kernel/formats.js";
import type { Inputs } from "./inputs.js";

/** Scales the master by the knobs that the show follows. It causes a frame only if that changes the light. */
export function followKnobs(holder: ShowHolder, inputs: Inputs): void {
  const { follows, master } = holder.showState;
  if (!follows) return;
  let product = 1;
  for (let i = 0; i < follows.length; i++) {
    const { input, from, to } = follows[i];
    const knob = inputs.named(input)?.knob;
    if (knob?.level !== undefined) product *= from + (to - from) * knob.steadyLevel;
  }
  const scale = Math.round(product * ONE);
  if (scale === (master.followScale ?? ONE)) return;
  master.followScale = scale;
  holder.listener?.showChanged();
}
