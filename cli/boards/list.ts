/** Every board and every target of a build. The command loads this at each start, so it imports little. */
import type { BoardDescription, TargetDescription } from "./description.js";
import { ESP32_BOARDS } from "./esp32.js";
import { MCSIM } from "./mcsim.js";
import { PICO_BOARDS } from "./pico.js";

export type BoardName = keyof typeof PICO_BOARDS | keyof typeof ESP32_BOARDS;
export type BuildTarget = BoardName | "mcsim";

export const BOARDS: Readonly<Record<BoardName, BoardDescription>> = { ...PICO_BOARDS, ...ESP32_BOARDS };
export const TARGETS: Readonly<Record<BuildTarget, TargetDescription>> = { ...BOARDS, mcsim: MCSIM };

export const BOARD_NAMES = Object.keys(BOARDS) as readonly BoardName[];
export const TARGET_NAMES = Object.keys(TARGETS) as readonly BuildTarget[];
