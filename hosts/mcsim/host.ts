/** The module "glowbus/host" in mcsim. It is not named after its folder, so it imports by module name. */
import type { Host } from "glowbus/system/host";
import { SimulatorFlash } from "glowbus/hosts/mcsim/clip-flash";
import { openControlSession } from "glowbus/hosts/mcsim/control-session";
import { StdioSerial } from "glowbus/hosts/mcsim/serial";
import { VirtualBoard } from "glowbus/hosts/virtual/board";
import { VirtualSystem } from "glowbus/hosts/virtual/system";
import { TimerClock } from "glowbus/hosts/xs/clock";
import { configuredParts } from "glowbus/hosts/xs/configured";
import { guarded } from "glowbus/hosts/xs/start-guard";
import { FileStorage } from "glowbus/hosts/xs/storage";
import { createWindow } from "glowbus/window";
import Timer from "timer";

/** mcsim's link between an app and its simulator. */
declare const screen: { postMessage(message: string): void; onMessage?: (message: string) => void };

export function createHost(): Host {
  const clock = new TimerClock();
  const startTicks = clock.ticks();
  const board = new VirtualBoard({
    now: () => clock.ticks() - startTicks,
    delay: (ms) => Timer.delay(Math.ceil(ms)),
  });
  const system = new VirtualSystem();
  system.name = "mcsim";
  system.onReboot = () => screen.postMessage(JSON.stringify({ reboot: true }));
  const host = {
    board,
    clock,
    system,
    serial: new StdioSerial(),
    storage: new FileStorage(),
    openClipFlash: (): SimulatorFlash => new SimulatorFlash(),
    simulator: board.simulator,
    ...configuredParts(),
  };
  return guarded({
    ...host,
    onStart(runner): void {
      const answer = createWindow(runner, board, openControlSession(runner, host));
      screen.onMessage = (message) => screen.postMessage(answer(message));
    },
  });
}
