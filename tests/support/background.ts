/** A show that tells when a background frame's bytes reach the wrong chip, for the tests of every board. */

/** Each chip has its own current and its own channels, so another chip's bytes would show. */
const CHIPS = [
  { name: "a", bus: "one", part: "pca9956b address=0x10", milliamps: 50, first: 0, last: 19 },
  { name: "b", bus: "one", part: "pca9956b address=0x11", milliamps: 2, first: 4, last: 23 },
  { name: "c", bus: "one", part: "pca9956b address=0x12", milliamps: 20, first: 2, last: 21 },
  { name: "d", bus: "two", part: "pca9956b address=0x10", milliamps: 5, first: 3, last: 22 },
  { name: "e", bus: "chain", part: "pca9745b position=0", milliamps: 40, first: 0, last: 11 },
  { name: "f", bus: "chain", part: "pca9745b position=1", milliamps: 3, first: 4, last: 15 },
];

/**
 * A step of IREF is 225 µA at 1 kΩ. The longest duty is 255 of 256 (PCA9956B §7.3.13.1), and on the PCA9745B
 * 254, since it sees no faults at 255 (§7.2.13).
 */
const fullMicroamps = ({ milliamps, bus }) =>
  (Math.floor((milliamps * 1000) / 225) * 225 * (bus === "chain" ? 254 : 255)) / 256;

/** The chips for these `bus` lines, which may define `one`, `two` and `chain`. */
export function chipsOfShow(busLines) {
  return CHIPS.filter(({ bus }) => busLines.some((line) => line.startsWith(`bus ${bus} `)));
}

/** It plays `waves` on the group `used`. */
export function showOfChips(busLines) {
  const chips = chipsOfShow(busLines);
  return `${busLines.join("\n")}
${chips.map(({ name, part, bus, milliamps }) => `chip ${name} ${part} bus=${bus} rext=1k current=${milliamps}mA`).join("\n")}
group used ${chips.map(({ name, first, last }) => `${name}.${first}-${last}`).join(",")}
scene waves
effect used wave period=300ms
end
play waves
`;
}

/** Describes each channel that gives more than its chip's `current`, or that is lit though it is not used. */
export function* excessCurrents(board, chips) {
  for (const { name, milliamps, first, last } of chips) {
    const chip = board.chip(name);
    for (let channel = 0; channel < chip.channels; channel++) {
      const most = channel >= first && channel <= last ? milliamps * 1000 : 0;
      if (chip.peakMicroamps(channel) > most) yield `${name}.${channel} is above ${most} µA`;
    }
  }
}

/** Whether the chips show `set used on`. */
export function allAreFull(board, chips) {
  return chips.every((chip) => {
    const { name, first, last } = chip;
    for (let channel = first; channel <= last; channel++)
      if (Math.abs(board.chip(name).currentMicroamps(channel) - fullMicroamps(chip)) > 1) return false;
    return true;
  });
}
