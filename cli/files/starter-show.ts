/** The first show that `glowbus init` writes. */
import type { Part } from "../../drivers/common/part.js";
import { hex } from "../../drivers/common/check.js";
import { type ConstantCurrentPart, isConstantCurrent } from "../../drivers/constant-current/part.js";
import { rextForCurrent } from "../../drivers/design.js";
import { driverClasses, partNames } from "../../drivers/parts.js";

export interface StarterOptions {
  readonly address?: string;
  readonly rext?: string;
  readonly current?: string;
}

/** Throws when there is no such part. The options are copied as they were typed, and are not checked here. */
export function starterShow(partName: string, options: StarterOptions): string[] {
  const name = partNames.find((known) => known === partName.toLowerCase());
  if (!name) throw new Error(`there is no part ${partName}. The parts are ${partNames.join(", ")}`);
  const { part } = driverClasses[name];
  return [
    `# A first show for one ${part.name}.`,
    "",
    ...rigLines(name, part, options),
    "",
    "scene glow",
    isConstantCurrent(part) ? "  effect leds breathe period=2s" : "  effect leds blink period=1s",
    "end",
    "",
    "scene runner",
    "  effect leds chase period=2s",
    "end",
    "",
    "show first repeat=forever",
    "  step glow   hold=4s",
    "  step runner hold=4s",
    "end",
    "",
    "play first",
  ];
}

function rigLines(name: string, part: Part, options: StarterOptions): string[] {
  const cautious = isConstantCurrent(part) ? { rext: smallestRext(part), current: "5mA" } : {};
  const settings = {
    bus: "wires",
    position: part.bus === "spi" ? "0" : undefined,
    address: options.address ?? (part.addresses && hex(part.addresses.example)),
    rext: options.rext ?? cautious.rext,
    current: options.current ?? cautious.current,
  };
  const written = Object.entries(settings).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${value}`,
  );
  return [
    `bus wires ${part.bus}`,
    "",
    part.bus === "i2c"
      ? "# address follows from the chip's address pins. On the console, `scan` lists those that answer."
      : "# position 0 is the chip whose SDI is wired to the microcontroller.",
    ...(isConstantCurrent(part)
      ? ["# rext must be the resistor on your REXT pin, and current one that your LEDs can bear."]
      : ["# This part only switches: each LED needs a series resistor."]),
    `chip leds ${name} ${written.join(" ")}`,
  ];
}

/** The resistor that gives the part its highest current, so that a board with another one gets less than is asked. */
function smallestRext(part: ConstantCurrentPart): string {
  return `${Math.ceil(rextForCurrent(part, part.maxMicroamps) / 10) / 100}k`;
}
