import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { dmx, ramp } from "../console/streams/frames.js";
import {
  CURRENTS,
  definition,
  fuzzing,
  playing,
  question,
  RIG,
  rule,
  STARTER,
  trouble,
} from "../support/lines.js";
import { currentsOf, picture, times } from "../support/rigs.js";
import { assertNear, type Show, startShow } from "../support/show.js";

const HOURS = Number(process.env.GLOWBUS_SOAK_HOURS ?? 0.1);
/** After so many events all trouble is mended, and the light is compared with that of a fresh board. */
const EVENTS_A_SPELL = 150;

const typing = (lines: fc.Arbitrary<string>) =>
  lines.map((text) => (show: Show) => text.split("\n").forEach(show.ask));
const event = fc.oneof(
  { weight: 4, arbitrary: typing(definition) },
  { weight: 6, arbitrary: typing(playing) },
  { weight: 3, arbitrary: typing(trouble) },
  typing(fc.oneof(question, question, rule("high low rises"))),
  fc.tuple(fc.constantFrom("wires", "chain"), fc.nat(200)).map(
    ([bus, count]) =>
      ({ board }: Show) =>
        board.bus(bus).failAfter(count),
  ),
  fc
    .tuple(
      fc.constantFrom("wires", "chain"),
      fc.constantFrom(
        ..."a b p n f".split(" ").map((chip) => `remove chip ${chip}`),
        `clear\n${STARTER.join("\n")}`,
      ),
    )
    .map(([bus, text]) => (show: Show) => {
      show.runner.flush();
      show.board.bus(bus).failAfter(0);
      text.split("\n").forEach(show.ask);
    }),
  fc.nat(255).map((first) => (show: Show) => (show.serial.send(dmx(ramp(90, first))), show.advance(100))),
);
const timed = fc.tuple(event, fc.oneof(fc.nat(10), fc.nat(500), fc.nat(3000)));

function noteExcesses({ board }: Show, excesses: Set<string>) {
  for (const chip of board.chips) {
    const most = CURRENTS[chip.name as keyof typeof CURRENTS];
    for (let channel = 0; most && channel < chip.channelCount; channel++)
      if (chip.peakMicroamps(channel) > most) excesses.add(`${chip.name}.${channel}`);
  }
}

function mendEverything(show: Show) {
  for (const input of ["i1", "i2"]) show.ask(`remove when ${input}`);
  // A chain that lacks its first chip is broken for good.
  show.ask(RIG.find((line) => line.includes("position=0"))!);
  for (const bus of ["wires", "chain"]) show.board.bus(bus).failAfter(undefined);
  for (const chip of show.board.chips) {
    if (chip.condition === "unplugged") chip.plug();
    chip.setOverheated(false);
    times(chip.channelCount, (channel) => chip.setFault(channel, undefined));
  }
  show.advance(2000);
  show.type("faults test");
}

/** Every chip must hold the frame that the runner means it to have, without being sent it again. */
function assertShowsItsFrame(show: Show) {
  const { engines } = show.runner.inspect.status();
  for (const { name, part } of show.board.chips) {
    if (part === "pca9552" || engines.some(({ channels }) => channels.startsWith(`${name}.`))) continue;
    const meant = [...show.runner.inspect.channels(`${name}.0-${show.board.chip(name).channelCount - 1}`)];
    currentsOf(show, name).forEach((found, i) => assertNear(found, meant[i].microamps!, 1, meant[i].channel));
  }
}

const flowingMicroamps = ({ board }: Show) =>
  board.chips
    .filter(({ part }) => part !== "pca9552")
    .flatMap((chip) => times(chip.channelCount, (channel) => chip.currentMicroamps(channel)))
    .reduce((sum, microamps) => sum + microamps, 0);

/** On a board whose chips stay on their wires whatever the rig says, as real ones do. */
function assertRemovalsLeaveNoLight(seed: number) {
  const show = startShow(`${RIG.join("\n")}\nlimit 300mA\nset all on`);
  show.advance(50);
  show.board.lock();
  const removal = fc.constantFrom(
    ..."abpnf".split("").map((chip) => `remove chip ${chip}`),
    "clear",
    "set all 60%",
  );
  const step = fc.tuple(fc.constantFrom("wires", "chain"), fc.nat(8), fc.boolean(), removal, fc.nat(600));
  for (const [bus, bytes, jams, line, pauseMs] of fc.sample(step, { numRuns: 5, seed, unbiased: true })) {
    show.board.bus(bus).failAfter(bytes);
    show.board.i2cBus("wires").jammed ||= jams;
    show.ask(line);
    show.advance(pauseMs);
  }
  for (const bus of ["wires", "chain"]) show.board.bus(bus).failAfter(undefined);
  show.advance(3000);
  const { microamps, chips } = show.json("status");
  for (const { name } of show.board.chips)
    if (!chips.some((chip) => chip.name === name))
      assert.ok(!currentsOf(show, name).some(Boolean), `${seed}: ${name}`);
  assertNear(microamps, flowingMicroamps(show), 200, `seed ${seed}`);
}

/** A still picture must give the currents that it gives on a board that has met no trouble. */
function assertLikeFreshBoard(show: Show, turn: number) {
  const still = `stop\nrelease\nstream off\nmaster on\nblackout off`;
  show.type(still);
  const fresh = startShow("");
  fresh.type(show.type("dump").join("\n"));
  for (const board of [show, fresh]) {
    board.ask(`set all ${1 + (turn % 100)}%`);
    board.advance(50);
  }
  assert.deepEqual(picture(show), picture(fresh));
  assert.ok(flowingMicroamps(show) <= show.json("status").microamps, "status counts all the light");
  show.type("release\nstream all");
}

test(`${HOURS} virtual hours of commands, bus errors and resets harm nothing, and end in the right light`, (t) => {
  const show = startShow(STARTER.join("\n"));
  // Collected, as the firmware would take an exception in a transfer for a bus error.
  const excesses = new Set<string>();
  show.board.onTransfer = () => noteExcesses(show, excesses);
  let spells = 0;
  for (; show.clock.nowMs < HOURS * 3_600_000; spells++) {
    const seed = fuzzing(0).seed * 1_000_000 + spells;
    for (const [act, pauseMs] of fc.sample(timed, { numRuns: EVENTS_A_SPELL, seed, unbiased: true })) {
      act(show);
      show.advance(pauseMs);
    }
    mendEverything(show);
    assertShowsItsFrame(show);
    times(10, (round) => assertRemovalsLeaveNoLight(10 * seed + round));
    assertLikeFreshBoard(show, spells);
    assert.deepEqual(show.json("faults").chips, []);
    assert.deepEqual(
      show.events().filter((text) => text.startsWith("internal error")),
      [],
    );
    assert.deepEqual([...excesses, ...show.board.violations], []);
    if (spells % 4 === 3) show.type(["begin", ...STARTER, "commit"].join("\n"));
  }
  t.diagnostic(`${spells * EVENTS_A_SPELL} events, ${show.json("status").frames} frames`);
});
