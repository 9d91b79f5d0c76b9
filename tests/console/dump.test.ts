import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { definition, fuzzing, STARTER, rule, setting, unattended } from "../support/lines.js";
import { picture, times } from "../support/rigs.js";
import { ONE_CHIP, readShow, type Show, startShow } from "../support/show.js";

/** A clock chip that was never set is no trouble, nor that the clips of random lines have no files. */
const troubleIn = (show: Show) =>
  show.events().filter((event) => !/has lost the time|^clip .* missing/.test(event));

/** Feeds the dump to an empty board, and to `check`'s reader by way of a power-up. Gives that second board. */
function assertRebuilds(show: Show) {
  const dump = show.type("dump");
  const fed = startShow("");
  if (dump.length > 0) fed.type(dump.join("\n"));
  assert.deepEqual(fed.type("dump"), dump);
  if (show.ask("save").at(-1)!.includes("has a gap")) return undefined;
  const restarted = startShow("", { storage: show.storage });
  assert.deepEqual(restarted.type("dump"), dump);
  assert.deepEqual(troubleIn(restarted), []);
  return restarted;
}

/** Starts each layer afresh, and samples the light. */
function replay(show: Show, dump: string[]) {
  show.until(20_000);
  show.type("stop");
  show.advance(1000);
  show.serial.send(dump.map((line) => (/^(play|start|speed) /.test(line) ? `${line}\n` : "")).join(""));
  return times(6, () => (show.advance(171), picture(show)));
}

test("dump, fed to an empty board, gives the same dump and plays the same show", () => {
  const entry = fc.oneof(
    { weight: 5, arbitrary: definition },
    { weight: 3, arbitrary: setting },
    rule("rises falls"),
    { weight: 3, arbitrary: unattended },
  );
  const history = fc.array(entry, { minLength: 10, maxLength: 60, size: "max" });
  fc.assert(
    fc.property(history, (entries) => {
      const show = startShow(STARTER.join("\n"));
      for (const line of entries.join("\n").split("\n")) show.ask(line);
      const dump = show.type("dump");
      const restarted = assertRebuilds(show);
      if (!restarted) return;
      for (const board of [show, restarted]) board.type("stop");
      assert.deepEqual(replay(restarted, dump), replay(show, dump));
      assert.deepEqual(
        [...troubleIn(show).filter((event) => !event.startsWith("done ")), ...show.board.violations],
        [],
      );
    }),
    fuzzing(25),
  );
});

test("the example shows come back from their dump", () => {
  for (const name of ["tour", "wall", "pinball", "matrix", "ring", "sign"])
    assert.ok(assertRebuilds(startShow(readShow(name))));
});

test("a light over more chips than a line can name comes back from the dump", () => {
  const name = (i: number) => `a-chip-with-quite-a-long-name-${i}`;
  const chips = times(64, (i) => `chip ${name(i)} pca9956b bus=w address=${i + 8} rext=1k current=5mA`);
  const show = startShow(`bus w i2c\n${chips.join("\n")}\ngroup _0 all\nunused ${name(7)}.3-5
    light wall all color=grb\nscene s\nset wall.100-400 #f80\nend\nplay s`);
  const restarted = assertRebuilds(show)!;
  assert.ok(Math.max(...show.type("dump").map((line) => line.length)) <= 1024);
  assert.equal(restarted.json("list").groups.length, 1);
  assert.deepEqual(picture(restarted), picture(show));
});

test("a line of 1,024 characters comes back from the dump, or is refused when it is given", () => {
  const filled = (head: string, tail: string) => {
    const room = 1024 - head.length - tail.length - "l.0".length;
    return `${head}${"l.0,".repeat(room >> 2)}l.${"0".repeat(1 + (room & 3))}${tail}`;
  };
  const show = startShow(`${ONE_CHIP}light l a color=rgb\ninput b pin=3`);
  show.type(`${filled("group g ", "")}\n${filled("when b falls set ", " red")}`);
  show.type(`scene s\n${filled("set ", " on")}\n${filled("set ", " 50%")}\nend\nscene t`);
  assert.match(
    show.error(filled("set ", " red")),
    /longer than 1024 characters; name its target with a group/,
  );
  show.error("end");
  assert.match(show.error(filled("stream ", " timeout=1h")), /longer than 1024 characters/);
  assert.ok(assertRebuilds(show));
});

test("one show on two layers keeps both its speeds", () => {
  const show = startShow(`${ONE_CHIP}scene s\nend\nplay s layer=2\nspeed 2 s\nplay s layer=1`);
  const { layers } = assertRebuilds(show)!.json("status");
  assert.deepEqual(
    layers.map(({ layer, speed }) => `${layer}: ${speed}`),
    ["1: 1", "2: 2"],
  );
});

test("shows that lead to each other come back from the dump", () => {
  const block = (header: string) => `show ${header}\nstep s hold=1s\nend\n`;
  const show = startShow(`scene s\nend\n${block("x")}${block("y then=x")}${block("x then=y")}`);
  const { shows } = assertRebuilds(show)!.json("list");
  assert.deepEqual(
    shows.map(({ then }) => then),
    ["y", "x"],
  );
});

test("a show that is defined again with fewer steps leaves a dump that loads", () => {
  const block = (steps: string) => `show x\n${steps}end\n`;
  const two = block("step s hold=forever\nstep s hold=1s\n");
  const show = startShow(
    `${ONE_CHIP}input b pin=3\nscene s\nend\n${two}play x step=2 repeat=forever\n${block("step s\n")}`,
  );
  assertRebuilds(show);
  show.type(`${two}when b falls start x step=2\nshow x\nstep s hold=1s`);
  assert.match(show.error("end"), /when b falls would fail: a step of x must be .* from 1 to 1, not 2/);
  assertRebuilds(show);
});
