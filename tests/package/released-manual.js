// Uses every import path, class and call that the manual and the examples of release 0.1.0 name, as a user would:
// by the package's name, under plain Node. It throws at the first one that does not work.
// The `embedded:` modules and "glowbus/host" exist only in firmware, where the examples' tests run them.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import * as topLevel from "glowbus";
import { nearestGroupBlink, nearestPCA9552Blink } from "glowbus/drivers/common/blink";
import { ChipError, Status } from "glowbus/drivers/common/driver";
import { checkAddress, findRegister, listRegisters } from "glowbus/drivers/common/part";
import { SharedPin } from "glowbus/drivers/common/pin";
import * as design from "glowbus/drivers/design";
import { nearestGradation } from "glowbus/drivers/gradation/solver";
import { I2CBank } from "glowbus/drivers/i2c/bank";
import { PCA9552 } from "glowbus/drivers/pca9552";
import { PCA9745B, PCA9745BChain } from "glowbus/drivers/pca9745b";
import { PCA9952 } from "glowbus/drivers/pca9952";
import { PCA9955 } from "glowbus/drivers/pca9955";
import { PCA9955B } from "glowbus/drivers/pca9955b";
import { PCA9956B } from "glowbus/drivers/pca9956b.js";
import { probe } from "glowbus/drivers/probe";
import { typeScriptPlanner } from "glowbus/drivers/shadow/planner";
import "glowbus/hosts/host";
import { createVirtualHost } from "glowbus/hosts/virtual/host";
import { start } from "glowbus/main";
import "glowbus/runner/events";

const LIMITS = { rextOhms: 1000, currentMicroamps: 20_000 };
const WIRES = { name: "wires", kind: "i2c", hz: 400_000 };
const CHAIN = { name: "chain", kind: "spi", hz: 1_000_000 };

function hasMethods(object, names) {
  for (const name of names.split(/\s+/)) assert.equal(typeof object[name], "function", `${name} is missing`);
}

/** Chip models of these parts, with the options that a driver needs to reach them. */
function modelsOf(...chips) {
  const { board, clock, storage } = createVirtualHost();
  board.fit({
    buses: [WIRES, CHAIN],
    chips: chips.map((chip) => ({ bus: "wires", rextOhms: 1000, ...chip })),
  });
  clock.advance(2);
  return {
    board,
    clock,
    storage,
    i2c: board.i2c(WIRES),
    spi: board.spi(CHAIN),
    delay: (ms) => clock.delay(ms),
  };
}

function files() {
  const manifests = ["9552", "9745b", "9952", "9955", "9955b", "9956b"].map(
    (n) => `drivers/manifests/pca${n}.json`,
  );
  for (const path of ["manifest.json", "drivers/manifest.json", ...manifests, "shows/tour.show"]) {
    createRequire(import.meta.url).resolve(`glowbus/${path}`);
  }
  assert.equal(topLevel.start, start);
}

function models() {
  const { board, storage, i2c } = modelsOf({ name: "sign", part: "pca9956b", address: 0x15 });
  const io = new i2c.io({ address: 0x15 });
  io.write(Uint8Array.of(0x22, 100));
  io.write(Uint8Array.of(0x0a, 128));
  assert.equal(board.chip("sign").currentMicroamps(0), 11250);
  assert.deepEqual(board.violations, []);

  hasMethods(board, "lock stickFaultTest closeAll");
  hasMethods(board.simulator, "led chip input jam");
  hasMethods(board.pin(15), "drive");
  hasMethods(board.bus("wires"), "failAfter");
  hasMethods(board.i2cBus("wires"), "addDevice start write read stop");
  hasMethods(board.spiBus("chain"), "select exchange deselect");
  hasMethods(storage, "cutPowerAfter");
  assert.ok(
    "onTransfer" in board && "failureBlockMs" in board.bus("wires") && "stuckInput" in board.spiBus("chain"),
  );
}

/** What the manual gives for every constant-current part. Half of 18 mA is 9 mA on each, give or take a step. */
function constantCurrentCalls(leds, model) {
  leds.setAllLevels(0);
  leds.setLevels([255, 128, 32]);
  leds.setLevel(0, 128);
  leds.setAllCurrents(10_000);
  leds.setCurrent(0, 18_000);
  leds.setMode(2, "group");
  leds.dimGroup(128);
  leds.blinkGroup({ periodMs: 1000, duty: 0.25 });
  leds.setUnused(15);
  leds.configure({ outputDelayNs: 125 });
  leds.flush();
  assert.ok(Math.abs(model.currentMicroamps(0) - 9000) < 120);
  assert.deepEqual([leds.getLevel(0), leds.getCurrent(0), leds.getMode(2)], [128, 18_000, "group"]);
  assert.equal(leds.readStatus(), 0);
  assert.equal(leds.readRegister("PWM0"), 128);
  assert.deepEqual([leds.groupAvailable, leds.suspended], [true, false]);
  hasMethods(leds, "sleep wake reset readFaults canJudge writeRegister restore close");
}

function i2cDrivers() {
  for (const [part, Driver] of Object.entries({
    pca9952: PCA9952,
    pca9955: PCA9955,
    pca9955b: PCA9955B,
    pca9956b: PCA9956B,
  })) {
    const { board, i2c, delay } = modelsOf({ name: "leds", part, address: 0x62 });
    assert.equal(probe(i2c, 0x62), true);
    const leds = new Driver({ i2c: { ...i2c, address: 0x62 }, delay, ...LIMITS });
    leds.configure({ changeOn: "ack", allCallAddress: 0x70, subAddresses: [0x33] });
    constantCurrentCalls(leds, board.chip("leds"));
    leds.bank.writeGroup(0x33, "PWMALL", 64);
    assert.equal(leds.getLevel(0), 64);
    hasMethods(leds.bank, "softwareReset");
    hasMethods(leds, part.endsWith("b") ? "clearFaults" : "testFaults");
    if (part === "pca9955b") hasMethods(leds.gradation, "start stop release isRunning");
    board.simulator.chip("leds", "unplug");
    assert.throws(
      () => leds.readStatus(),
      (error) => error instanceof ChipError && error.trouble === "silent",
    );
  }
  for (const bit of ["overTemperature", "fault", "reset", "silent"]) assert.ok(Status[bit] > 0, bit);
}

function bankWithSharedPin() {
  const addresses = [0x10, 0x11];
  const { board, i2c, delay } = modelsOf(
    ...addresses.map((address) => ({ name: `at${address}`, part: "pca9956b", address })),
  );
  const bank = new I2CBank({ i2c, delay, planner: typeScriptPlanner, onError: assert.fail });
  const oe = new SharedPin({ io: board.Digital, pin: 6 });
  const chips = addresses.map(
    (address) => new PCA9956B({ bank, address, oe, name: `at${address}`, ...LIMITS }),
  );
  for (const chip of chips) {
    bank.registers[chip.pwmOffset + 5] = 128;
    bank.registers[chip.irefOffset + 5] = 80;
    chip.configure({ outputsEnabled: true });
  }
  bank.startWith(chips[1].pwmOffset);
  assert.equal(bank.needsFlush, true);
  bank.flush();
  for (const address of addresses) assert.equal(board.chip(`at${address}`).currentMicroamps(5), 9000);
}

function spiChain() {
  const { board, spi, delay } = modelsOf(
    ...[0, 1].map((position) => ({ name: `at${position}`, part: "pca9745b", bus: "chain", position })),
  );
  const chain = new PCA9745BChain({ spi, delay });
  const [near, far] = [0, 1].map((position) => new PCA9745B({ chain, position, ...LIMITS }));
  constantCurrentCalls(near, board.chip("at0"));
  far.configure({ gradationCurve: "linear" });
  const { periodMs } = far.gradation.start(0, [0, 1], { rampMs: 1000, holdOffMs: 500 });
  chain.flush();
  assert.ok(Math.abs(periodMs - 2500) < 250);
  assert.deepEqual([chain.measureLength(), chain.broken, chain.needsFlush], [2, false, false]);
  hasMethods(chain, "readStatus refresh");
  hasMethods(far, "clearFaults");
  hasMethods(far.gradation, "stop release isRunning");
}

function switchingDriver() {
  const { board, i2c, delay } = modelsOf({
    name: "panel",
    part: "pca9552",
    address: 0x60,
    rextOhms: undefined,
  });
  const panel = new PCA9552({ i2c, address: 0x60, delay });
  panel.configure({ inputs: 1 << 15 });
  panel.set([0, 1, 2, 3], true);
  panel.blink([4, 5], { periodMs: 1000 });
  panel.blink([6, 7], { periodMs: 250, duty: 0.25 });
  panel.flush();
  assert.ok(board.chip("panel").currentMicroamps(0) > 0);
  board.simulator.input("panel", 15, false);
  assert.equal(panel.read(15), 0);
  hasMethods(panel, "setMask dim write readInputs reset readStatus readRegister writeRegister close");
}

function withoutAChip() {
  const { part } = PCA9956B;
  assert.equal(part.channels, 24);
  assert.equal(listRegisters(part)[0].name, "MODE1");
  assert.equal(findRegister(part, "PWM0").number, 0x0a);
  assert.equal(checkAddress(part, 0x15), 0x15);
  assert.ok(Math.abs(nearestGroupBlink({ periodMs: 1000 }).periodMs - 1000) < 34);
  assert.ok(Math.abs(nearestPCA9552Blink({ periodMs: 1000 }).periodMs - 1000) < 12);
  assert.ok(Math.abs(nearestGradation({ rampMs: 1000 }, 255).rampMs - 1000) < 100);
  assert.equal(design.addressFromStraps(PCA9552.part, ["gnd", "gnd", "gnd"]), 0x60);
  assert.equal(Math.round(design.rextForCurrent(part, 57_375)), 1000);
  hasMethods(design, "currentForIref irefForCurrent irefForLimit junctionTemperature");
}

function app() {
  const host = createVirtualHost();
  const glowbus = start(host, { show: "", effects: { comet: () => 0.5 } });
  const { runner } = glowbus;
  const litAfterAWhile = () => {
    host.clock.advance(300);
    return [0, 1, 2].map((channel) => Number(host.board.chip("sign").currentMicroamps(channel) > 0)).join("");
  };
  runner.addBus("wires", "i2c");
  runner.addChip("sign", "pca9956b", { bus: "wires", address: 0x15, ...LIMITS });
  runner.addLight("lamp", "sign.0-2", { color: "rgb" });
  runner.addInput("button", { pin: 15 });
  runner.defineScene("wait", [{ target: "lamp", value: "red" }]);
  runner.defineScene("walk", [{ target: "lamp", value: "green" }]);
  runner.defineScene("hurry", [{ target: "lamp", effect: "blink", high: "green", periodMs: 500 }]);
  runner.defineShow(
    "cross",
    [
      { scene: "walk", fadeMs: 200, holdMs: 5000 },
      { scene: "hurry", holdMs: 3000 },
    ],
    { then: "wait" },
  );
  runner.when("button", "falls", () => runner.play("cross"));
  runner.play("wait");
  assert.equal(litAfterAWhile(), "100");
  host.board.pin(15).drive(0);
  assert.equal(litAfterAWhile(), "010");
  assert.equal(runner.inspect.status().layers[0].name, "cross");
  runner.effect("sign.0-2", "comet", { periodMs: 800 });
  assert.equal(litAfterAWhile(), "111");

  hasMethods(
    runner,
    `addGroup markUnused stop pause resume next speed set release master nudgeMaster blackout curve fps limit
    stream receive removeRules remove clear draft adopt onEvent`,
  );
  hasMethods(
    runner.draft(),
    "addBus addChip addLight addGroup addInput defineScene defineShow play set effect",
  );
  hasMethods(runner.inspect, "faults testLeds channels scan readRegister writeRegister thermal");
  assert.ok(glowbus.dump().includes("scene wait"));
  assert.equal(glowbus.load("play nothing")[0].line, 1);
  glowbus.save();
  glowbus.forget();
  glowbus.close();
}

for (const check of [
  files,
  models,
  i2cDrivers,
  bankWithSharedPin,
  spiChain,
  switchingDriver,
  withoutAChip,
  app,
]) {
  check();
}
console.log("ok");
