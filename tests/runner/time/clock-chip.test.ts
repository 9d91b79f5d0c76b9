import assert from "node:assert/strict";
import { test } from "node:test";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../runner/time/calendar.js";
import { ONE_CHIP, startShow } from "../../support/show.js";
import { cutPower, skip } from "../../support/time.js";

const SHOW = `${ONE_CHIP}rtc ds3231 bus=wires\nzone +01:00\nscene lit\nset a.0 on\nend\nplay lit
at 22:00 blackout on fade=1min\nat 06:00 blackout off`;

function setBoard() {
  const show = startShow(SHOW);
  show.type("time 2028-02-28T18:45:30\nwait 10ms");
  show.events();
  return show;
}

test("the chip holds UTC in its registers, and counts through a power cut and a leap day", () => {
  const show = setBoard();
  const { registers } = show.board.clockChip!;
  assert.deepEqual(
    [0, 1, 2, 4, 5, 6].map((i) => registers[i]),
    [0x30, 0x45, 0x17, 0x28, 0x82, 0x28],
  );
  assert.equal(registers[0x0f] & 0x80, 0);
  cutPower(show, 2 * DAY_MS);
  assert.deepEqual(show.type("time"), ["2028-03-01T18:45:30 wed"]);
  assert.match(show.type("scan").join("\n"), /wires 0x68 rtc/);
  assert.deepEqual([show.events(), show.board.violations], [[], []]);
});

test("at a power-up in the night, what the rules have darkened is never lit", () => {
  const show = setBoard();
  show.glowbus.close();
  show.board.chip("a").brownout();
  let most = 0;
  show.board.onTransfer = () => (most = Math.max(most, show.microamps("a.0")));
  cutPower(show, 8 * HOUR_MS);
  assert.equal(most, 0);
  skip(show, 4 * HOUR_MS);
  assert.ok(show.share("a.0") > 0.99);
});

for (const [trouble, event] of [
  ["drain", /has lost the time/],
  ["unplug", /does not answer/],
] as const) {
  test(`after sim rtc ${trouble} and a power cut there is one event, and no time`, () => {
    const show = setBoard();
    show.type(`sim rtc ${trouble}`);
    cutPower(show, 8 * HOUR_MS);
    for (let i = 0; i < 10; i++) skip(show, MINUTE_MS);
    const events = show.events();
    assert.equal(events.length, 1);
    assert.match(events[0], event);
    assert.match(show.type("time")[0], /^not known/);
    assert.ok(show.share("a.0") > 0.99);
  });
}

test("a chip whose oscillator has stopped for a while, or that counts 12 hours, is not believed", () => {
  for (const [register, bit] of [
    [0x0f, 0x80],
    [0x02, 0x40],
  ]) {
    const show = setBoard();
    show.board.clockChip!.registers[register] |= bit;
    cutPower(show);
    assert.match(show.type("time")[0], /^not known.*has lost the time/);
  }
});

test("the board keeps the time while its chip is away, and sets a chip that comes back blank", () => {
  const show = setBoard();
  show.type("sim rtc unplug");
  skip(show, HOUR_MS);
  assert.match(show.type("time")[0], /^2028-02-28T19:45:30 mon, rtc ds3231 does not answer/);
  show.type("sim rtc drain\nsim rtc plug\nwait 3s");
  cutPower(show, HOUR_MS);
  assert.match(show.type("time")[0], /^2028-02-28T20:45:3[34] mon$/);
});

test("a chip that is plugged in late gives the time, and the rules catch up", () => {
  const show = setBoard();
  show.type("sim rtc unplug");
  cutPower(show, 8 * HOUR_MS);
  show.type("sim rtc plug\nwait 2100ms");
  assert.equal(show.share("a.0"), 0);
  assert.match(show.events().at(-1)!, /is back/);
});

test("the board follows the chip as its own crystal drifts, and no rule is made up for", () => {
  const show = setBoard();
  show.board.clockChip!.driftPpm = 1000;
  show.type("blackout on");
  for (let i = 0; i < 120; i++) skip(show, MINUTE_MS, 2);
  assert.match(show.type("time")[0], /T20:45:3[5-8] /);
  assert.equal(show.share("a.0"), 0);
});

test("a chip that cannot work on its bus is refused", () => {
  const show = startShow(`${ONE_CHIP}bus fast i2c hz=1MHz\nbus chain spi\nbus spare i2c`);
  const pca9955 = "chip b pca9955 bus=wires address=0x68 rext=2k current=10mA";
  assert.match(show.error("rtc ds3231 bus=fast"), /too fast for a ds3231: 400kHz at most/);
  assert.match(show.error("rtc ds3231 bus=chain"), /needs an i2c bus/);
  assert.match(show.error("rtc ds3231"), /needs bus=/);
  show.type(pca9955);
  assert.match(show.error("rtc ds3231 bus=wires"), /cannot both have address 0x68/);
  show.type("remove b\nrtc ds3231 bus=wires");
  assert.match(show.error(pca9955), /cannot both have address 0x68/);
  assert.match(show.error("rtc ds3231 bus=spare"), /one clock chip/);
  show.type("remove rtc\nrtc ds3231 bus=spare");
  assert.match(show.error("remove spare"), /in use by the rtc/);
});

test("a time that is set in the middle of a reading is not undone by it", () => {
  const show = setBoard();
  show.board.onTransfer = ({ address }) => {
    if (address !== 0x68) return;
    show.board.onTransfer = undefined;
    show.runner.setTime({ localMs: Date.UTC(2030, 0, 1, 12) });
  };
  skip(show, 2 * MINUTE_MS);
  cutPower(show, HOUR_MS);
  assert.match(show.type("time")[0], /^2030-01-01T13:00:00/);
});
