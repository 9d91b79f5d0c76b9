// Lights whose LEDs have positions, and tunable white, as the views draw them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { arrange } from "../../views/shared/layout.js";
import { RigView } from "../../views/shared/rig-view.js";
import { drawPanel } from "../../views/terminal/panel.js";
import { assertNear, ONE_CHIP, startShow } from "../support/show.js";

const AREA = { x: 0, y: 0, width: 512, height: 480 };

function viewOf(lines: string) {
  const show = startShow(ONE_CHIP);
  show.type(lines);
  show.advance(30);
  const view = new RigView(show.board);
  const status = view.read(show.runner);
  /** The panel's lines for the lights. */
  const panel = (maxRows: number, colored = false) =>
    drawPanel(view, status, { width: 40, maxRows, colored, columns: (text) => text.length })
      .slice(1, -1)
      .map((line) => line.trimEnd());
  return { view, panel, placed: () => arrange(view.lights.slice(0, 1), AREA, 16).placedLeds };
}

test("the terminal draws a grid by its columns and rows, whatever its wiring", () => {
  const { panel } = viewOf(
    "light m a grid=6x4 wiring=columns serpentine=on first=bottom-right\nset m.x1,m.y2 on",
  );
  assert.deepEqual(panel(12), [" m  · █ · · · ·", "    · █ · · · ·", "    █ █ █ █ █ █", "    · █ · · · ·"]);
});

test("a grid that is too high for the terminal keeps its shape, with two LEDs in a cell", () => {
  const { panel } = viewOf("light m a grid=4x6\nset m.y0 on");
  assert.deepEqual(panel(5), [" m  ████", "    ····", "    ····"]);
  // The upper half is lit warm white, and the lower one is not.
  assert.ok(panel(5, true)[0].includes("\x1b[48;2;48;53;63m\x1b[38;2;255;214;150m▀▀▀▀"));
});

test("the terminal draws every LED of a ring, from the top and clockwise", () => {
  const lines = viewOf("light r a ring=on\nset r.0,r.6 on").panel(14);
  assert.equal(lines.join("").match(/[·█]/g)?.length, 24);
  const [top, right] = lines.flatMap((line, row) => (line.includes("█") ? [[line.indexOf("█"), row]] : []));
  const widest = Math.max(...lines.map((line) => line.length)) - 1;
  assert.deepEqual([top[1], right[0]], [0, widest]);
  assertNear(top[0], (4 + widest) / 2, 0.5);
  assertNear(right[1], (lines.length - 1) / 2, 0.5);
});

test("a picture has a ring on a circle, and placed LEDs in proportion, whatever their unit", () => {
  const ring = viewOf("light r a ring=on").placed();
  const centre = { x: ring[0].x, y: ring[6].y };
  for (const { x, y } of ring) assertNear(Math.hypot(x - centre.x, y - centre.y), centre.y - ring[0].y, 1.5);

  for (const points of ["-1,0 2,0 -1,4", "0.01,5 0.04,5 0.01,5.04"]) {
    const [corner, right, below] = viewOf(`light p a.0-2\nplace p ${points}`).placed();
    assert.deepEqual([right.y, below.x], [corner.y, corner.x]);
    assertNear((below.y - corner.y) / (right.x - corner.x), 4 / 3, 0.05, points);
  }
});

test("LEDs that share a position, or lie very far apart, stay within the picture and the terminal", () => {
  for (const points of ["1,1 1,1 1,1", "0,0 0.01,0 9000,9000"]) {
    const { placed, panel } = viewOf(`light p a.0-2\nplace p ${points}\nunused a.3-23`);
    for (const { x, y } of placed()) assert.ok(x > 0 && x < AREA.width && y > 0 && y < AREA.height, points);
    assert.ok(panel(8).length <= 6 && panel(8).every((line) => line.length <= 40), points);
  }
});

test("cold and warm white are drawn in their tints, alone and mixed", () => {
  const { view } = viewOf(
    "light w a.0-5 color=wc warm=2856K cold=9000K\nset w.0 2856K\nset w.1 9000K\nset w.2 on",
  );
  const [warm, cold, even] = view.lights[0].leds.map(({ color }) => [
    color >> 16,
    (color >> 8) & 255,
    color & 255,
  ]);
  // CIE's illuminant A, in sRGB.
  [255, 178, 99].forEach((byte, i) => assertNear(warm[i], byte, 3));
  assert.ok(cold[2] > cold[0] + 20);
  assert.ok(even[2] > warm[2] && even[2] < cold[2]);
  assert.equal(view.chips[0].leds[0].color, view.lights[0].leds[0].color);
});
