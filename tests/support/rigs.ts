// Rigs and readings that the health, console and soak tests share.
import type { Show } from "./show.js";

const CURRENT = "rext=1k current=20mA";

/** Every part, each named after its number, and a chain of three. */
export const ALL_PARTS = `
bus wires i2c
bus chain spi
chip p56 pca9956b bus=wires address=0x15 ${CURRENT}
chip p55 pca9955 bus=wires address=0x68 ${CURRENT}
chip p52 pca9952 bus=wires address=0x61 ${CURRENT}
chip p55b pca9955b bus=wires address=0x20 ${CURRENT}
chip pins pca9552 bus=wires address=0x60
chip near pca9745b bus=chain position=0 ${CURRENT}
chip mid pca9745b bus=chain position=1 ${CURRENT}
chip far pca9745b bus=chain position=2 ${CURRENT}
curve linear
`;

export const I2C_CHIPS = ["p56", "p55", "p52", "p55b", "pins"];
export const CHAIN_CHIPS = ["near", "mid", "far"];

export const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));

/** Chips c0, c1, … : PCA9956B on one I²C bus, or a PCA9745B chain. */
export function manyChips(count: number, kind: "i2c" | "spi", name = "c") {
  const place = (i: number) =>
    kind === "i2c" ? `pca9956b bus=${name} address=${i + 8}` : `pca9745b bus=${name} position=${i}`;
  const chips = times(count, (i) => `chip ${name}${i} ${place(i)} ${CURRENT}\n`);
  return `bus ${name} ${kind}\n${chips.join("")}`;
}

/** What each LED of a chip carries now, by the model. */
export function currentsOf({ board }: Show, name: string) {
  const chip = board.chip(name);
  return times(chip.channelCount, (channel) => chip.currentMicroamps(channel));
}

export const picture = (show: Show) =>
  Object.fromEntries(show.board.chips.map(({ name }) => [name, currentsOf(show, name)]));

/** The sum that `limit` governs. */
export const totalMicroamps = (show: Show) =>
  show.board.chips
    .filter(({ part }) => part !== "pca9552")
    .flatMap(({ name }) => currentsOf(show, name))
    .reduce((sum, microamps) => sum + microamps, 0);
