import type { System } from "../../console/ports.js";

/** What the SDK does not expose. Each board's C defines these functions, but for those of the heap, in `heap.c`. */
export class NativeSystem implements System {
  readonly name: string;

  constructor(name: string) {
    this.name = name;
  }

  get serialNumber(): number {
    return native("glowbus_serial_number").call(this);
  }

  get failedStarts(): number {
    return native("glowbus_get_failed_starts").call(this);
  }

  set failedStarts(count: number) {
    native("glowbus_set_failed_starts").call(this, count);
  }

  get restartCause(): string | undefined {
    return native("glowbus_restart_cause").call(this);
  }

  get usedBytes(): number {
    return native("glowbus_used_bytes").call(this);
  }

  freeBytes(collect: boolean): number {
    return native("glowbus_free_bytes").call(this, collect);
  }

  entropy(): number {
    return native("glowbus_entropy").call(this);
  }

  feedWatchdog(): void {
    native("glowbus_feed_watchdog").call(this);
  }

  reboot(): void {
    native("glowbus_reboot").call(this);
  }
}
