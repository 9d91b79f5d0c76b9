import type { System } from "../../console/ports.js";

/** Counts what the firmware asks of its machine, and restarts nothing by itself. */
export class VirtualSystem implements System {
  name = "virtual";
  failedStarts = 0;
  /** What `freeBytes` reports. */
  free = Infinity;
  reboots = 0;
  watchdogFeeds = 0;
  onReboot?: () => void;

  freeBytes(): number {
    return this.free;
  }

  feedWatchdog(): void {
    this.watchdogFeeds++;
  }

  reboot(): void {
    this.reboots++;
    this.onReboot?.();
  }
}
