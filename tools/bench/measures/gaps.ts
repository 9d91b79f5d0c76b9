import { load, skipFirstFade } from "../boards.js";
import type { Figures, Measure } from "../measure.js";
import type { Probe } from "../probe.js";
import { wall } from "../rigs.js";

/** The longest time from one frame's end to the next, less what the flash spent erasing in between. */
function longestGapMs(probe: Probe, action: () => void): number {
  const { pico } = probe;
  const erase = pico.flash.erase.bind(pico.flash);
  const erasures: { atMs: number; ms: number }[] = [];
  pico.flash.erase = (offset, count) => {
    const ms = erase(offset, count);
    erasures.push({ atMs: pico.nowMs, ms });
    return ms;
  };
  probe.runFrames(3);
  const first = probe.frames.length - 2;
  probe.measured(action);
  probe.runFrames(6);
  pico.flash.erase = erase;
  const erasedMs = (untilMs: number): number =>
    erasures.reduce((total, { atMs, ms }) => total + Math.min(Math.max(untilMs - atMs, 0), ms), 0);
  const ends = probe.frames.slice(first, -1).map(({ endMs }) => endMs - erasedMs(endMs));
  return Math.max(...ends.slice(1).map((endMs, index) => endMs - ends[index]));
}

/** Sends a show as `glowbus push` does, each line after the reply to the one before. */
function push(probe: Probe, show: string): void {
  for (const line of ["dump", "begin", ...show.split("\n").filter(Boolean), "commit", "save"])
    probe.command(line);
}

async function run(): Promise<Figures> {
  const probe = skipFirstFade(await load(wall));
  const gapOf = (...lines: string[]): number =>
    longestGapMs(probe, () => lines.forEach((line) => probe.command(line)));
  const gaps = {
    statusMs: gapOf("status", "status format=json"),
    listMs: gapOf("list", "list format=json"),
    faultsMs: gapOf("faults", "faults format=json"),
    scanMs: gapOf("scan"),
    dumpMs: gapOf("dump"),
    saveMs: gapOf("save"),
    // The pushed wall fades in from the dark, where few bytes change, so the gap is taken on one that does not.
    pushMs: longestGapMs(probe, () => push(probe, wall.replace("play wall", "play spin"))),
  };
  const { board } = probe.pico;
  for (const { name, channelCount } of board.chips)
    for (let i = 0; i < channelCount; i++) board.simulator.led(name, i, "open");
  const openingMs = longestGapMs(probe, () => probe.pico.run(2000));
  return { ...gaps, openingMs, allOpenFaultsMs: gapOf("faults", "faults format=json") };
}

export default {
  title: "the longest gap between the wall's frames during each command",
  run,
} satisfies Measure;
