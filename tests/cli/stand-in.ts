/** A desktop host on a pseudo-terminal, in the test's own process, so that its chip models can be read. */
import { join } from "node:path";
import type { TestContext } from "node:test";
import { LiveSimulation } from "../../cli/simulation/live.js";
import { offerOnPseudoTerminal } from "../../cli/ports/pseudo-terminal.js";
import { StreamPort } from "../../hosts/desktop/stream-port.js";
import { readShow } from "../../cli/show-file.js";
import { fileWith, newFolder } from "./command.js";

export async function standIn(context: TestContext, show: string, link?: string) {
  const port = new StreamPort(true);
  const store = join(newFolder(), "store");
  const server = await offerOnPseudoTerminal(port, link);
  const simulation = new LiveSimulation(port, store, await readShow(fileWith(show)));
  context.after(() => {
    simulation.close();
    server.close();
  });
  return { port, store, simulation, path: port.address };
}
