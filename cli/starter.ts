/** The first show that `glowbus init` writes. */
import type { PartName } from "../runner/board.js";

export interface StarterOptions {
  readonly address?: string;
  readonly rext?: string;
  readonly current?: string;
}

/** The address is one that the part can have. The PCA9745B is on SPI, and has none. */
const PARTS: Record<PartName, { address?: string; constantCurrent: boolean }> = {
  pca9952: { address: "0x60", constantCurrent: true },
  pca9955: { address: "0x60", constantCurrent: true },
  pca9955b: { address: "0x15", constantCurrent: true },
  pca9956b: { address: "0x15", constantCurrent: true },
  pca9745b: { constantCurrent: true },
  pca9552: { address: "0x60", constantCurrent: false },
};

/** Throws when there is no such part. The values are the user's own words, for the console to judge. */
export function starterShow(partName: string, options: StarterOptions): string[] {
  const part = partName.toLowerCase() as PartName;
  if (!Object.hasOwn(PARTS, part)) {
    throw new Error(`there is no part ${partName}. The parts are ${Object.keys(PARTS).join(", ")}`);
  }
  return [
    `# A first show for one ${part.toUpperCase()}.`,
    "",
    ...rig(part, options),
    "",
    "scene glow",
    PARTS[part].constantCurrent ? "  effect leds breathe period=2s" : "  effect leds blink period=1s",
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

function rig(part: PartName, options: StarterOptions): string[] {
  const facts = PARTS[part];
  // 1 kΩ gives these parts their highest current, so a board with another resistor gets less than 5 mA.
  const cautious = facts.constantCurrent ? { rext: "1k", current: "5mA" } : {};
  const settings = {
    bus: "wires",
    position: facts.address ? undefined : "0",
    address: options.address ?? facts.address,
    rext: options.rext ?? cautious.rext,
    current: options.current ?? cautious.current,
  };
  const written = Object.entries(settings).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${value}`,
  );
  return [
    `bus wires ${facts.address ? "i2c" : "spi"}`,
    "",
    facts.address
      ? "# address follows from the chip's address pins. On the console, `scan` lists those that answer."
      : "# position 0 is the chip whose SDI is wired to the microcontroller.",
    ...(facts.constantCurrent
      ? ["# rext must be the resistor on your REXT pin, and current one that your LEDs can bear."]
      : ["# This part only switches: each LED needs a series resistor."]),
    `chip leds ${part} ${written.join(" ")}`,
  ];
}
