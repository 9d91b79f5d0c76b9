// XS has fewer built-ins and a smaller stack than Node, so a line that works on the desktop can fail on a board.
import assert from "node:assert/strict";
import { before, describe, test } from "node:test";
import { buildImage, skipWithoutEmulator } from "../../support/firmware.js";
import { EmulatedPico } from "../../../tools/emulator/pico/pico.js";
import { assertNoViolations, tour, tourWiring } from "../../support/tour.js";
import { startShow } from "../../support/show.js";

/** Lines whose replies, and whose light, do not depend on when they are typed. */
const TOPICS = {
  "reports and their JSON forms": `help
    help effect
    list
    list format=json
    get all format=json
    scan
    faults test
    faults format=json
    reg sign MODE2
    reg far 0x18
    thermal left ambient=40°C supply=5V forward=3V
    dump`,
  "curves, the master and the limit": `set stars 3%
    curve gamma 2,8
    master 40%
    master +10%
    curve linear
    limit 100mA
    set beacon 30% engine=chip`,
  "RGBW lights, and names of any script in either case": `light Ärger near.0-3 color=rgbw white=#ffe0c0
    set äRGER #ff8040
    light ЛАМПА far.0-2 color=grb
    set лампа orange
    light 灯 far.4
    set\u00a0灯 0,5 %
    dump`,
  "errors and their offers": `set лампо on
    set bar 50
    set lamps gren
    chip x pca9956b bus=wires address=0xC0 rext=1kΩ current=20mA
    effect left.0 breathe engine=chip
    remove dawn`,
};

const currents = ({ board }: Pick<EmulatedPico, "board">) =>
  board.chips.map((chip) => Array.from({ length: 16 }, (_, channel) => chip.currentMicroamps(channel)));

describe("the emulated Pico answers and lights as the desktop does", { skip: skipWithoutEmulator() }, () => {
  let image;
  before(async () => {
    image = await buildImage({ show: tour });
  });

  for (const [topic, lines] of Object.entries(TOPICS)) {
    test(topic, () => {
      const pico = new EmulatedPico({ image, wiring: tourWiring });
      const desktop = startShow(tour);
      pico.command("console plain");
      for (const line of ["play dawn", ...lines.split("\n")]) {
        assert.deepEqual(pico.command(line), desktop.ask(line), line);
        pico.run(30);
        desktop.advance(30);
        assert.deepEqual(currents(pico), currents(desktop), line);
      }
      assertNoViolations(pico.board);
      assert.deepEqual(pico.endings, []);
    });
  }
});
