/** A desktop host on a pseudo-terminal, in the test's own process, so that its chip models can be read. */
import { join } from "node:path";
import type { TestContext } from "node:test";
import { Playback } from "../../cli/playback.js";
import { offerOnPseudoTerminal } from "../../cli/ports/pseudo-terminal.js";
import { StreamPort } from "../../hosts/desktop/stream-port.js";
import { readShow } from "../../cli/show-file.js";
import { fileWith, newFolder } from "./command.js";

export async function standIn(context: TestContext, show: string, link?: string) {
  const port = new StreamPort(true);
  const store = join(newFolder(), "store");
  const outlet = await offerOnPseudoTerminal(port, link);
  const playback = new Playback(port, store, await readShow(fileWith(show)));
  context.after(() => {
    playback.close();
    outlet.close();
  });
  return { port, store, playback, path: port.address };
}
