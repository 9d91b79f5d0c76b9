import assert from "node:assert/strict";
import { test } from "node:test";
import { checkShow } from "../../../console/check.js";
import { ANY_PINOUT } from "../../../hosts/virtual/pins.js";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../runner/time/calendar.js";
import { assertNear, ONE_CHIP, type Show, startShow } from "../../support/show.js";
import { skip } from "../../support/time.js";

const scenes = ["x", "y", "z"].map((name, i) => `scene ${name}\nset a.${i} on\nend\n`).join("");
const RIG = `${ONE_CHIP}${scenes}zone +01:00 summer=eu\n`;
const lit = (show: Show) => ["x", "y", "z"].filter((_, i) => show.share(`a.${i}`) > 0).join();

/** 25 December 2026 is a Friday. */
function at(time: string, lines: string) {
  const show = startShow(RIG + lines);
  show.type(`time ${time}`);
  show.advance(30);
  return show;
}

/** The local times, to a minute, at which rules fire in that many days. */
function firings(show: Show, triggers: object[], days: number) {
  const log: string[] = [];
  triggers.forEach((trigger, i) => show.runner.at(trigger, () => void log.push(String(i))));
  const times: string[] = [];
  for (let ms = 0; ms < days * DAY_MS; ms += 5 * MINUTE_MS) {
    skip(show, 5 * MINUTE_MS, 2);
    if (log.length > 0) times.push(`${show.runner.time!.local!.slice(5, 16)} ${log.splice(0).join()}`);
  }
  return times;
}

test("rules wait while the time is not known, and status says so", () => {
  const show = startShow(`${RIG}at 00:00 play x\nat 12:00 play x`);
  skip(show, DAY_MS);
  assert.equal(lit(show), "");
  assert.match(show.type("status").join("\n"), /^time: not known/m);
  assert.deepEqual(show.json("status").time, { local: null });
});

test("a rule fires at its second, and the rules of one time in their order", () => {
  const show = at("2026-12-25T17:59:58", "at 06:00 stop\nat 18:00 play x\nat 18:00 play y");
  show.advance(1950);
  assert.equal(lit(show), "");
  show.advance(40);
  assert.equal(lit(show), "y");
  assert.deepEqual(show.type("time"), ["2026-12-25T18:00:00 fri"]);
});

test("days= chooses the days", () => {
  const show = at("2026-12-25T00:00:30", "");
  const trigger = { from: "midnight", offsetMs: 12 * HOUR_MS, days: ["sat", "mon"] };
  assert.deepEqual(firings(show, [trigger], 9), ["12-26T12:00 0", "12-28T12:00 0", "01-02T12:00 0"]);
  show.type("at 1:00 days=Saturday-tue,thu stop");
  assert.ok(show.type("dump").includes("at 01:00 days=mon-tue,thu,sat-sun stop"));
});

test("a rule fires once on the days on which summer time begins and ends", () => {
  const triggers = [3, 2.5, 2.25].map((hour) => ({ from: "midnight", offsetMs: hour * HOUR_MS }));
  assert.deepEqual(firings(at("2027-03-27T12:00:30", ""), triggers, 1), ["03-28T03:00 2,1,0"]);
  assert.deepEqual(firings(at("2027-10-30T12:00:30", ""), triggers, 1), [
    "10-31T02:15 2",
    "10-31T02:30 1",
    "10-31T03:00 0",
  ]);
});

test("a polar day has only a sunrise, and a polar night only a sunset", () => {
  const rules = "location 78.22 15.65\nat sunset-30min play x\nat sunrise+30min stop x";
  for (const [date, expected, text, which] of [
    ["2026-12-21", "x", /polar night/, "1"],
    ["2027-06-21", "", /polar day/, "0"],
  ]) {
    const show = at(`${date}T06:00`, rules);
    assert.equal(lit(show), expected);
    assert.match(show.type("time")[0], text);
    const fired = firings(show, [{ from: "sunrise" }, { from: "sunset" }], 3);
    assert.deepEqual(
      fired.map((text) => text.at(-1)),
      [which, which, which],
    );
    assert.equal(lit(show), expected);
  }
});

test("the sunrise comes back after a polar night", () => {
  // Tromsø first sees the sun again on 15 January.
  const show = at("2027-01-01T00:00", "location 69.65 18.96");
  assert.match(firings(show, [{ from: "sunrise" }], 16)[0], /^01-15T11/);
});

test("when the time becomes known or is changed, the board takes the state of the last seven days", () => {
  const rules =
    "at 08:00 play x\nat 18:00 days=mon-fri play y\nat 12:00 days=sat master 50%\nat 12:00 days=wed master 25%";
  const show = at("2026-12-25T19:00", rules);
  const state = () => `${lit(show)} ${show.json("status").master}`;
  assert.equal(state(), "y 0.25");
  for (const [time, expected] of [
    ["2026-12-26T19:00", "x 0.5"],
    ["2026-12-22 07:00", "y 0.5"],
    ["2026-12-25T16:30:00Z", "x 0.25"],
  ]) {
    show.type(`time ${time}\nwait 30ms`);
    assert.equal(state(), expected);
  }
});

test("passing and relative commands are not made up for, not even beside others in one rule", () => {
  const passing = [
    "flash a.1 hold=1min",
    "next",
    "set a.1 on for=24h",
    "play y layer=1 for=24h",
    "master -10%",
    "blackout",
    "master 10% 20%",
    "effect a.1 breathe period=1h count=9",
  ];
  const show = at(
    "2026-12-25T18:00:30",
    `show two\nstep x hold=forever\nstep y hold=forever\nend
    at 17:00 play two\n${passing.map((command) => `at 18:00 ${command}`).join("\n")}\nat 18:00 master -5%; set a.2 on`,
  );
  assert.equal(lit(show), "x,z");
  assert.equal(show.json("status").master, 1);
});

test("fades and shows stand where they would by now", () => {
  const rules = `show chime then=stop\nstep y hold=1min\nend\nshow day\nstep x hold=1h\nstep z hold=forever\nend
    at 06:00 play day\nat 06:00 master 0%\nat 07:00 master 100% fade=2h\nat 07:30 play chime layer=1`;
  const show = at("2026-12-25T08:00", rules);
  assert.equal(lit(show), "z");
  assertNear(show.share("a.2"), 0.5, 0.005);
  assert.equal(lit(at("2026-12-25T07:30:30", rules)), "y,z");
});

test("shows that lead to each other in a ring are not played through a week", () => {
  const ring =
    "show p\nstep x hold=10ms\nend\nshow q then=p\nstep y hold=10ms\nend\nshow p then=q\nstep x hold=10ms\nend";
  const show = at("2026-12-25T17:00", `${ring}\nat 18:00 days=fri play p`);
  assert.ok(show.json("status").layers[0].stepMs <= 10);
});

test("a correction of a second or two makes up for nothing, and fires no rule twice", () => {
  const show = at("2026-12-25T17:59:59", "at 18:00 master -10%\nat 12:00 play x");
  show.type("play y\nwait 2s\ntime 2026-12-25T17:59:59\nwait 3s");
  assert.deepEqual([lit(show), show.json("status").master], ["y", 0.9]);
});

test("a time that was set before the zone stays the local time", () => {
  const show = startShow(ONE_CHIP);
  show.type("time 2026-07-01T18:00\nzone -05:00 summer=us\nwait 10ms");
  assert.deepEqual(show.type("time"), ["2026-07-01T18:00:00 wed, summer time"]);
});

test("what at rules have done is not dumped, but what a command does after them is", () => {
  const show = at(
    "2026-12-25T23:30",
    "master 80%\nat 22:00 master 20%\nat 23:00 blackout on; master 10%; play x",
  );
  const settings = () => show.type("dump").filter((line) => /^(master|blackout|play)/.test(line));
  assert.deepEqual(settings(), ["master 80%"]);
  show.type("master 30%");
  assert.deepEqual(settings(), ["master 30%"]);
});

test("remove at drops the rules of a time, and what a rule names cannot be removed", () => {
  const show = startShow(
    `${RIG}location 52.52, 13.40\nat sunset - 30 min play x\nat 18:00 days=mon play y\nat 18:00 play y`,
  );
  assert.match(show.error("remove x"), /in use by at sunset-30min/);
  assert.match(show.error("remove location"), /in use by at sunset-30min/);
  assert.match(show.error("remove at 19:00"), /no rule at 19:00/);
  show.type("remove at sunset - 30 min\nremove at 18:00\nremove x\nremove y\nremove location");
  assert.deepEqual(show.json("list").timeRules, []);
});

test("wrong times, zones and places are refused with their cause", () => {
  const show = startShow(RIG);
  for (const [line, error] of [
    ["time 18:00", /not a date and time/],
    ["time 25.12.2026 18:00", /not a date and time/],
    ["time 2027-02-29T12:00", /no day 2027-02-29/],
    ["time 1999-01-01T12:00", /years 2001 to 2099/],
    ["time 2027-03-28T02:30", /summer time begins/],
    ["zone Europe/Berlin", /not a zone/],
    ["zone +15:00", /-12:00 to \+14:00/],
    ["zone +01:00 summer=uk", /unknown summer/],
    ["location 52,52", /latitude and the longitude/],
    ["location 113.4 52.5", /latitude must be from -90 to 90/],
    ["at 24:00 stop", /not a time of day/],
    ["at 6pm stop", /not a time of day/],
    ["at sunset stop", /location/],
    ["at sundown stop", /unknown time/],
    ["at 18:00 days=weekend stop", /unknown day/],
    ["at 18:00 save", /a rule cannot save/],
    ["at 18:00 play nothing", /unknown/],
  ] as const)
    assert.match(show.error(line), error);
  for (let i = 0; i < 64; i++) show.type(`at 10:00:${String(i % 60).padStart(2, "0")} stop`);
  assert.match(show.error("at 11:00 stop"), /too many at rules: the limit is 64/);
});

test("check warns of rules with no clock chip, and of a zone that does not suit the place", () => {
  const warnings = (lines: string) =>
    checkShow(`${ONE_CHIP}${lines}`.split("\n"), ANY_PINOUT).warnings.join("\n");
  assert.match(warnings("at 18:00 stop"), /no rtc/);
  assert.match(warnings("rtc ds3231 bus=wires\nzone -05:00\nlocation 40.71 74.01"), /west is negative/);
  assert.equal(warnings("rtc ds3231 bus=wires\nzone +13:00\nlocation -13.83 -171.77\nat sunset stop"), "");
});
