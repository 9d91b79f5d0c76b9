import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { complete } from "../../../console/completion.js";
import { allEffectOptions } from "../../../runner/looks/effect-library.js";
import { builtInEffects } from "../../../runner/looks/effects.js";
import { assertNear, ONE_CHIP, startShow } from "../../support/show.js";
import { effectLines, MIXED_LIGHTS } from "../kernel/effect-lines.js";
import { SAMPLE_WORDS } from "../kernel/sample-values.js";

const manual = readFileSync(new URL("../../../docs/effects.md", import.meta.url), "utf8");

for (const [name, { options }] of Object.entries(builtInEffects)) {
  test(`${name} takes and dumps its options, refuses the others, and is in the manual`, () => {
    const show = startShow(MIXED_LIGHTS);
    const lines = effectLines(name);
    show.type(`scene s\n${lines.join("\n")}\nend`);
    const dumped = show.type("dump").map((line) => line.trim());
    assert.deepEqual(
      dumped.filter((line) => line.startsWith("effect ")),
      lines,
    );
    const row = manual.split("\n").find((line) => line.startsWith(`| \`${name}\``));
    assert.ok(row, "docs/effects.md has no row for it");
    for (const { key, field, type } of allEffectOptions) {
      const own = options.find((option) => option.key === key);
      if (own) assert.deepEqual([own.field, own.type], [field, type], `${key}= differs between effects`);
      else
        assert.equal(show.error(`effect x ${name} ${key}=${SAMPLE_WORDS[type]}`), `${name} takes no ${key}=`);
    }
  });
}

test("help gives each kind's own options with their defaults", () => {
  const text = startShow("").type("help effect").join("\n");
  assert.match(text, /period=1s: .*\n +high=on: .*\n +low=off: /);
  assert.match(text, /\n {2}twinkle: .*\n {4}duty=50%: the chance.*\n {4}seed=N: .*\n {2}flicker: /);
});

test("completion offers the options that a kind takes", () => {
  const { runner } = startShow(ONE_CHIP);
  const offered = (kind: string) => complete(`effect a ${kind} `, runner).join(" ");
  const common = "period= high= low= palette= along= reverse= level= fill= count=";
  assert.equal(offered("blink"), `${common} duty= engine= fade= mix= for=`);
  assert.equal(offered("flicker"), `${common} seed= fade= mix= for=`);
});

test("a user's effect takes a built-in's name, with its own options, and never runs in a chip", () => {
  const show = startShow(`${ONE_CHIP}scene s\neffect a.0 breathe duty=30% seed=4\nend\nplay s`, {
    effects: { breathe: (_phase, _index, _count, _cycle, { duty }) => duty },
  });
  show.advance(500);
  assertNear(show.share("a.0"), 0.3, 0.01);
  assert.ok(show.type("dump").includes("  effect a.0 breathe duty=30% seed=4"));
  assert.match(
    show.error("effect a.1 breathe engine=chip"),
    /^breathe is your own effect.*leave out engine=chip/,
  );
  assert.throws(() => show.runner.addEffect("Breathe", () => 0), /already an effect called breathe/);
});

test("a cue keeps the built-in effect when a user's takes its name later", () => {
  const show = startShow(`${ONE_CHIP}scene s\neffect a.0 chase\nend`);
  show.runner.addEffect("chase", () => 0);
  assert.ok(show.type("dump").includes("  effect a.0 chase"));
});
