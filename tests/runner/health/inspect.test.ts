import assert from "node:assert/strict";
import { test } from "node:test";
import { ALL_PARTS, picture } from "../../support/rigs.js";
import { startShow } from "../../support/show.js";

test("thermal gives the junction temperatures of the data sheets' examples", () => {
  const show = startShow(ALL_PARTS);
  for (const [line, celsius] of Object.entries({
    "p55 ambient=50C current=50mA mismatch=2V": "118.94",
    "p56 ambient=50C current=30mA mismatch=1V": "96.71",
    "near ambient=50 current=30mA mismatch=1V supply=5V forward=3.2V": "86.43",
  }))
    assert.ok(show.type(`thermal ${line}`)[0].includes(`junction ${celsius} C`), line);
  assert.match(show.type("thermal p56 supply=12V forward=3V")[0], /too hot/);
  assert.match(show.error("thermal p56 vdd=12V"), /^vdd must be from 3V to 5.5V/);
  assert.match(show.error("thermal pins"), /does not regulate/);
});

test("reg takes a register's name or number, on every bus", () => {
  const show = startShow(ALL_PARTS);
  show.type("reg p56 pwm1 128\nreg far 0x09 40h\nreg pins LS0 0x54");
  assert.deepEqual([show.share("p56.1"), show.share("far.1"), show.microamps("pins.0")], [0.5, 0.25, 10_000]);
  assert.deepEqual(show.type("reg p56 11"), ["PWM1 (0x0b) = 0x80 (128)"]);
  assert.deepEqual(show.type("reg far PWM1"), ["PWM1 (0x09) = 0x40 (64)"]);
  show.advance(1000);
  assert.deepEqual([...show.events(), ...show.board.violations], []);
});

test("reg refuses what would exceed the current or break the data sheet, and says when a chip cannot be read", () => {
  const show = startShow(ALL_PARTS.replace("chain spi", "chain spi in=none"));
  for (const line of [
    "p56 IREF0 89",
    "p56 IREFALL 255",
    "p56 EFLAG0 0",
    "p56 PWMALL",
    "p55 0x1a 0",
    "p56 3 256",
  ])
    show.error(`reg ${line}`);
  assert.equal(show.error("reg far PWM0"), "chip far cannot be read, as bus chain has in=none");
  show.type("sim unplug p56");
  assert.equal(show.error("reg p56 PWM0"), "chip p56: no chip answers");
  assert.deepEqual(show.board.violations, []);
});

test("scan lists what answers, and writes to no register", () => {
  const show = startShow(`${ALL_PARTS}set all 30%`);
  show.advance(20);
  show.board.i2cBus("wires").addDevice(0x70);
  show.type("sim unplug p52");
  const before = picture(show);
  const written: string[] = [];
  show.board.onTransfer = ({ address, direction, bytes }) => {
    // One byte only sets the pointer for a read, and only the rig's own chips get that.
    if (address && direction === "w" && (bytes.length > 1 || address === 0x70)) written.push(bytes.join());
  };
  assert.deepEqual(show.type("scan"), [
    "wires 0x15 p56",
    "wires 0x20 p55b",
    "wires 0x60 pins",
    "wires 0x68 p55",
    "wires 0x70 (not in the rig)",
    "chain 3 chips in the chain",
  ]);
  assert.deepEqual([written, picture(show), show.board.violations], [[], before, []]);
});

test("scan lists a sensor that an app has open on the chips' bus", () => {
  const show = startShow(ALL_PARTS);
  show.advance(20);
  show.board.i2cBus("wires").addDevice(0x48);
  const { io } = show.board.i2c({ name: "wires", kind: "i2c", hz: 400_000 });
  new io({ address: 0x48 });
  assert.ok(show.type("scan wires").includes("wires 0x48 (not in the rig)"));
});
