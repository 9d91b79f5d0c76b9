import assert from "node:assert/strict";
import { test } from "node:test";
import { checkShow } from "../../console/check.js";
import { PicoPinout } from "../../hosts/pico/pinout.js";
import { readShow } from "../support/show.js";

const check = (text: string) => checkShow(text.split("\n"), new PicoPinout());
const I = "rext=1k current=20mA";
const BUSES = "bus w i2c\nbus c spi\n";
const CHIP = `${BUSES}chip a pca9956b bus=w address=0x15 ${I}\n`;

/** A faulty line ends in `#!` and words of its message. No other line may be reported. */
function assertFaults(text: string) {
  const marked = text
    .split("\n")
    .flatMap((line, i) => (line.includes("#!") ? [{ line: i + 1, words: line.split("#! ")[1] }] : []));
  const { faults } = check(text);
  assert.deepEqual(
    faults.map(({ line }) => line),
    marked.map(({ line }) => line),
    JSON.stringify(faults),
  );
  faults.forEach(({ message }, i) => assert.ok(message.includes(marked[i].words), message));
}

test("check finds every kind of wiring fault in one file, each on its line", () => {
  assertFaults(`bus w i2c hz=1MHz
    bus c spi
    bus x i2c data=40 clock=41 #! no pin 4
    chip a pca9956b bus=w address=0x15 ${I}
    chip twin pca9956b bus=w address=21 ${I} #! taken by chip a
    chip off-range pca9952 bus=w address=0x68 ${I} #! 0x60 to 0x67
    chip all-call pca9956b bus=w address=0x70 ${I} #! All Call
    chip sub pca9956b bus=w address=0x77 ${I} #! chip a also answers
    chip slow pca9552 bus=w address=0x60 #! too fast for a pca9552
    chip weak pca9955 bus=w address=0x69 rext=2k current=30mA #! more than rext=2000 can give
    chip hot pca9955 bus=w address=0x6a rext=500 current=70mA #! more than a pca9955 can bear
    chip no-oe pca9955 bus=w address=0x6b ${I} oe=9 #! no such pin
    chip near pca9745b bus=c position=0 ${I}
    chip far pca9745b bus=c position=2 ${I} #! gap
    input b pin=29 #! no pin 29
    scene s #! has no end
      set a on`);
});

for (const [what, text] of Object.entries({
  "a bus": `bus w i2c hz=fast #! frequency\nchip a pca9552 bus=w address=0x60\nlight l a.0\nset l on`,
  "a chip": `${BUSES}chip a pca9956b bus=w address=0x15 #! rext\nlight l a color=rgb\ngroup g l\nset g red\nset all on`,
  "one of the chips in all": `${BUSES}chip a pca9552 bus=w address=0x60
    chip b pca9552 bus=w #! address\nchip d pca9552 bus=w address=0x62\nlight l all color=rgb`,
  "a chip in a chain": `${BUSES}chip n pca9745b bus=c position=0 #! rext\nchip f pca9745b bus=c position=1 ${I}`,
  unused: `${BUSES}chip a pca9552 bus=w address=0x60\nunused a.16 #! out of range\nlight l a color=rgb`,
  "a scene's line": `${CHIP}scene s\nset a 50 #! ambiguous\nset b on #! unknown target\nend\nshow w\nstep s\nend\nplay w`,
  "a misspelt header": `${CHIP}sceen s #! "scene"\nset a on\nend\nplay s`,
  "a misspelt end": `${CHIP}scene s\nset a on\nedn #! "end"\nplay s`,
  "a wrong verb in a block": `${CHIP}scene s\nadd a on #! unknown verb\nset a on\nend\nplay s`,
  "a wrong verb": `${CHIP}lamp l a.0 #! unknown verb\nset l on`,
  "a missing end": `${CHIP}scene s #! no end\nset a on\nscene t\nend\nshow w #! no end\nstep s\nplay w`,
  "a missing header": `${CHIP}scene s\nend\nstep s #! inside a show\nstep s\nstep s\nend`,
  "a stray line": `${CHIP}scene s\nlight l a.0 #! cannot stand inside\nset l on\nend\nplay s`,
  play: `${CHIP}scene s\nend\nplay s layer=8 #! layer\nspeed 2 s`,
  "a line that is too long": `${CHIP}light l ${"a.0,".repeat(300)} #! too long\nset l on`,
  "a live command": `${CHIP}reg a PWM24 #! unknown register\nscan v #! unknown bus\nthermal b #! unknown chip`,
}))
  test(`a fault in ${what} brings no false ones after it`, () => assertFaults(text));

test("check gives the worst-case current of the channels that are in use", () => {
  // 19.8 mA × 40 at 1 kΩ, 19.9125 mA × 16 at 2 kΩ, and 14.85 mA × 32.
  const { faults, worstCaseMicroamps } = check(readShow("tour"));
  assert.deepEqual([faults, worstCaseMicroamps], [[], 40 * 19_800 + 16 * 19_912.5 + 32 * 14_850]);
  assert.equal(check(`${CHIP}unused a.4-23`).worstCaseMicroamps, 4 * 19_800);
});

test("check gives up on a file of nothing but faults", () => {
  const { faults } = check("what is this\n".repeat(10_000));
  assert.equal(faults.length, 101);
  assert.match(faults[100].message, /too many faults/);
});
