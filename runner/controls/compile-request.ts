/** Checks the options of `play` and `start` against the look that they are for. */
import { checkNumber, checkTime, checkWhole } from "../checks.js";
import { LAYER_COUNT } from "../limits.js";
import { checkMix } from "../looks/easing.js";
import { hasLength } from "../looks/lengths.js";
import type { Look } from "../looks/look.js";
import { checkRepeat, checkSpeed } from "../looks/looks.js";
import type { PlayOptions, PlayRequest } from "../play/play-request.js";

export const checkLayer = (layer: number): number => checkWhole("layer", layer, 0, LAYER_COUNT - 1);

function repeatOf(look: Look, given: number): number {
  const repeat = checkRepeat(given);
  if (repeat > 1 && (look.kind === "scene" || (look.kind === "show" && !hasLength(look))))
    throw new RangeError(`${look.kind} ${look.name} has no length, so it cannot repeat; for= can end it`);
  return repeat;
}

/** `on` is the target, which has been checked. */
export function compileRequest(
  look: Look,
  options: PlayOptions,
  on: string | undefined,
  started: boolean,
): PlayRequest {
  const { layer, level = 1, fadeMs, speed, repeat, forMs, step, restart } = options;
  const request: { -readonly [Key in keyof PlayRequest]: PlayRequest[Key] } = {
    name: look.name,
    layer: layer === undefined ? 0 : checkLayer(layer),
  };
  if (started) request.started = true;
  if (on !== undefined) request.on = on;
  if (level !== 1) request.level = checkNumber("level", level, 0, 1);
  if (fadeMs !== undefined) request.fadeMs = checkTime("fade", fadeMs);
  if (checkMix(options.mix)) request.mix = "light";
  if (speed !== undefined) request.speed = checkSpeed(speed);
  if (repeat !== undefined) request.repeat = repeatOf(look, repeat);
  if (forMs !== undefined && forMs !== Infinity) request.forMs = checkTime("for", forMs, 1);
  if (step !== undefined)
    request.step = checkWhole(
      `a step of ${look.name}`,
      step,
      1,
      look.kind === "show" ? look.steps.length : 1,
    );
  if (restart === false) request.restart = false;
  return request;
}
