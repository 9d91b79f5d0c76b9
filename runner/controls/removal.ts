/** Removing definitions. Nothing is removed from under what uses it. */
import { UnknownWord } from "../checks.js";
import type { Rule } from "../inputs/rule.js";
import { channelTarget } from "../rig/target.js";
import type { ShowState } from "../show-state.js";

export const removableKinds = Object.freeze([
  "bus",
  "chip",
  "light",
  "group",
  "input",
  "scene",
  "show",
] as const);
export type Removable = (typeof removableKinds)[number];

const names = (target: string, name: string): boolean =>
  target.split(",").some((part) => part.split(".")[0] === name);
const ruleLabel = ({ input, edge }: Rule): string => `when ${input} ${edge}`;

function definitions({ rig, looks }: ShowState): { kind: Removable; name: string }[] {
  return [
    ...[...rig.wiring.buses.keys()].map((name) => ({ kind: "bus" as const, name })),
    ...rig.named.values(),
    ...[...rig.inputs.keys()].map((name) => ({ kind: "input" as const, name })),
    ...looks.named.values(),
  ];
}

function targetUsers({ rig, looks, rules, stream }: ShowState, name: string): string[] {
  const inRig = [...rig.named.values()].filter((entry) => entry.kind !== "chip" && names(entry.text, name));
  const scenes = looks.all("scene").filter(({ cues }) => cues.some(({ target }) => names(target, name)));
  return [
    ...[...inRig, ...scenes].map((user) => `${user.kind} ${user.name}`),
    ...[...rig.inputs.values()]
      .filter(({ channel }) => channel && names(channel, name))
      .map((user) => `input ${user.name}`),
    ...rules.filter(({ command }) => command?.targets.some((target) => names(target, name))).map(ruleLabel),
    ...(names(stream.settings.target, name) ? ["the stream"] : []),
  ];
}

function lookUsers({ looks, layers, rules }: ShowState, name: string): string[] {
  const shows = looks
    .all("show")
    .filter(
      (show) =>
        show.name !== name && (show.then === name || show.steps.some(({ scene }) => scene.name === name)),
    );
  return [
    ...shows.map((show) => `show ${show.name}`),
    ...layers.flatMap((layer, index) => (layer.playback?.look.name === name ? [`layer ${index}`] : [])),
    ...rules.filter(({ command }) => command?.looks.includes(name)).map(ruleLabel),
  ];
}

function usersOf(showState: ShowState, kind: Removable, name: string): string[] {
  if (kind === "bus") return showState.rig.wiring.chipsOn(name).map((chip) => `chip ${chip.name}`);
  if (kind === "input") return showState.rules.filter(({ input }) => input === name).map(ruleLabel);
  return kind === "scene" || kind === "show" ? lookUsers(showState, name) : targetUsers(showState, name);
}

function hintFor(kind: Removable, name: string, users: readonly string[]): string {
  if (kind === "input") return `; "remove when ${name}" drops its rules`;
  return users.every((user) => user.startsWith("layer ")) ? `; "stop ${name}" first` : "";
}

/** `checkGrowth` throws if what is defined cannot take in a pin that was an input. */
export function removeDefinition(
  showState: ShowState,
  given: string,
  wanted: Removable | undefined,
  checkGrowth: () => void,
): void {
  const name = String(given).toLowerCase();
  const known = definitions(showState).filter(({ kind }) => !wanted || kind === wanted);
  const found = known.filter((entry) => entry.name === name);
  if (found.length === 0)
    throw new UnknownWord(
      wanted ?? "name",
      name,
      known.map((entry) => entry.name),
    );
  if (found.length > 1)
    throw new RangeError(
      `"${name}" names several things; say ${found.map(({ kind }) => `remove ${kind} ${name}`).join(", or ")}`,
    );

  const { kind } = found[0];
  const users = [...new Set(usersOf(showState, kind, name))];
  if (users.length > 0) {
    const more = users.length > 8 ? ` and ${users.length - 8} more` : "";
    const hint = hintFor(kind, name, users);
    throw new RangeError(`${kind} ${name} is in use by ${users.slice(0, 8).join(", ")}${more}${hint}`);
  }
  if (kind === "scene" || kind === "show") {
    for (const layer of showState.layers)
      if (layer.playedByCommand === name) layer.playedByCommand = undefined;
    return showState.looks.remove(showState.looks.get(name));
  }
  if (kind === "chip") {
    const { first, partTable } = showState.rig.chip(name);
    showState.overrides.release(channelTarget(first, { from: 0, to: partTable.channels - 1 }).slots);
  }
  const pin = kind === "input" ? showState.rig.inputs.get(name)?.index : undefined;
  if (pin !== undefined)
    showState.rig.withSkipped(showState.rig.skipped.slice().fill(0, pin, pin + 1), checkGrowth);
  showState.rig.remove(kind, name);
}
