/** `glowbus time`: sets a board's clock from this computer's. */
import type { PortOptions } from "../link/open.js";
import { RemoteConsole } from "../link/remote.js";
import { note, printable } from "../messages.js";
import { presentTimeLine } from "../options/clock.js";

export async function main(options: PortOptions): Promise<void> {
  await RemoteConsole.use(options, async (remote) => {
    await remote.expectOk(presentTimeLine());
    const [time] = await remote.expectOk("time");
    console.log(printable(`The time on ${remote.connection.name} is ${time}.`));
    const hasClockChip = (await remote.expectOk("list")).some((line) => line.startsWith("rtc "));
    if (!hasClockChip) note("Its show has no rtc line, so it will lose the time when the power goes.");
  });
}
