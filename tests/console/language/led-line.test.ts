import assert from "node:assert/strict";
import { test } from "node:test";
import { ledLines } from "../../support/led-lines.js";
import { readShow, startShow } from "../../support/show.js";

const currentsOf = ({ board }) =>
  board.chips.map((chip) =>
    Array.from({ length: chip.channels }, (_, channel) => chip.currentMicroamps(channel)),
  );

// Case makes no difference to the language, and only lower case takes the short cut.
test("a line gives the same reply and the same light by the short cut as by the general way", () => {
  const [quick, general] = [0, 1].map(() => startShow(`${readShow("tour")}\ngroup both lamps,stars`));
  const others = [
    "release",
    "set lamps.0 blue for=30ms",
    "set stars 9% fade=20ms",
    "unused sign.0",
    "release lamps",
  ];
  for (const [index, line] of ledLines(400, 1).entries()) {
    const reply = general.ask(line[0].toUpperCase() + line.slice(1));
    assert.deepEqual(quick.ask(line), reply, line);
    for (const show of [quick, general]) {
      show.advance(11);
      if (index % 16 === 0) show.ask(others[(index / 16) % others.length]);
      show.runner.flush();
    }
    assert.deepEqual(currentsOf(quick), currentsOf(general), line);
  }
});

test("lines that come together are answered in order, whatever ends them and whichever are wrong", () => {
  const lines = ledLines(200, 3);
  for (const ending of ["\n", "\r\n", "\r"]) {
    const [together, oneByOne] = [0, 1].map(() => startShow(`${readShow("tour")}\ngroup both lamps,stars`));
    const expected = lines.flatMap((line) => oneByOne.ask(line[0].toUpperCase() + line.slice(1)));
    together.serial.takeText();
    together.serial.send(lines.join(ending) + ending);
    together.clock.advance(500);
    assert.deepEqual(together.serial.takeText().trimEnd().split("\n"), expected);
  }
});
