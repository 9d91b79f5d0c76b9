// On Windows, serialport raises DTR if `hupcl` is set, and leaves RTS low.
import assert from "node:assert/strict";
import { test } from "node:test";
import { controlLineOptions } from "../../cli/link/control-lines.js";

const PORTS = [
  { path: "COM3", vendorId: "10C4" },
  { path: "COM4", vendorId: "303A" },
  { path: "COM5", vendorId: "2E8A" },
  { path: "COM6", vendorId: "CAFE" },
  { path: "COM7" },
  { path: "COM12", vendorId: "1A86" },
];
const raisesDtr = async (path: string, platform: NodeJS.Platform = "win32", list = async () => PORTS) =>
  (await controlLineOptions(path, platform, list)).hupcl;

test("on Windows, DTR stays as low as RTS for an ESP32's serial bridge or its own USB port", async () => {
  for (const path of ["COM3", "COM4", "com12", "\\\\.\\COM12"])
    assert.equal(await raisesDtr(path), false, path);
});

test("a Pico gets DTR, and so does a port that cannot be identified", async () => {
  for (const path of ["COM5", "COM6", "COM7", "COM99"]) assert.equal(await raisesDtr(path), true, path);
  assert.equal(await raisesDtr("COM3", "win32", () => Promise.reject(new Error("no list"))), true);
});

test("Linux and macOS keep their default, which moves both lines together", async () => {
  for (const platform of ["linux", "darwin"] as const) assert.equal(await raisesDtr("COM3", platform), true);
});
