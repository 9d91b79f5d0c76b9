/** `glowbus pull`: a board's show, as a show file. */
import { writeText } from "../files/write.js";
import type { PortOptions } from "../link/open.js";
import { RemoteConsole } from "../link/remote.js";
import { note, printable } from "../messages.js";

export async function main(
  path: string | undefined,
  options: PortOptions & { force?: boolean },
): Promise<void> {
  const lines = await RemoteConsole.use(options, (remote) => remote.expectOk("dump"));
  writeText(path ?? "-", lines.map(printable), options.force);
  if (path && path !== "-") note(`Wrote ${lines.length} lines to ${path}.`);
}
