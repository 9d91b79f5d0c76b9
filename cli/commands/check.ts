/** `glowbus check`: a file's faults, or its worst-case current and the boards that it fits. */
import { checkShow } from "../../console/check.js";
import { ownEffects } from "../options/effects.js";
import { printable, report, warn } from "../messages.js";
import type { BoardName } from "../boards/list.js";
import { pinouts } from "../boards/pinouts.js";
import { isCommand, readShow, type ShowFile } from "../show-file.js";

export async function main(paths: string[], { board }: { board?: BoardName }): Promise<void> {
  for (const path of paths) {
    try {
      const show = await readShow(path, board && pinouts[board]);
      if (!show.lines.some(isCommand)) warn(show.name, "there are no commands in this file");
      console.log(printable(`${show.name}: ok; ${describeCurrent(show)}; ${describeFit(show, board)}`));
    } catch (error) {
      report(error);
      process.exitCode = 1;
    }
  }
}

function describeCurrent({ worstCaseMicroamps, limitMicroamps }: ShowFile): string {
  const milliamps = (microamps: number): string => `${Math.ceil(microamps / 100) / 10}mA`;
  const limited =
    limitMicroamps < worstCaseMicroamps ? `, which limit holds to ${milliamps(limitMicroamps)}` : "";
  return `worst-case current ${milliamps(worstCaseMicroamps)}${limited}`;
}

function describeFit({ lines }: ShowFile, board?: BoardName): string {
  const fitting = board
    ? [board]
    : Object.entries(pinouts).flatMap(([name, pinout]) =>
        checkShow(lines, pinout, ownEffects).faults.length > 0 ? [] : name,
      );
  return fitting.length > 0
    ? `fits ${new Intl.ListFormat("en-GB").format(fitting)}`
    : "fits no board as it is wired (--board says why)";
}
