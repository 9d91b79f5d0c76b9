/** The module "glowbus/host" on an ESP32. It is not named after its folder, so it imports by module name. */
import { Esp32Board } from "glowbus/hosts/esp32/board";
import { ESP32_VARIANTS } from "glowbus/hosts/esp32/variants";
import type { Esp32VariantName } from "glowbus/hosts/esp32/variants";
import { createBoardHost } from "glowbus/hosts/xs/host";
import type { Host } from "glowbus/system/host";
import config from "mc/config";

const OVERFLOW_EVENT =
  "input came faster than it could be read, and some was lost; glowbus push waits for replies";

/** The compiler knows the variant for every one of the SDK's ESP32 platforms, which a setting would not. */
function compiledVariantName(this: unknown): string {
  return native("glowbus_esp32_variant").call(this);
}

export function createHost(): Host {
  const name = compiledVariantName();
  if (!(name in ESP32_VARIANTS)) throw new Error(`Glowbus does not know the pins of an ${name}`);
  const host = createBoardHost(name, new Esp32Board(ESP32_VARIANTS[name as Esp32VariantName], config.pins));
  const { onStart } = host;
  host.onStart = (runner, console) => {
    onStart?.call(host, runner, console);
    // esp32_console.c calls this.
    Object.assign(host.serial, { onOverflow: () => console.event(OVERFLOW_EVENT) });
  };
  return host;
}
