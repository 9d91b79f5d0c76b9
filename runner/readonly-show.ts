/** A show as the console and the views see it. They can ask anything, and can change it only through commands. */
import type { Follow, Rule } from "./inputs/rule.js";
import type { Look } from "./looks/look.js";
import type { Looks } from "./looks/looks.js";
import type { Curve } from "./output/curve.js";
import type { Master } from "./play/master.js";
import type { Stream } from "./play/stream.js";
import type { Track } from "./play/track.js";
import type { Tracks } from "./play/tracks.js";
import type { RigLookup } from "./rig/definitions.js";
import type { SpellingLookup } from "./spellings.js";
import type { Timetable } from "./time/timetable.js";

export interface ReadonlyLooks extends Pick<Looks, "all" | "each"> {
  readonly named: ReadonlyMap<string, Readonly<Look>>;
  readonly palettes: Pick<Looks["palettes"], "own" | "names" | "inMemory">;
}

export interface ReadonlyTracks extends Pick<Tracks, "commanded" | "isCommanded" | "lasting"> {
  readonly list: readonly Readonly<Pick<Track, "request" | "picture" | "isPlaying" | "waitingStep">>[];
}

export interface ReadonlyShow {
  readonly rig: RigLookup;
  readonly looks: ReadonlyLooks;
  readonly spellings: SpellingLookup;
  /** Goes up with each change of a definition. */
  readonly editCount: number;
  readonly rules: readonly Readonly<Rule>[];
  readonly follows?: readonly Follow[];
  readonly timetable?: Readonly<Pick<Timetable, "zone" | "location" | "rules" | "settings" | "instantOn">>;
  /** Present while `remember` is on. */
  readonly remember?: object;
  /** Present while `identify` runs. */
  readonly identify?: object;
  readonly tracks: ReadonlyTracks;
  readonly flashes?: { readonly channelCount: number };
  readonly overrides: { readonly active: boolean };
  readonly stream: Readonly<Pick<Stream, "settings" | "active">>;
  readonly master: Readonly<Pick<Master, "level" | "blackout" | "followScale">>;
  readonly curve: Pick<Curve, "name">;
  readonly fps: number;
  readonly speed: number;
  readonly limitMicroamps: number;
  /** Set if the limit scales the light before the master dims it. */
  readonly limitBefore?: "master";
}
