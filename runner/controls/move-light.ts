/** Defines a light that is in use again, on other channels. All that uses it follows. */
import { messageOf } from "../checks.js";
import { rangesText } from "../rig/channel-names.js";
import { hasLayout } from "../rig/layout.js";
import type { Light } from "../rig/light.js";
import type { Rig } from "../rig/rig.js";
import { haveSameSlots, mentions } from "../rig/target.js";
import type { ShowState } from "../show-state.js";

/** Throws unless every line that suits the old light also suits the new one. */
function checkStandsIn(light: Light, old: Light, user: string): void {
  const keep = (what: string): never => {
    throw new RangeError(`light ${old.name} is in use by ${user}, so it must keep ${what}`);
  };
  if (light.ledCount !== old.ledCount)
    keep(`its ${old.ledCount} LED${old.ledCount === 1 ? "" : "s"}, and this line gives it ${light.ledCount}`);
  if (old.colored && !light.colored) keep("a color=");
  if (old.grid !== undefined && light.grid !== old.grid) keep(`grid=${old.grid}`);
}

/** Positions from `place` belong to the LEDs, whichever channels drive them. They may be given again from the start. */
function keepPlaces(light: Light, old: Light): Light {
  if (old.points && !hasLayout(light)) Object.assign(light, { points: old.points, nextPlace: 0 });
  return light;
}

/** Whether the light names something of that kind which a dump does not give before it. */
function namesLater({ named }: Rig, light: Light, kind: "chip" | "light"): boolean {
  let isLater = false;
  for (const entry of named.values()) {
    isLater ||= entry.name === light.name;
    if (isLater && entry.kind === kind && mentions(light.text, entry.name)) return true;
  }
  return false;
}

/** A light that is now made of itself, or of a later one, is kept as plain channels. */
function inOrder({ rig, memory }: ShowState, light: Light): Light {
  if (!namesLater(rig, light, "light")) return light;
  const { slots } = rig.resolve(light.text);
  return { ...light, text: rangesText(rig, slots, (bytes) => memory.checkRoomToPlay(bytes)) };
}

/** If the light is now on a later chip, all chips go ahead of the lights and groups. No other order changes. */
function putChipsFirst(rig: Rig, { name }: Light): void {
  const { named } = rig;
  if (!namesLater(rig, named.get(name) as Light, "chip")) return;
  let left = named.size;
  for (const entry of named.values()) {
    if (left-- === 0) return;
    if (entry.kind !== "chip" && named.delete(entry.name)) named.set(entry.name, entry);
  }
}

/** `user` names one thing that uses the light. `checkNewChannels` throws if what is defined cannot bear the change. */
export function moveLight(
  showState: ShowState,
  light: Light,
  user: string,
  checkNewChannels: () => void,
): void {
  const { rig, overrides } = showState;
  const old = rig.named.get(light.name) as Light;
  checkStandsIn(light, old, user);
  const replaced = [old];
  try {
    rig.replaceLight(keepPlaces(inOrder(showState, light), old));
    // A light that is made of this one is always defined after it.
    for (const entry of rig.named.values()) {
      if (entry.kind !== "light" || !replaced.some(({ name }) => mentions(entry.text, name))) continue;
      showState.memory.checkRoomToDefine(entry.slots.byteLength);
      replaced.push(entry);
      rig.replaceLight(follower(showState, entry));
    }
    checkNewChannels();
  } catch (error) {
    for (const entry of replaced) rig.replaceLight(entry);
    throw error;
  }
  putChipsFirst(rig, light);
  // What `set` laid on channels that the light has left could no longer be released by its name.
  if (!haveSameSlots(old, light)) overrides.release(old.slots);
}

function follower({ rig }: ShowState, old: Light): Light {
  try {
    const light = rig.describeLight(old.name, old.text, old);
    checkStandsIn(light, old, "what is defined on it");
    return keepPlaces(light, old);
  } catch (error) {
    throw new RangeError(`light ${old.name} is made of it, and cannot follow: ${messageOf(error)}`, {
      cause: error,
    });
  }
}
