/** `glowbus init`: writes a first show file. */
import { checkShow } from "../../console/check.js";
import { writeText } from "../files/write.js";
import { note } from "../messages.js";
import { anyBoard } from "../boards/pinouts.js";
import { starterShow, type StarterOptions } from "../files/starter-show.js";

export function main(part: string, path: string, options: StarterOptions & { force?: boolean }): void {
  const lines = starterShow(part, options);
  if (lines.some((line) => /\p{Cc}/u.test(line))) throw new Error("a value cannot hold a control character");
  const [error] = checkShow(lines, anyBoard).faults;
  if (error) throw new Error(error.message);

  writeText(path, lines, options.force);
  if (path !== "-") note(`Wrote ${path}. Match its chip line to your board, then try: glowbus run ${path}`);
}
