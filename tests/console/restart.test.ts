// The light that a board comes back with.
import assert from "node:assert/strict";
import { test } from "node:test";
import { ONE_CHIP, startShow } from "../support/show.js";

const LIT = `${ONE_CHIP}input b pin=15\nscene lit\nset a.0 50%\nend\nplay lit\n`;

function restarted({ storage }) {
  const show = startShow("", { storage });
  show.advance(100);
  return show;
}

for (const [setting, rule, share] of [
  ["master 50%", "master +10%", 0.3],
  ["master 50%", "master -25%", 0.125],
  ["master 100%", "master +10%", 0.5],
  ["blackout off", "blackout", 0],
  ["blackout on", "blackout", 0.5],
] as const) {
  test(`after ${setting}, a saved "when b high ${rule}" gives the same light at each restart`, () => {
    let show = startShow(LIT);
    show.type(`${setting}\nwhen b high ${rule}`);
    show.advance(100);
    for (let restarts = 0; restarts < 3; restarts++) {
      assert.ok(
        Math.abs(show.share("a.0") - share) < 0.005,
        `${show.share("a.0")} after ${restarts} restarts`,
      );
      show.type("save");
      show = restarted(show);
    }
  });
}

test("save says so where no saved level would bring the master back to where it is", () => {
  const show = startShow(`${LIT}when b high master +10%`);
  show.advance(100);
  assert.match(show.type("master 0%\nsave").join(), /not saved: the master's level/);
});

test("what a button's presses did to the master is saved", () => {
  const show = startShow(`${LIT}when b falls master -50%`);
  show.advance(100);
  show.type("sim input b low");
  show.advance(100);
  show.type("sim input b high\nsave");
  assert.equal(restarted(show).share("a.0"), 0.25);
});

for (const [kind, input] of [
  ["the board", "input b pin=15"],
  ["a pca9552", "chip p pca9552 bus=wires address=0x60\ninput b p.0"],
]) {
  test(`what a rule darkens for the level that a pin of ${kind} has at the start is never lit`, () => {
    let most = 0;
    const show = startShow(`${LIT.replace("input b pin=15", input)}when b high blackout on`, {
      prepare: ({ board }) => {
        board.onTransfer = () => (most = Math.max(most, board.chip("a").currentMicroamps(0)));
      },
    });
    show.advance(200);
    assert.equal(most, 0);
    show.type("blackout off");
    show.advance(20);
    assert.equal(show.share("a.0"), 0.5);
  });
}

test("save says that a show which waits at a later step will start from its first", () => {
  const show = startShow(`${LIT}show modes\nstep lit hold=forever\nstep lit hold=forever\nend\nplay modes`);
  assert.deepEqual(show.type("save"), []);
  assert.match(show.type("next\nsave").join(), /not saved: that modes waits at step 2/);
});

test("a show that an app changes in the middle of a save is not stored half and half", () => {
  const show = startShow(LIT);
  show.type("save");
  const saved = show.glowbus.dump();
  show.type("light late a.1");
  const create = show.storage.create.bind(show.storage);
  show.storage.create = (name) => {
    const file = create(name);
    return {
      close: () => file.close(),
      write: (bytes) => (file.write(bytes), show.runner.addGroup("g", "a")),
    };
  };
  for (let i = 0; i < 100; i++) show.runner.defineScene(`s${i}`, []);
  assert.match(show.error("save"), /changed while it was being saved/);
  assert.deepEqual(restarted(show).glowbus.dump(), saved);
});
