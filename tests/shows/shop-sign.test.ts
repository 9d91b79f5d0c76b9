// A year of the shop sign. What it should show is worked out here from Node's zones and an outside library's sun.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../runner/time/calendar.js";
import { picture } from "../support/rigs.js";
import { assertNear, readShow, type Show, startShow } from "../support/show.js";
import { cutPower, localClockOf, skip } from "../support/time.js";

const SIGN = readShow("shop-sign");
const [START_MS, END_MS] = [Date.UTC(2027, 0, 1, 11), Date.UTC(2028, 0, 1)];
const CLOCK_CHANGES = [Date.UTC(2027, 2, 28, 1), Date.UTC(2027, 9, 31, 1)];
const MODES = ["playlist", "warm", "colours"];
const inBerlin = localClockOf("Europe/Berlin");

const sunDays = readFileSync(new URL("berlin-sun.txt", import.meta.url), "utf8")
  .split("\n")
  .filter((row) => /^\d/.test(row))
  .map((row) => row.split(" ").map(Date.parse));

/** What the timetable does in the year, in order. */
const timetable = sunDays
  .flatMap(([sunrise, sunset]) => {
    const local = (hour: number) =>
      Math.floor(sunset / DAY_MS) * DAY_MS + hour * HOUR_MS - (inBerlin(sunset) - sunset);
    return [
      { utcMs: sunrise, evening: false },
      { utcMs: sunset - 15 * MINUTE_MS, evening: true },
      { utcMs: local(23), master: 0.2 },
      ...(new Date(sunset).getUTCDay() === 0 ? [] : [{ utcMs: local(7), master: 1 }]),
    ];
  })
  .sort((a, b) => a.utcMs - b.utcMs);

/** A rule's fade takes a minute, and the sun's times may differ by a little. */
const isNearRule = (utcMs: number) => timetable.some((rule) => Math.abs(rule.utcMs - utcMs) < 4 * MINUTE_MS);

function press(show: Show, ms: number) {
  show.board.pin(15).drive(0);
  show.advance(ms);
  show.board.pin(15).drive(1);
  show.advance(50);
}

test("the file is under 80 lines, and spells its word a letter at a time", () => {
  assert.ok(SIGN.split("\n").length < 80);
  const show = startShow(SIGN);
  const letters = () =>
    [0, 6, 12, 18].map((channel) => Number(show.microamps(`front.${channel}`) > 0)).join("");
  const seen = new Set<string>();
  for (let ms = 0; ms < 3000; ms += 50) seen.add((show.advance(50), letters()));
  assert.deepEqual(
    [...seen].filter((lit) => lit[0] === "1"),
    ["1000", "1100", "1110", "1111"],
  );
});

test("through a year of power cuts, clicks and dimming, the light is right after each", (t) => {
  const show = startShow(SIGN, { prepare: ({ board }) => board.pin(26).driveAnalog(1) });
  // The same lights with nothing that acts by itself, to which the expected state is typed.
  const plain = startShow(SIGN.replace(/^(rtc|input|when|follow|zone|location|at|remember|play) .*/gm, ""));
  show.type("time 2027-01-01T12:00");
  assert.match(show.events().join("|"), /^rtc ds3231 has lost the time[^|]*$/);
  const startClockMs = show.clock.nowMs;
  const nowMs = () => START_MS + show.clock.nowMs - startClockMs;
  const expected = { mode: 0, master: 1, evening: false, daylight: 1 };
  const rules = timetable.filter(({ utcMs }) => utcMs > START_MS);
  let cuts = 0;

  function check(what: string) {
    while (rules[0]?.utcMs <= nowMs()) Object.assign(expected, rules.shift());
    const story = `${what} at ${new Date(nowMs()).toISOString()}`;
    const { layers, master, time } = show.json("status");
    assertNear(Date.parse(`${time.local}Z`), inBerlin(nowMs()), 2000, story);
    assert.deepEqual(
      [layers[0].step - 1, layers.length > 1, master],
      [expected.mode, expected.evening, expected.master],
      story,
    );
    const level = (expected.master * (50 + 50 * expected.daylight)).toFixed(3);
    plain.type(
      `play warm\n${expected.evening ? "play evening layer=1" : "stop evening"}\nmaster ${level}%\nwait 10ms`,
    );
    const [got, wanted] = [picture(show), picture(plain)];
    for (const chip of MODES[expected.mode] === "warm" ? ["frame", "front"] : ["frame"])
      wanted[chip].forEach((microamps, i) => assertNear(got[chip][i], microamps, 2 + microamps / 50, story));
  }

  /** It stops for each rule, since a board that is on does not sleep through them. */
  function runUntil(utcMs: number) {
    for (let dueMs; (dueMs = show.runner.timeRuleDueMs + poweredUpMs - show.clock.nowMs) < utcMs - nowMs();)
      skip(show, dueMs + 3, 5);
    skip(show, utcMs - nowMs() - 3000, 5);
    skip(show, 3000, 20);
  }

  let poweredUpMs = 0;
  const dice = fc.sample(fc.noBias(fc.nat(9999)), { seed: 16, numRuns: 4000 });
  const share = () => dice.pop()! / 10_000;
  const clearOfRules = (utcMs: number): number =>
    isNearRule(utcMs) ? clearOfRules(utcMs + 5 * MINUTE_MS) : utcMs;
  const changes = [...CLOCK_CHANGES];
  while (nowMs() < END_MS - 12 * DAY_MS) {
    // The power is off over the first change of the clocks, and on over the second, with a cut just after it.
    let cutMs = nowMs() + 10_000 + share() * 2 * DAY_MS;
    let outageMs =
      [1000, 20 * MINUTE_MS, 14 * HOUR_MS, share() < 0.15 ? 9 * DAY_MS : HOUR_MS][Math.floor(share() * 4)] *
      (0.5 + share() / 2);
    if (cutMs + outageMs > changes[0] - HOUR_MS) {
      const isSpring = changes.length === 2;
      [cutMs, outageMs] = isSpring
        ? [changes.shift()! - HOUR_MS / 2, HOUR_MS]
        : [changes.shift()! + HOUR_MS / 2, 1000];
    }
    runUntil(clearOfRules(cutMs));
    check("running");

    if (share() < 0.5) {
      press(show, 100);
      expected.mode = (expected.mode + 1) % 3;
    }
    // The first hold after a power-up dims down, by a step at 600 ms and at each 200 ms more.
    if (share() < 0.3) {
      press(show, 900);
      expected.master = Math.max(0.1, Math.round(expected.master * 100 - 10) / 100);
    }
    skip(show, 2900, 5);
    expected.daylight = Math.round(share() * 4) / 4;
    show.board.pin(26).driveAnalog(expected.daylight);
    outageMs = Math.round(clearOfRules(nowMs() + outageMs) - nowMs());
    poweredUpMs = show.clock.nowMs + outageMs;
    cutPower(show, outageMs);
    skip(show, 300, 15);
    check("after a cut");
    cuts++;
  }
  runUntil(END_MS + 10 * HOUR_MS);
  check("at the end");
  t.diagnostic(`${cuts} power cuts`);
  assert.ok(cuts > 200 && changes.length === 0);
  assert.deepEqual(
    [show.events().filter((event) => !event.startsWith("input ")), show.board.violations],
    [[], []],
  );
});
