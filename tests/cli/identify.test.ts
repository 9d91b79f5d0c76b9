// `glowbus identify`, answered by a user who looks at the models' LEDs.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import fc from "fast-check";
import { WiringNotes } from "../../cli/identify/wiring-notes.js";
import { checkShow } from "../../console/check.js";
import { ANY_PINOUT } from "../../hosts/virtual/pins.js";
import { times } from "../support/rigs.js";
import { startShow } from "../support/show.js";
import { eventually, glowbus, launch, newFolder, RIG } from "./command.js";
import { standIn } from "./stand-in.js";

const COLORS = ["red", "green", "blue"];
const BOARD = `${RIG}chip p pca9552 bus=wires address=0x60\ninput b p.1\nunused p.2-15\nset all on\nblackout on`;

test("against a board that is wired in a scrambled order, it writes a file that lights the right colours", async (context) => {
  const leds = [...times(7, (led) => COLORS.map((color) => `Word.${led} ${color}`)).flat(), "-", "-", "-"];
  const [scrambled] = fc.sample(fc.shuffledSubarray(leds, { minLength: 24 }), { seed: 5, numRuns: 1 });
  const wiring = new Map([...scrambled.map((led, i) => [`sign.${i}`, led] as const), ["p.0", "lamp"]]);
  const litOn = (board) =>
    [...wiring].filter(
      ([channel]) => board.chip(channel.split(".")[0]).currentMicroamps(Number(channel.split(".")[1])) > 0,
    );

  const { path, simulation } = await standIn(context, BOARD);
  const file = join(newFolder(), "wiring.show");
  const run = launch(context, ["identify", file, "--port", path]);
  for (const channel of wiring.keys()) {
    const lit = () => litOn(simulation.firmware.host.board);
    await eventually(
      () =>
        run.stderr.includes(`${channel} (`) &&
        lit()
          .map(([name]) => name)
          .join() === channel,
      () => run.stderr,
    );
    run.child.stdin.write(`${lit()[0][1]}\n`);
  }
  assert.equal(await run.ended, 0, run.stderr);
  await eventually(() => litOn(simulation.firmware.host.board).length === 0);

  const show = startShow(readFileSync(file, "utf8"));
  const lights = (line: string) => (
    show.type(`release\n${line}\nwait 20ms`),
    litOn(show.board).map(([, led]) => led)
  );
  for (let led = 0; led < 7; led++)
    for (const color of COLORS)
      assert.deepEqual(lights(`set word.${led} ${color}`), [`Word.${led} ${color}`]);
  assert.deepEqual(lights("set lamp on"), ["lamp"]);
  assert.ok(!lights("set all on").includes("-"));
  assert.deepEqual(show.events(), []);

  await context.test("answers that end early are kept, and a file is not replaced unasked", async () => {
    const early = await glowbus(["identify", "-", "--port", path], "bar\nbar\nback\nnone\nsign2 r\n");
    assert.equal(early.status, 1);
    assert.match(
      early.stdout,
      /^light bar sign.0\n# no channel was named for sign2.0 green:\n# +sign.2 is sign2.0 r\nunused sign.1$/m,
    );
    assert.match(early.stderr, /the answers ended at sign.3/);
    assert.match((await glowbus(["identify", file, "--port", path])).stderr, /exists/);
  });
});

test("a wrong answer is refused with its cause", () => {
  const notes = new WiringNotes(["Chip"]);
  notes.add("chip.0", "sign red");
  for (const [answer, error] of [
    ["", /answer like/],
    ["sign purple", /not a colour/],
    ["sign", /has colours/],
    ["SIGN.0 r", /already chip.0/],
    ["chip red", /is a chip/],
    ["a;b red", /cannot name a light/],
  ] as const)
    assert.throws(() => notes.add("chip.1", answer), error);
});

test("a light of hundreds of scattered channels is written in lines that a board reads", () => {
  const chips = times(20, (i) => `chip chip${i} pca9956b bus=w address=${i + 8} rext=1k current=5mA`);
  const notes = new WiringNotes([]);
  for (let i = 0; i < 480; i++) notes.add(`chip${i % 20}.${Math.floor(i / 20)}`, `wall ${"rgbw"[i % 4]}`);
  const { lines, problems } = notes.lines([]);
  assert.deepEqual([problems, checkShow(["bus w i2c", ...chips, ...lines], ANY_PINOUT).faults], [[], []]);
  assert.equal(startShow(["bus w i2c", ...chips, ...lines].join("\n")).json("list").lights[0].leds, 120);
});
