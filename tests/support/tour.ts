/** The tour as hardware, and what its scenes must give, for the tests of every board. */
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import type { VirtualBoard } from "../../hosts/virtual/board.js";
import type { BoardWiring } from "../../runner/board.js";

export const tour = readFileSync(new URL("../../shows/tour.show", import.meta.url), "utf8");

export const tourWiring: BoardWiring = {
  buses: [
    { name: "wires", kind: "i2c", hz: 400_000 },
    { name: "chain", kind: "spi", hz: 10_000_000 },
  ],
  chips: [
    { name: "sign", part: "pca9956b", bus: "wires", address: 0x15, rextOhms: 1000 },
    { name: "left", part: "pca9955", bus: "wires", address: 0x68, rextOhms: 1000 },
    { name: "right", part: "pca9952", bus: "wires", address: 0x61, rextOhms: 2000 },
    { name: "panel", part: "pca9552", bus: "wires", address: 0x60 },
    { name: "near", part: "pca9745b", bus: "chain", position: 0, rextOhms: 1000 },
    { name: "far", part: "pca9745b", bus: "chain", position: 1, rextOhms: 1000 },
  ],
};

/** The luminance of a lightness from 0 to 1 (CIE 1976). */
const cie = (level) => (level > 0.08 ? ((level + 0.16) / 1.16) ** 3 : level / 9.033);

/** Whether a channel gives this many mA, but for the IREF and PWM steps. */
export function gives(board: VirtualBoard, target: string, milliamps: number): boolean {
  const [chip, channel] = target.split(".");
  const got = board.chip(chip).currentMicroamps(Number(channel)) / 1000;
  return Math.abs(got - milliamps) <= 0.025 * milliamps + 0.02;
}

/** Each asks whether the models now show that scene of the tour. */
export const scenes = {
  dawn: (board) =>
    lamps(board, 0xff6010) &&
    gives(board, "left.0", 20 * cie(0.25)) &&
    gives(board, "right.15", 20 * cie(0.25)),
  day: (board) => lamps(board, 0xffe0b0) && board.chip("panel").currentMicroamps(8) > 0,
  night: (board) =>
    lamps(board, 0x001060) && ["near.0", "far.15"].every((star) => gives(board, star, 15 * cie(0.8))),
};

/** A colour's brightest part follows the curve, and the others keep the shares that they have at full brightness. */
function lamps(board, color) {
  const parts = [16, 8, 0].map((shift) => ((color >> shift) & 255) / 255);
  const top = Math.max(...parts);
  return parts.every((part, index) => gives(board, `sign.${21 + index}`, 20 * cie(top) * cie(part / top)));
}

export function assertNoViolations(board: VirtualBoard): void {
  assert.deepEqual(board.violations, []);
}
