import assert from "node:assert/strict";
import { test } from "node:test";
import { bytes, CHAIN, hex, single, WIRES } from "./rig.js";

function opened(settings = {}) {
  const bench = single("pca9956b");
  const { io, hz } = bench.board.i2c(WIRES);
  const trace: string[] = [];
  bench.board.onTransfer = (t) =>
    trace.push(`${t.address?.toString(16)} ${t.direction} ${hex(t.bytes)}${t.acknowledged ? "" : " nack"}`);
  return { ...bench, io, trace, i2c: new io({ hz, address: 0x60, ...settings }) };
}

test("the I2C class writes and reads, throws on a NACK, and each transfer is reported", () => {
  const { io, i2c, trace } = opened();
  const answer = new Uint8Array(2);
  i2c.write(bytes("8a 11 22"));
  i2c.writeRead(bytes("8a"), answer);
  assert.equal(hex(answer), "11 22");
  assert.throws(() => new io({ address: 0x61 }).write(bytes("01")), /not acknowledged/);
  assert.throws(() => i2c.write(bytes("47 01 02")), /not acknowledged/);
  assert.deepEqual(trace, ["60 w 8a 11 22", "60 w 8a", "60 r 11 22", "61 w 01 nack", "60 w 47 01 nack"]);
});

test("an observer sees a write's effect, with its time", () => {
  const { i2c, board, chip } = opened();
  const seen: number[] = [];
  i2c.write(bytes("02 01"));
  board.onTransfer = ({ timeMs }) => seen.push(timeMs, chip.currentMicroamps(0));
  i2c.write(bytes("22 01"));
  assert.deepEqual(seen, [2, 225]);
});

test("an address takes one instance at a time", () => {
  const { io, i2c, board } = opened();
  assert.throws(() => new (board.i2c(WIRES).io)({ address: 0x60 }), /already in use/);
  assert.throws(() => new io({ address: 0xc0 }), RangeError);
  board.closeAll();
  assert.throws(() => i2c.write(bytes("00")), /closed/);
  new io({ address: 0x60 }).write(bytes("00"));
});

test("a write that fails part-way keeps its first bytes, and blocks up to the time-out", () => {
  const { i2c, wires, get, clock, violated } = opened({ timeout: 50 });
  wires.failureBlockMs = 200;
  wires.failAfter(6);
  i2c.write(bytes("0a 01"));
  assert.throws(() => i2c.write(bytes("8a 11 22")));
  assert.deepEqual([get(0x8a, 2), clock.nowMs], ["11 00", 52]);
  wires.failAfter(2);
  assert.throws(() => i2c.read(new Uint8Array(2)));
  violated();
});

test("a jammed bus fails until it is clocked free", () => {
  const { i2c, board, sim } = opened();
  sim.jam("wires");
  assert.throws(() => i2c.write(bytes("0a 01")), /SDA is held low/);
  assert.deepEqual([board.freeBus(WIRES), board.freeBus(WIRES)], [true, false]);
  i2c.write(bytes("0a 01"));
});

test("a foreign device at 0x70 shares its traffic with a chip whose All Call is on", () => {
  const { wires, write, send, chip, board } = single("pca9956b");
  const device = wires.addDevice(0x70);
  board.fit({ buses: [WIRES], chips: [chip.wiring] });
  write(0x70, "0a 11");
  send("00 00");
  write(0x70, "0a 22");
  assert.deepEqual([hex(device.written), chip.register(0x0a)], ["0a 11 0a 22", 0x11]);
});

test("fit keeps a chip whose part and place are unchanged, and does nothing after lock", () => {
  const { board, send, chip } = single("pca9956b");
  send("02 01");
  send("22 02");
  const added = { name: "v", part: "pca9955", bus: "wires", address: 0x61 } as const;
  board.fit({ buses: [WIRES], chips: [added, { ...chip.wiring, name: "renamed", rextOhms: 2000 }] });
  assert.deepEqual([board.chips.indexOf(chip), board.chip("renamed").currentMicroamps(0)], [1, 225]);
  board.fit({ buses: [WIRES], chips: [{ ...chip.wiring, part: "pca9955b" }] });
  assert.deepEqual([board.chips.includes(chip), board.chips.length, send("01")], [false, 1, true]);
  board.lock();
  board.fit({ buses: [], chips: [] });
  assert.equal(board.chip("renamed").part, "pca9955b");
});

test("the list of violations is bounded", () => {
  const { board, send } = single("pca9955");
  for (let count = 0; count < 500; count++) send("06 00");
  assert.equal(board.violations.length, 100);
});

test("an input pin follows its pull until something drives it", () => {
  const { board, sim } = single("pca9552");
  const { Digital } = board;
  const up = new Digital({ pin: 1, mode: Digital.InputPullUp });
  const down = new Digital({ pin: 2, mode: Digital.InputPullDown });
  assert.deepEqual([up.read(), down.read()], [1, 0]);
  sim.input(undefined, 1, false);
  sim.input(undefined, 2, true);
  assert.deepEqual([up.read(), down.read()], [0, 1]);
  assert.throws(() => new Digital({ pin: 1, mode: Digital.Output }), /already in use/);
  up.close();
  new Digital({ pin: 1, mode: Digital.Output }).write(1);
  assert.equal(board.pin(1).read(), 1);
});

test("the default pinout has pins 0 to 48, and a bus takes only those that it names", () => {
  const { pinout } = single("pca9552").board;
  assert.deepEqual(pinout.busPins(WIRES, []), []);
  assert.deepEqual(pinout.busPins({ ...CHAIN, clock: 0, in: "none", select: 48 }, []), [0, 48]);
  assert.throws(() => pinout.busPins({ ...WIRES, data: 49 }, []), /pins 0 to 48, not 49/);
});

test("the simulator says why it cannot comply", () => {
  const { sim, board } = single("pca9956b");
  const refuses = (call: () => void, message: RegExp) => assert.throws(call, { name: "RangeError", message });
  refuses(() => sim.led("x", 0, "open"), /no virtual chip is named x/);
  refuses(() => sim.led("u", 1.5, "open"), /channels 0 to 23/);
  refuses(() => sim.input("u", 0, true), /has no inputs/);
  refuses(() => sim.jam("chain"), /not an I2C bus/);
  refuses(() => board.stickFaultTest("u"), /has no fault test/);
  refuses(() => single("pca9552").sim.chip("u", "overheat"), /no over-temperature/);
});

test("a part that has no model is refused by name, and the board stays as it was", () => {
  const { board, chip } = single("pca9956b");
  const chips = [
    { ...chip.wiring, name: "renamed" },
    { name: "v", part: "pca9685", bus: "wires" },
  ];
  assert.throws(() => board.fit({ buses: [WIRES], chips }), /no model of a part named pca9685/);
  assert.deepEqual(
    board.chips.map(({ name }) => name),
    ["u"],
  );
});
