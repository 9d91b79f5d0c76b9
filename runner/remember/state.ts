/**
 * What `remember` keeps, as JSON. It is terse, because each byte wears the flash: a list of the master's level, the
 * blackout as 0 or 1, the speed, and then what plays, from the bottom up. Each look is a name, or a name and options.
 */
import type { RuleAction } from "../inputs/rule.js";
import { masterToStartWith } from "../inputs/starting-master.js";
import { checkLimit } from "../limits.js";
import type { PlayRequest } from "../play/play-request.js";
import { withoutUndefined } from "../rig/wiring.js";
import type { ShowState } from "../show-state.js";

/** JSON writes an endless `repeat` as null. */
type StoredOptions = Partial<Omit<PlayRequest, "name" | "repeat">> & { readonly repeat?: number | null };
type StoredState = [master: number, blackout: number, speed: number, ...(string | [string, StoredOptions])[]];

function lookJson({ name, layer, speed, ...rest }: PlayRequest, usualSpeed: number): string {
  const options = withoutUndefined({
    ...rest,
    layer: layer || undefined,
    speed: speed === usualSpeed ? undefined : speed,
  });
  return JSON.stringify(Object.keys(options).length > 0 ? [name, options] : name);
}

/** Writes the state a look at a time. It throws if that is too long. */
export function* stateJson(showState: ShowState): Generator<undefined, string> {
  const { level, blackout } = masterToStartWith(showState);
  const { speed, tracks } = showState;
  let json = `[${Number(level.toFixed(6))},${Number(blackout)},${speed}`;
  for (const request of tracks.lasting()) {
    json += `,${lookJson(request, speed)}`;
    checkLimit("characters of remembered state", json.length + 1);
    yield;
  }
  return `${json}]`;
}

/**
 * The actions that replace `playing` with the stored looks. What ends by itself, as a greeting at the start does, plays
 * on. Each look has an action of its own, so that it can be tried with the memory for one.
 */
export function* restoringActions(json: string, playing: readonly PlayRequest[] = []): Iterable<RuleAction> {
  const [master, blackout, speed, ...looks] = JSON.parse(json) as StoredState;
  yield (commands): void => {
    commands.master(master);
    commands.blackout(blackout === 1);
    commands.speed(speed);
    for (const { name, on = "all", layer } of playing) commands.stop(name, { on, layer });
  };
  for (const look of looks) {
    const [name, options] = typeof look === "string" ? [look, {} as StoredOptions] : look;
    const repeat = options.repeat === null ? Infinity : options.repeat;
    yield (commands): void => commands[options.started ? "start" : "play"](name, { ...options, repeat });
  }
}
