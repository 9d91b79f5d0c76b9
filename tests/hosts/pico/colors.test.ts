// XS differs from Node in its numbers and strings, and a board runs the C kernel.
import assert from "node:assert/strict";
import { test } from "node:test";
import { EmulatedPico } from "../../../tools/emulator/pico/pico.js";
import { wiringOf } from "../../../tools/emulator/wiring.js";
import { buildImage, skipWithoutEmulator } from "../../support/firmware.js";
import { manyChips, times } from "../../support/rigs.js";
import { assertNear, startShow } from "../../support/show.js";

const RIG = `${manyChips(1, "i2c")}light rgb c0.0-5 color=grb white=rgb(255, 220, 180)
light rgbw c0.6-9 color=rgbw
light lamp c0.10-13 color=wc warm=2200 K cold=5000K`;

const SETS = [
  "set all crimson",
  "set all hsv( 200.5, 60 %, 80% )",
  "set all #ff8000c0",
  "set all 3400 K level=40%",
  "effect all blink high=#ffffffff low=20000K period=500h",
];
/** Their fades are so long that the two clocks need not agree. */
const LINES = [
  ...SETS,
  "set all #ff6010; master 10% # dim",
  "set all tomato; limit 20mA before=master; master 70%",
  "set all 2700K; set all navy fade=500h mix=light",
  "set all peru; flash all #00f hold=200ms fade=1ms mix=light",
];

const currents = ({ board }) => times(14, (channel) => board.chips[0].currentMicroamps(channel));

test(
  "colours, their dimming and tunable white are on a Pico as under Node",
  { skip: skipWithoutEmulator() },
  async () => {
    const pico = new EmulatedPico({
      image: await buildImage({ show: "", kernel: "c" }),
      wiring: wiringOf(RIG),
    });
    const node = startShow("");
    const type = (text: string) => {
      for (const line of text.split("\n")) assert.equal(pico.command(line).at(-1), "ok", line);
      pico.run(30);
      node.type(`${text}\nwait 30ms`);
    };
    pico.command("");
    type(RIG);
    for (const line of LINES) {
      type(`release; master 100%; limit off\n${line}`);
      const expected = currents(node);
      assert.ok(expected.some(Boolean), line);
      currents(pico).forEach((microamps, i) => assertNear(microamps, expected[i], expected[i] / 100, line));
    }
    type(`scene s\n${SETS.join("\n")}\nend\nplay s`);
    for (const line of ["dump", "set all crimsn", "set all rgb(1,2)"])
      assert.deepEqual(pico.command(line), node.ask(line));

    // Half-way from one LED to another, the currents still add up to that of one.
    type("stop; release; set c0.20 on");
    const full = pico.board.chips[0].currentMicroamps(20);
    type("set c0.20 off fade=400ms mix=light; set c0.21 on fade=400ms mix=light");
    pico.run(150);
    const [from, to] = [20, 21].map((channel) => pico.board.chips[0].currentMicroamps(channel));
    assertNear(from + to, full, full / 50);
    assertNear(to, full / 2, full / 6);
  },
);
