/** Removes definitions. Nothing is removed from under what uses it. */
import { UnknownWord } from "../checks.js";
import { labelledRules, type RuleLists } from "../inputs/rule-labels.js";
import type { AnyRule } from "../inputs/rule.js";
import { channelTarget, mentions } from "../rig/target.js";
import type { ShowState } from "../show-state.js";
import type { NameSpace } from "../spellings.js";

const NAME_SPACES = Object.freeze({
  bus: "bus",
  chip: "target",
  light: "target",
  group: "target",
  input: "input",
  scene: "look",
  show: "look",
  clip: "look",
  palette: "palette",
} satisfies Record<string, NameSpace>);

export type Removable = keyof typeof NAME_SPACES;
export const removableKinds = Object.freeze(Object.keys(NAME_SPACES) as Removable[]);

/** A refusal names this many users, and counts the rest. */
const MOST_USERS_NAMED = 8;

/** What a name means: at most one thing in each name space. */
function kindsNamed({ rig, looks }: ShowState, name: string): Removable[] {
  const kinds: (Removable | undefined)[] = [
    rig.wiring.buses.has(name) ? "bus" : undefined,
    rig.named.get(name)?.kind,
    rig.inputs.has(name) ? "input" : undefined,
    looks.named.get(name)?.kind,
    looks.palettes.isOwn(name) ? "palette" : undefined,
  ];
  return kinds.filter((kind) => kind !== undefined);
}

function* knownNames({ rig, looks }: ShowState, wanted: Removable | undefined): Iterable<string> {
  if (!wanted || wanted === "bus") yield* rig.wiring.buses.keys();
  for (const { kind, name } of rig.named.values()) if (!wanted || kind === wanted) yield name;
  if (!wanted || wanted === "input") yield* rig.inputs.keys();
  for (const { kind, name } of looks.named.values()) if (!wanted || kind === wanted) yield name;
  if (!wanted || wanted === "palette") for (const { name } of looks.palettes.own()) yield name;
}

export function* targetUsers(
  { rig, looks, tracks, rules, timetable, stream }: ShowState,
  name: string,
): Iterable<string> {
  for (const entry of rig.named.values())
    if (entry.kind !== "chip" && mentions(entry.text, name)) yield `${entry.kind} ${entry.name}`;
  for (const look of looks.named.values())
    if (look.kind === "scene" && look.cues.some(({ target }) => mentions(target, name)))
      yield `scene ${look.name}`;
  for (const look of looks.each("show"))
    if (look.steps.some(({ on }) => on !== undefined && mentions(on, name))) yield `show ${look.name}`;
  for (const { playback, request } of tracks.list)
    if (playback && mentions(request.on ?? "", name)) yield `${request.name} on layer ${request.layer}`;
  for (const input of rig.inputs.values())
    if (input.channel && mentions(input.channel, name)) yield `input ${input.name}`;
  yield* ruleUsers({ rules, timetable }, ({ command }) =>
    command?.targets.some((target) => mentions(target, name)),
  );
  if (mentions(stream.settings.target, name)) yield "the stream";
}

function* lookUsers({ looks, tracks, rules, timetable }: ShowState, name: string): Iterable<string> {
  for (const look of looks.named.values()) {
    if (look.kind !== "show" || look.name === name) continue;
    if (look.then === name || look.steps.some((step) => step.look.name === name)) yield `show ${look.name}`;
  }
  const playing = tracks.list.filter(({ playback }) => playback?.look.name === name);
  yield* new Set(playing.map(({ request }) => `layer ${request.layer}`));
  yield* ruleUsers({ rules, timetable }, ({ command }) => command?.looks.includes(name));
}

function* paletteUsers({ looks, rules, timetable }: ShowState, name: string): Iterable<string> {
  for (const scene of looks.each("scene"))
    if (scene.cues.some(({ palette }) => palette?.name === name)) yield `scene ${scene.name}`;
  yield* ruleUsers({ rules, timetable }, ({ command }) => command?.looks.includes(`palette ${name}`));
}

/** Several rules can have one label, which is given once. */
function ruleUsers(lists: RuleLists, uses: (rule: AnyRule) => boolean | undefined): Iterable<string> {
  const labels = new Set<string>();
  for (const [label, rule] of labelledRules(lists)) if (uses(rule)) labels.add(label);
  return labels;
}

function* busUsers({ rig: { wiring } }: ShowState, name: string): Iterable<string> {
  for (const chip of wiring.chipsOn(name)) yield `chip ${chip.name}`;
  if (wiring.clockChip?.bus === name) yield "the rtc";
}

function* inputUsers({ rules, follows }: ShowState, name: string): Iterable<string> {
  yield* ruleUsers({ rules: rules.filter(({ input }) => input === name) }, () => true);
  if (follows?.some(({ input }) => input === name)) yield `follow ${name}`;
}

function usersOf(showState: ShowState, kind: Removable, name: string): Iterable<string> {
  if (kind === "bus") return busUsers(showState, name);
  if (kind === "input") return inputUsers(showState, name);
  if (kind === "palette") return paletteUsers(showState, name);
  return NAME_SPACES[kind] === "look" ? lookUsers(showState, name) : targetUsers(showState, name);
}

function hintFor(kind: Removable, name: string, users: readonly string[]): string {
  if (kind === "input") return `; "remove when ${name}" drops its rules`;
  return users.every((user) => user.startsWith("layer ")) ? `; "stop ${name}" first` : "";
}

function checkUnused(showState: ShowState, kind: Removable, name: string): void {
  const users: string[] = [];
  let count = 0;
  for (const user of usersOf(showState, kind, name)) if (++count <= MOST_USERS_NAMED) users.push(user);
  if (count === 0) return;
  const more = count > users.length ? ` and ${count - users.length} more` : "";
  throw new RangeError(
    `${kind} ${name} is in use by ${users.join(", ")}${more}${hintFor(kind, name, users)}`,
  );
}

function findKind(showState: ShowState, name: string, wanted: Removable | undefined): Removable {
  const kinds = kindsNamed(showState, name).filter((kind) => !wanted || kind === wanted);
  if (kinds.length === 0) throw new UnknownWord(wanted ?? "name", name, knownNames(showState, wanted));
  if (kinds.length === 1) return kinds[0];
  throw new RangeError(
    `"${name}" names several things; say ${kinds.map((kind) => `remove ${kind} ${name}`).join(", or ")}`,
  );
}

/** `checkNewChannels` throws if what is defined cannot take in a pin that was an input. */
export function removeDefinition(
  showState: ShowState,
  given: string,
  wanted: Removable | undefined,
  checkNewChannels: () => void,
): void {
  const { rig, looks } = showState;
  const name = String(given).toLowerCase();
  const kind = findKind(showState, name, wanted);
  checkUnused(showState, kind, name);

  const pin = kind === "input" ? rig.inputs.get(name)?.index : undefined;
  if (pin !== undefined) rig.withSkipped(rig.skipped.slice().fill(0, pin, pin + 1), checkNewChannels);
  if (kind === "chip") {
    const { first, partTable } = rig.chip(name);
    showState.overrides.release(channelTarget(first, { from: 0, to: partTable.channels - 1 }).slots);
  }
  if (NAME_SPACES[kind] === "target") showState.tracks.forget(({ on = "" }) => mentions(on, name));
  if (kind === "scene" || kind === "show" || kind === "clip") {
    showState.tracks.forget((request) => request.name === name);
    looks.remove(looks.get(name));
  } else if (kind === "palette") looks.palettes.remove(name);
  else rig.remove(kind, name);
  showState.spellings.forget(NAME_SPACES[kind], name);
}
