import assert from "node:assert/strict";
import { test } from "node:test";
import { single } from "./rig.js";

test("a PCA9552 answers at once after power-up, with its reset values, and wraps from 9 to 0", () => {
  const { get, violated } = single("pca9552", {}, 0);
  assert.equal(get(0x12, 10), "ff 80 ff 80 55 55 55 55 ff ff");
  violated();
});

test("the programming example gives steady LEDs, 1 Hz at 50 % and 4 Hz at 25 %", () => {
  const { send, chip, clock, violated } = single("pca9552");
  send("12 2b 80 0a c0 00 fa 55 55");
  const observe = (channel: number) => {
    let [onMs, flashes] = [0, 0];
    for (let ms = 0; ms < 2000; ms++) {
      const before = chip.currentMicroamps(channel);
      clock.advance(1);
      onMs += chip.currentMicroamps(channel) / 10_000;
      if (chip.currentMicroamps(channel) > before) flashes++;
    }
    return `${flashes / 2} Hz, ${Math.round(onMs / 20)} %`;
  };
  assert.deepEqual([3, 4, 7, 8].map(observe), ["0 Hz, 100 %", "1 Hz, 50 %", "4 Hz, 25 %", "0 Hz, 0 %"]);
  violated();
});

test("a blink at 44 Hz counts as its mean", () => {
  const { send, chip } = single("pca9552");
  send("12 00 c0 00 00 0e");
  const currents = [chip.currentMicroamps(0), chip.currentMicroamps(1), chip.peakMicroamps(0)];
  assert.deepEqual(currents, [2500, 10_000, 10_000]);
});

test("the input registers show the pins, whoever pulls them low, and ignore writes", () => {
  const { send, get, sim, violated } = single("pca9552");
  assert.ok(send("00 00"));
  send("06 54");
  sim.input("u", 15, false);
  assert.deepEqual([get(0), get(1)], ["fe", "7f"]);
  sim.input("u", 15, true);
  assert.equal(get(1), "ff");
  violated();
});

test("an auto-increment read from register 0, unused control bits and a missing register are violations", () => {
  const { send, get, violated } = single("pca9552");
  get(0x10, 2);
  send("86 55");
  send("0a 00");
  violated(/must not start at register 0/, /86h sets unused bits/, /no register 0Ah/);
});

test("a PCA9552 holds its whole bus to 400 kHz", () => {
  const { write, wires, violated } = single("pca9552");
  wires.hz = 1_000_000;
  write(0x15, "");
  violated(/u: its bus runs at 1000000 Hz, above its 400000 Hz/);
});

test("RESET turns the LEDs off, and needs no wait", () => {
  const { send, get, board, violated } = single("pca9552", { reset: 2 });
  send("06 00");
  board.pin(2).drive(0);
  board.pin(2).drive(1);
  assert.equal(get(6), "55");
  violated();
});
