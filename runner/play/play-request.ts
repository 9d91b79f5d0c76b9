/** What a `play` or a `start` asked for. */
import type { Mix } from "../looks/easing.js";
import type { UseOptions } from "../looks/look.js";

export interface PlayOptions extends UseOptions {
  /** From 0, the default and the lowest, to 7. */
  readonly layer?: number;
  /** The fade in, and with `forMs` also the fade out. */
  readonly fadeMs?: number;
  readonly mix?: Mix;
  /** Takes the place of the show's own `repeat`. */
  readonly repeat?: number;
  /** How long it plays before it is stopped, whatever its speed. */
  readonly forMs?: number;
  /** The step to begin with, counted from 1. */
  readonly step?: number;
  /** With false, a look that already plays on that layer and target carries on. */
  readonly restart?: boolean;
}

/** The options once they are checked. Only those that make a difference are kept. */
export interface PlayRequest extends PlayOptions {
  readonly name: string;
  readonly layer: number;
  /** Set by `start`, which leaves the rest of the layer playing. */
  readonly started?: true;
}

/** The copies that a command is for. What is left out matches all. */
export interface Selection {
  readonly name?: string;
  readonly on?: string;
  readonly layer?: number;
}

/** Whether the request is for the selection's target and layer. */
export function isInPlace(request: PlayRequest, { on, layer }: Selection): boolean {
  return (
    (layer === undefined || layer === request.layer) && (on === undefined || on === (request.on ?? "all"))
  );
}

/** Whether two requests are for the same target and the same layer. */
export const sharePlace = (a: PlayRequest, b: PlayRequest): boolean =>
  a.layer === b.layer && (a.on ?? "all") === (b.on ?? "all");

export const isSameCopy = (a: PlayRequest, b: PlayRequest): boolean => a.name === b.name && sharePlace(a, b);

/** Whether the request takes the place of an earlier one. `play` replaces its whole layer. */
export const replaces = (request: PlayRequest, old: PlayRequest): boolean =>
  request.started ? isSameCopy(request, old) : request.layer === old.layer;

export function notPlayingError({ name, on, layer }: Selection): RangeError {
  const where = `${on === undefined ? "" : ` on ${on}`}${layer === undefined ? "" : ` in layer ${layer}`}`;
  return new RangeError(`${name} is not playing${where}`);
}
