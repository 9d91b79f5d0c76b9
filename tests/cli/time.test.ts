import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertNear } from "../support/show.js";
import { localClockOf } from "../support/time.js";
import { fileWith, glowbus, newFolder, RIG } from "./command.js";
import { standIn } from "./stand-in.js";

const EVENING = `${RIG}rtc ds3231 bus=wires\nzone +01:00 summer=eu\nscene lit\nset sign.0 on\nend
at 18:00 play lit\nat 06:00 stop\n`;
const IN_TOKYO = { env: { TZ: "Asia/Tokyo" } };
/** Far less than any zone's offset, and more than a slow computer takes. */
const TOLERANCE_MS = 10 * 60_000;

test("glowbus time gives a show with no zone this computer's local time, and push gives one with a zone its own", async (context) => {
  const { path, simulation } = await standIn(context, RIG);
  const boardMs = () => Date.parse(`${simulation.firmware.glowbus.runner.time!.local}Z`);
  assert.match((await glowbus(["time", "--port", path], "", IN_TOKYO)).stderr, /no rtc line/);
  assertNear(boardMs(), localClockOf("Asia/Tokyo")(Date.now()), TOLERANCE_MS);
  assert.equal((await glowbus(["push", fileWith(EVENING), "--port", path], "", IN_TOKYO)).status, 0);
  assertNear(boardMs(), localClockOf("Europe/Berlin")(Date.now()), TOLERANCE_MS);
});

test("--at gives run, trace and preview the time at power-up", async () => {
  const file = fileWith(EVENING);
  const run = await glowbus(["run", file, "--at", "2026-12-25 19:00"], "status\n");
  assert.match(run.stdout, /^time: 2026-12-25T19:0.*\nlayer 0: lit/m);
  assert.doesNotMatch(run.stdout, /event/);

  const trace = await glowbus(
    ["trace", file, "--at", "2026-12-25T17:59:59", "--for", "2s"],
    "status\nwait 1.1s\nstatus\n",
  );
  assert.match(trace.stdout, /nothing is playing[^]*layer 0: lit/);

  const out = join(newFolder(), "day.svg");
  await glowbus(["preview", file, "--at", "2026-12-25T12:00", "--from", "7h", "--for", "1s", "--out", out]);
  assert.match(readFileSync(out, "utf8"), />lit</);

  const wrong = await glowbus(["trace", file, "--at", "2027-03-28T02:30", "--for", "1s"]);
  assert.match(wrong.stderr, /--at: there is no 02:30 on that day/);
});
