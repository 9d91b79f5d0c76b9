// Zones against the time zone database that Node has, and the sun against an outside library.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { DAY_MS, HOUR_MS } from "../../../runner/time/calendar.js";
import { sunEventMs } from "../../../runner/time/sun.js";
import { toInstant, toLocal } from "../../../runner/time/zone.js";
import { localClockOf } from "../../support/time.js";

for (const [name, offsetMinutes, summer] of [
  ["Europe/Berlin", 60, "eu"],
  ["Europe/London", 0, "eu"],
  ["Europe/Helsinki", 120, "eu"],
  ["America/Los_Angeles", -480, "us"],
  ["America/St_Johns", -210, "us"],
  ["Australia/Adelaide", 570, "au"],
  ["Pacific/Auckland", 720, "nz"],
  ["Asia/Kathmandu", 345, "none"],
] as const) {
  test(`zone ${offsetMinutes}min summer=${summer} keeps the time of ${name}`, () => {
    const zone = { offsetMinutes, summer };
    const localOf = localClockOf(name);
    const offsetAt = (utcMs: number) => localOf(utcMs) - utcMs;
    for (let weekMs = Date.UTC(2024, 0, 3); weekMs < Date.UTC(2035, 0); weekMs += 7 * DAY_MS) {
      const changes = offsetAt(weekMs) !== offsetAt(weekMs + 7 * DAY_MS);
      // The clocks change between Saturday and Monday, in any zone.
      const [fromMs, toMs] = changes ? [weekMs + 3.5 * DAY_MS, weekMs + 4.5 * DAY_MS] : [weekMs, weekMs];
      for (let utcMs = fromMs; utcMs <= toMs; utcMs += HOUR_MS / 2) {
        const localMs = localOf(utcMs);
        assert.equal(toLocal(zone, utcMs), localMs);
        const cameBefore = changes && localOf(utcMs - HOUR_MS) === localMs;
        assert.equal(toInstant(zone, localMs), cameBefore ? utcMs - HOUR_MS : utcMs);
      }
    }
  });
}

test("sunrise and sunset are within 3 minutes of the library's, from the equator to 60°", (t) => {
  const rows = readFileSync(new URL("fixtures/sun.txt", import.meta.url), "utf8").split("\n");
  const errors = rows
    .filter((row) => /^[^#]/.test(row))
    .flatMap((row) => {
      const [latitude, longitude, date, ...times] = row.split(" ");
      const noonMs = Date.parse(`${date}T12:00Z`) - (Number(longitude) / 360) * DAY_MS;
      const location = { latitude: Number(latitude), longitude: Number(longitude) };
      return (["sunrise", "sunset"] as const).map((event, i) =>
        Math.abs(sunEventMs(event, location, noonMs)! - Date.parse(times[i])),
      );
    });
  t.diagnostic(`the worst of ${errors.length} is ${Math.max(...errors) / 1000} s off`);
  assert.equal(errors.length, 384);
  assert.ok(Math.max(...errors) < 180_000);
});
