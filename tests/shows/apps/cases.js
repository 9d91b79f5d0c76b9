// Many apps in one image, since each image takes a while to build. The test picks one by driving pins 6 to 9.
/* global device */
import Analog from "embedded:io/analog";
import { createHost } from "glowbus/host";
import { start } from "glowbus/main";
import Timer from "timer";
import { CASES } from "./names.js";

const { Digital } = device.io;
const levels = [6, 7, 8, 9].map((pin) => new Digital({ pin, mode: Digital.InputPullDown }).read());
const chosen = CASES[levels.reduce((number, level, bit) => number | (level << bit), 0)];

const SHOW = "bus wires i2c\nchip sign pca9956b bus=wires address=0x15 rext=1k current=20mA\nset sign.0 on";
const startShow = () => start(createHost(), { show: SHOW });
const playTypo = () => startShow().runner.play("typo");
const throwEarly = () => {
  throw new Error("too\nearly");
};

const inModule = {
  "module, before start": throwEarly,
  "module, after start": playTypo,
  "a promise that nothing awaits": () => void Promise.resolve().then(throwEarly),
  sensor: () => import("../../../examples/sensor/main.js"),
  analog: () => startShow().setNotice(`analog reads ${new Analog(device.Analog.default).read()}`),
};

const inMain = {
  "main, before start": throwEarly,
  "main, between createHost and start": () => {
    createHost();
    throwEarly();
  },
  "main, after start": playTypo,
  "async main": async () => {
    await undefined;
    playTypo();
  },
  "a timer": () => {
    const { runner } = startShow();
    Timer.repeat(() => runner.play("typo"), 100);
  },
};

inModule[chosen]?.();
export default inMain[chosen];
