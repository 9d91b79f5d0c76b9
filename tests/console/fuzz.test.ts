import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { checkShow } from "../../console/check.js";
import { commandNamed, commands } from "../../console/commands/table.js";
import { complete } from "../../console/completion.js";
import { CommandReader } from "../../console/language/command-reader.js";
import { toWords } from "../../console/language/words.js";
import { ANY_PINOUT } from "../../hosts/virtual/pins.js";
import { ShowControls } from "../../runner/index.js";
import {
  definition,
  fuzzing,
  passingTime,
  playing,
  question,
  STARTER,
  rule,
  trouble,
  unattended,
} from "../support/lines.js";
import { startShow } from "../support/show.js";

const ODD_WORDS =
  `constructor __proto__ tostring hasownproperty all none off forever nan infinity undefined null
  - -1 -0 0 . , = # #fff / % 1/0 0/0 1e9 0x 0x100 h 4k7 1.2.3 ${"9".repeat(400)} 0.${"0".repeat(30)}1% a. .0 a.- a.0-
  a.-1 a.99 a.0.0 a,,b ß İ 灯 😀 \u00a0 \u2013 \ufeff "x" end begin when`.split(/[ \n]+/);
const KEYS = [...new Set(commands.flatMap(({ options }) => options))];

const oddWord = fc.oneof(
  fc.constantFrom(...ODD_WORDS),
  fc.tuple(fc.constantFrom(...KEYS), fc.constantFrom(...ODD_WORDS)).map((pair) => pair.join("=")),
  fc.constantFrom(...commands.map(({ verb }) => verb)),
  fc.string({ unit: "grapheme", maxLength: 5 }),
);
const example = fc.constantFrom(...commands.map(({ example }) => example));
const valid = fc.oneof(
  definition,
  playing,
  question,
  rule("high low falls"),
  trouble,
  unattended,
  passingTime,
  example,
);

/** Replaces, inserts or drops one piece of a valid entry. */
const mangled = fc.tuple(valid, fc.nat(), fc.nat(2), oddWord).map(([text, place, how, odd]) => {
  const pieces = text.split(/([ =,.])/);
  pieces.splice(place % pieces.length, how === 0 ? 0 : 1, how === 2 ? "" : odd);
  return pieces.join("");
});
const lines = fc
  .array(fc.oneof(valid, mangled, mangled), { minLength: 20, maxLength: 60, size: "max" })
  .map((entries) => entries.join("\n").split("\n"));

test("any line is carried out or refused with a RangeError, and can be completed and checked", () => {
  fc.assert(
    fc.property(lines, (given) => {
      const reader = new CommandReader(ShowControls.withoutHardware(ANY_PINOUT));
      for (const line of [...STARTER, ...given]) {
        assert.ok(complete(line, reader.controls).every((word) => typeof word === "string"));
        try {
          const [verb, ...words] = toWords(line);
          if (verb !== undefined) reader.read(commandNamed(verb), words);
        } catch (error) {
          assert.ok(error instanceof RangeError, `${line}: ${(error as Error).stack}`);
          reader.fail();
        }
      }
      const file = [...STARTER, ...given];
      for (const { line } of checkShow(file, ANY_PINOUT).faults) assert.ok(line >= 1 && line <= file.length);
    }),
    fuzzing(100),
  );
});

/** What JavaScript says of a bug, as opposed to what the firmware says of a line. */
const BUG =
  /internal error|Cannot (read|set|destructure|convert)|is not (a function|iterable|defined)|Invalid (typed )?array|out of bounds/;

test("at the console each line gets one reply, and one that fails changes nothing", () => {
  fc.assert(
    fc.property(lines, (given) => {
      const show = startShow(STARTER.join("\n"));
      const state = () => {
        const { layers, overrides, engines } = show.json("status");
        const playing = layers.map(({ name, step, state }) => [name, step, state]);
        return [show.type("dump"), playing, overrides, engines.length];
      };
      // The virtual host does not come back from a reboot.
      for (const line of given.filter((text) => !/^\s*(wait|console|reboot)/.test(text))) {
        const [before, startMs] = [state(), show.clock.nowMs];
        const reply = show.ask(line);
        assert.equal(reply.filter((text) => /^(ok$|error: )/.test(text)).length, 1, line);
        assert.doesNotMatch([...reply, ...show.events()].join("\n"), BUG, line);
        // With time, shows and rules change things by themselves.
        const after = state();
        if (reply.at(-1) !== "ok" && show.clock.nowMs === startMs) assert.deepEqual(after, before, line);
        if (line.length % 4 === 0) show.advance(30);
      }
      assert.deepEqual(show.board.violations, []);
    }),
    fuzzing(20),
  );
});
