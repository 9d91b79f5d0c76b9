import assert from "node:assert/strict";
import { test } from "node:test";
import { OWN_EFFECTS } from "../../../tools/bench/image.js";
import * as effects from "../../../tools/bench/own-effects.js";
import { EmulatedPico } from "../../../tools/emulator/pico/pico.js";
import { wiringOf } from "../../../tools/emulator/wiring.js";
import { buildImage, skipWithoutEmulator } from "../../support/firmware.js";
import { manyChips, times } from "../../support/rigs.js";
import { assertNear, FULL_MICROAMPS, startShow } from "../../support/show.js";

const RIG = `${manyChips(2, "i2c")}light m c0,c1 color=rgb grid=4x4 serpentine=on first=bottom-right
light r c0,c1 color=rgb ring=on
light p c0.0-8 color=rgb
place p 5,0 -1.5,2 0,-7.25
group g m.y0,m.x1-0,m.3
palette own #f00 2700K:30% off blue`;

/** Their periods are so long that the two clocks need not agree. */
const LINES = [
  "set m own along=radius",
  "set r sunset along=angle reverse=on level=60% fill=70%",
  "set p own along=x",
  "set g ocean along=member",
  ...[
    "m fire",
    "m noise palette=ocean spread=1.5",
    "r rainbow palette=own along=y bounce=on",
    "m chase along=x width=2 count=3",
    "r comet tail=4 palette=neon",
    "m bands palette=lava",
    "m flag reverse=on",
  ].map((words) => `effect ${words} period=500h`),
];

const currents = ({ board }) =>
  board.chips.flatMap((chip) => times(chip.channelCount, (channel) => chip.currentMicroamps(channel)));

test("on a Pico", { skip: skipWithoutEmulator() }, async (t) => {
  const image = await buildImage({ show: "", kernel: "c", effects: OWN_EFFECTS });
  const pico = new EmulatedPico({ image, wiring: wiringOf(RIG) });
  const type = (text: string) => {
    for (const line of text.split("\n")) assert.equal(pico.command(line).at(-1), "ok", line);
    pico.run(30);
  };
  pico.command("");
  type(RIG);

  await t.test("layouts, palettes and effects give the light and the dump that they give under Node", () => {
    const node = startShow(RIG, { effects });
    for (const line of LINES) {
      type(`release\n${line}`);
      node.type(`release\n${line}\nwait 30ms`);
      const expected = currents(node);
      assert.ok(expected.some(Boolean), line);
      currents(pico).forEach((microamps, i) =>
        assertNear(microamps, expected[i], FULL_MICROAMPS / 100, line),
      );
    }
    const scene = `scene s\n${LINES.join("\n")}\nend`;
    type(scene);
    node.type(scene);
    assert.deepEqual(pico.command("dump").slice(0, -1), node.type("dump"));
  });

  await t.test("a shuffle has another order after each power-up", () => {
    const scenes = times(6, (i) => `scene s${i}\nset c0.${i} on\nend\n`).join("");
    const steps = times(6, (i) => `step s${i} hold=50ms\n`).join("");
    type(
      `clear\n${manyChips(2, "i2c")}${scenes}show w order=shuffle repeat=forever\n${steps}end\nplay w\nsave`,
    );
    const orders = times(3, () => {
      pico.powerCycle();
      const seen = new Set();
      pico.runUntil(() => seen.add(currents(pico).findIndex(Boolean)).add(-1).size === 7);
      seen.delete(-1);
      return [...seen].join("");
    });
    assert.equal(new Set(orders).size, 3, orders.join());
  });
});
