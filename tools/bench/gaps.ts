/** The longest that each command holds up the wall's frames. */
import type { Probe } from "./probe.js";
import { wall } from "./rigs.js";
import { load } from "./timing.js";

/** The longest time from one frame's end to the next, less what the flash spent erasing in between. */
function longestGapMs(probe: Probe, action: () => void): number {
  probe.nextFrames(2);
  const first = probe.frames.length - 2;
  action();
  probe.nextFrames(5);
  // Clearing a chip's fault flags is a write too, but on one bus only.
  const frames = probe.frames.slice(first, -1).filter(({ wireMs }) => wireMs.size > 1);
  const gaps = frames
    .slice(1)
    .map((frame, i) => frame.endMs - frames[i].endMs - (frame.erasedMs - frames[i].erasedMs));
  return Math.max(...gaps);
}

/** Sends a show as `glowbus push` does, each line after the reply to the one before. */
function push(probe: Probe, show: string): void {
  for (const line of ["dump", "begin", ...show.split("\n").filter(Boolean), "commit", "save"])
    probe.command(line);
}

export async function measureGaps(): Promise<Record<string, number>> {
  const probe = await load(wall);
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
