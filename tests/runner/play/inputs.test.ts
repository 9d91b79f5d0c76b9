import assert from "node:assert/strict";
import { test } from "node:test";
import { ONE_CHIP, startShow } from "../../support/show.js";

const RIG = `${ONE_CHIP}chip p pca9552 bus=wires address=0x60\nscene x\nset a.0 on\nend\n`;

for (const [where, line] of Object.entries({
  "a PCA9552 pin": "input b p.9",
  "a board pin": "input b pin=15",
})) {
  test(`a button on ${where} starts a show, debounced`, () => {
    const show = startShow(`${RIG}${line}\nwhen b falls play x\nwhen b rises stop x`);
    show.advance(100);
    for (let bounce = 0; bounce < 10; bounce++)
      show.type("sim input b low\nwait 12ms\nsim input b high\nwait 12ms");
    assert.deepEqual(show.events(), []);
    assert.equal(show.share("a.0"), 0);

    show.type("sim input b low\nwait 45ms");
    assert.ok(show.share("a.0") > 0.99);
    show.type("sim input b high\nwait 45ms");
    assert.equal(show.share("a.0"), 0);
    assert.deepEqual(show.events(), ["input b low", "input b high"]);
    assert.deepEqual(show.board.violations, []);
  });

  test(`on ${where}, high and low fire once for the level at the start, and rises does not`, () => {
    const rules = "when b high master -10%\nwhen b rises master -20%\nwhen b low master -40%";
    const show = startShow(`${RIG}${line}\n${rules}`);
    show.advance(500);
    assert.equal(show.json("status").master, 0.9);
    assert.deepEqual(show.events(), []);
    show.type("sim input b low\nwait 50ms\nsim input b high\nwait 50ms");
    assert.equal(show.json("status").master, 0.2);
  });
}

test("rules fire in order, and one that is typed later also meets the present level", () => {
  const show = startShow(`${RIG}input b pin=15 pull=down`);
  show.type("wait 100ms\nwhen b low set a.1 on\nwhen b low set a.1 50%\nwait 30ms");
  assert.equal(show.share("a.1"), 0.5);
});

test("an input pin is never driven, and what a rule starts is not dumped", () => {
  const show = startShow(`${RIG}input b p.0\nwhen b high play x\nset all on`);
  show.advance(100);
  assert.equal(show.microamps("p.0"), 0);
  assert.ok(show.microamps("p.1") > 0);
  assert.ok(!show.type("dump").includes("play x"));
  assert.match(show.type("save")[0], /x, which a when rule started/);
});
