import assert from "node:assert/strict";
import { test } from "node:test";
import { rig, single } from "./rig.js";

const zeros = (count: number) => " 00".repeat(count);

test("a PCA9956B resets to the values of its Tables 8 to 17, and a read rolls over after 3Eh", () => {
  const { get, violated } = single("pca9956b");
  assert.equal(get(0x80, 64), `89 05 aa aa aa aa aa aa ff 00${zeros(48)} 08 ee ee ee e0 89`);
  violated();
});

test("a PCA9952 and a PCA9955 reset to the values of Tables 7 to 16, and a read rolls over after 41h", () => {
  for (const part of ["pca9952", "pca9955"] as const) {
    const { get, violated } = single(part);
    assert.equal(get(0x80, 67), `89 05${zeros(6)} ff 00${zeros(48)} 08 ec ec ec e0 00 00 00 89`);
    violated();
  }
});

test("MODE2's bit 2 tells a PCA9955B from a PCA9955, whose PWM14 is the other's IREF0", () => {
  const [old, newer] = [single("pca9955"), single("pca9955b")];
  for (const { send } of [old, newer]) send("01 00");
  assert.deepEqual([old.get(1), newer.get(1)], ["05", "01"]);
  newer.send("02 01");
  newer.send("18 ff");
  assert.equal(newer.chip.currentMicroamps(0), 57_375);
  old.violated();
  newer.violated();
});

test("a PCA9955B has its all-channel registers at 44h and its error flags at 46h", () => {
  const { send, get, sim, chip, violated } = single("pca9955b");
  send("44 80");
  send("45 10");
  assert.equal(chip.currentMicroamps(15), 1800);
  sim.led("u", 15, "open");
  assert.equal(get(0x49), "80");
  violated();
});

test("each auto-increment mode rolls over where its table says", () => {
  const cases = [
    ["pca9956b", "20", 0x21, 0x0a],
    ["pca9956b", "60", 0x21, 0x08],
    ["pca9956b", "40", 0x39, 0x00],
    ["pca9955", "20", 0x19, 0x0a],
    ["pca9955", "60", 0x19, 0x08],
    ["pca9955", "40", 0x31, 0x00],
  ] as const;
  for (const [part, mode1, last, first] of cases) {
    const { send, chip, violated } = single(part);
    send(`80 ${mode1}`);
    send(`${(0x80 | last).toString(16)} 11 42`);
    assert.deepEqual([chip.register(last), chip.register(first) & 0x7f], [0x11, 0x42]);
    violated();
  }
});

test("without AIF the pointer stays and MODE1 shows it, but AI1 and AI0 must then be 0", () => {
  const { send, get, violated } = single("pca9956b");
  send("0a 01 02 03");
  assert.equal(get(0x8a, 2), "03 00");
  assert.equal(get(0x00), "09");
  send("80 20");
  violated();
  send("0a 01");
  violated(/AIF = 0 is reserved/);
});

test("PWMALL and IREFALL reach every channel, but no burst can span them", () => {
  const { send, get, violated } = single("pca9956b");
  send("3f 40");
  send("c0 07");
  assert.equal(get(0xa0, 4), "40 40 07 07");
  violated();
  send("bf 01 02");
  get(0xc1, 2);
  get(0x3f);
  violated(/auto-increment from register 3Fh/, /auto-increment from register 41h/, /write-only register 3Fh/);
});

test("a scan's bare read is no violation when the pointer was left at PWMALL", () => {
  const { send, wires, violated } = single("pca9956b");
  send("3f 40");
  assert.ok(wires.start(0x60, true));
  wires.read();
  wires.stop();
  violated();
});

test("a PCA9955 refuses its unused registers, keeps what came before, and takes its reserved ones", () => {
  const { send, get, violated } = single("pca9955");
  assert.equal(send("85 aa 00 00 12"), false);
  assert.equal(get(0x85, 4), "aa 00 00 ff");
  for (const register of ["1a", "21", "32", "39", "46"]) assert.equal(send(`${register} 00`), false);
  violated(/unused register 06h/, /1Ah/, /21h/, /32h/, /39h/, /46h/);
  assert.ok(send("bf 01 02 03"));
  violated();
});

test("read-only bits ignore a write, and a read-only register or a reserved OFFSET is a violation", () => {
  const { send, get, violated } = single("pca9956b");
  send("01 c2");
  send("ba fb ff");
  assert.deepEqual([get(0x01), get(0xba, 2)], ["05", "0b fe"]);
  violated();
  send("3a 0c");
  send("41 00");
  violated(/OFFSET 12 is reserved/, /read-only register 41h/);
});

test("All Call and sub-address 1 answer after power-up, until MODE1 turns them off", () => {
  const { write, board } = rig([
    { name: "a", part: "pca9956b", address: 0x15 },
    { name: "b", part: "pca9955", address: 0x68 },
  ]);
  const both = (register: number) => board.chips.map((chip) => chip.register(register));
  write(0x70, "0a 11");
  write(0x77, "0b 22");
  write(0x76, "0c 33");
  assert.deepEqual([...both(0x0a), ...both(0x0b), ...both(0x0c)], [0x11, 0x11, 0x22, 0, 0, 0x33]);
  write(0x70, "3d 42");
  assert.equal(write(0x21, ""), false);
  write(0x70, "00 02");
  const answers = [0x70, 0x76, 0x77, 0x21].map((address) => write(address, ""));
  assert.deepEqual(answers, [false, false, false, true]);
});

test("a read from a group gives the AND of its chips", () => {
  const { write, read } = rig([
    { name: "a", part: "pca9956b", address: 1 },
    { name: "b", part: "pca9956b", address: 2 },
  ]);
  write(1, "0a 3c");
  write(2, "0a 0f");
  assert.equal(read(0x70, 0x0a), "0c");
});

test("only 06h and a STOP make a software reset, which takes 1 ms and spares a PCA9552", () => {
  const { write, read, clock, violated } = rig([
    { name: "a", part: "pca9956b", address: 0x15 },
    { name: "b", part: "pca9552", address: 0x60 },
  ]);
  write(0x15, "0a 11");
  write(0x60, "06 00");
  assert.deepEqual([write(0, "05"), write(0, "06 06")], [false, false]);
  assert.equal(read(0x15, 0x0a), "11");
  assert.ok(write(0, "06"));
  clock.advance(0.9);
  assert.equal(write(0x15, "0a"), false);
  violated(/a: accessed before it had woken from a software reset/);
  clock.advance(0.1);
  assert.deepEqual([read(0x15, 0x0a), read(0x60, 0x06)], ["00", "00"]);
});

test("a chip is deaf for 2 ms after power-up, which is the master's fault only the first time", () => {
  const { send, get, clock, sim, violated } = single("pca9956b", {}, 1.9);
  assert.equal(send("0a 11"), false);
  violated(/^1\.900 ms, u: .* power-up/);
  clock.advance(0.1);
  for (const events of [["brownout"], ["unplug", "plug"]] as const) {
    assert.ok(send("0a 11"));
    for (const event of events) sim.chip("u", event);
    assert.equal(send("0a 11"), false);
    clock.advance(2);
    assert.equal(get(0x0a), "00");
  }
  violated();
});

test("RESET must be low for 2.5 µs, holds the chip, and needs 1.5 ms after it", () => {
  const { send, get, board, clock, violated } = single("pca9955", { reset: 4 });
  send("0a 11");
  board.pin(4).drive(0);
  assert.equal(send("0a 22"), false);
  clock.advance(0.0025);
  board.pin(4).drive(1);
  clock.advance(1.4);
  assert.equal(send("0a 22"), false);
  violated(/woken from RESET/);
  clock.advance(0.1);
  assert.equal(get(0x0a), "00");
  board.pin(4).drive(0);
  board.pin(4).drive(1);
  violated(/shorter than 2\.5 µs/);
});
