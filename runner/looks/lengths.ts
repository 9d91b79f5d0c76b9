/** How long steps and looks last, in their own time. */
import type { Clip, Show, Step } from "./look.js";

export function stepLengthMs({ look, fadeMs, holdMs, speed = 1 }: Step): number {
  return holdMs > 0 || look.kind === "scene" ? fadeMs + holdMs : lengthOf(look) / speed;
}

export const hasLength = (show: Show): boolean => show.steps.some((step) => stepLengthMs(step) > 0);

/** One cycle. A bounce plays all but its first and last steps twice. */
export function cycleLengthOf(look: Show | Clip): number {
  if (look.kind === "clip") return look.lengthMs;
  const { steps, order } = look;
  let sum = 0;
  for (let i = 0, last = steps.length - 1; i <= last; i++)
    sum += stepLengthMs(steps[i]) * (order === "bounce" && i > 0 && i < last ? 2 : 1);
  return sum;
}

function measure(show: Show): number {
  const { steps, order, repeat } = show;
  const returnMs = order === "bounce" && steps.length > 1 ? stepLengthMs(steps[0]) : 0;
  return cycleLengthOf(show) * repeat + returnMs;
}

/** All its cycles. It is Infinity for a show that repeats forever or waits for `next`. */
export function lengthOf(look: Show | Clip): number {
  return look.kind === "clip" ? look.lengthMs : (look.knownLengthMs ??= measure(look));
}
