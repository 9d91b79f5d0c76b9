import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, ONE_CHIP, startShow } from "../../support/show.js";

const SHOW = `${ONE_CHIP}chip p pca9552 bus=wires address=0x60
input b p.9
light l a.0-2
group g l
scene s\nset g on\nend
show w\nstep s hold=1s\nend
when b falls play w
when b rises set l.0 on
stream l
play w`;

test("removing something in use names its users, and works once they are gone", () => {
  const show = startShow(SHOW);
  for (const [name, users] of Object.entries({
    wires: "bus wires is in use by chip a, chip p",
    a: "chip a is in use by light l",
    p: "chip p is in use by input b",
    l: "light l is in use by group g, when b rises, the stream",
    g: "group g is in use by scene s",
    s: "scene s is in use by show w",
    w: "show w is in use by layer 0, when b falls",
    b: 'input b is in use by when b falls, when b rises; "remove when b" drops its rules',
  }))
    assert.equal(show.error(`remove ${name}`), users);
  show.type("stop\nstream all");
  for (const name of ["when b", "b", "w", "s", "g", "l", "a", "p", "wires"]) show.type(`remove ${name}`);
  assert.deepEqual(show.type("dump"), ["curve linear"]);
  assert.deepEqual([...show.events(), ...show.board.violations], []);
});

test("a name that means several things must be given its kind", () => {
  const show = startShow(`${ONE_CHIP}light x a.0\nscene x\nend`);
  assert.match(show.error("remove x"), /remove light x, or remove scene x/);
  show.type("remove scene x\nremove x");
});

test("a removed chip goes dark, its neighbour is undisturbed, and a new one starts dark", () => {
  const chip = (name: string, address: number) =>
    `chip ${name} pca9956b bus=wires address=${address} rext=1k current=20mA\n`;
  const show = startShow(`${ONE_CHIP}${chip("b", 1)}set all 50%`);
  show.advance(20);
  const model = show.board.chip("a");
  show.type(`remove a\n${chip("c", 2)}`);
  show.advance(20);
  assert.deepEqual([model.currentMicroamps(0), show.share("b.0"), show.share("c.0")], [0, 0.5, 0]);
});

test("unused channels stay off, and come back by any target that holds them", () => {
  for (const target of ["a.3", "a", "all"]) {
    const show = startShow(`${ONE_CHIP}unused a.3\nscene s\nset a 50%\nend\nplay s`);
    show.advance(20);
    assert.deepEqual([show.share("a.2"), show.share("a.3")], [0.5, 0]);
    show.type(`remove unused ${target}`);
    show.advance(20);
    assertNear(show.share("a.3"), 0.5, 0.001, target);
  }
});

test("a rig may not grow into a scene or rule whose engine the new channels lack", () => {
  const rig = `bus c spi\nchip n pca9745b bus=c position=0 rext=1k current=5mA\nbus wires i2c\n`;
  const chip = "chip p pca9552 bus=wires address=0x60";
  const effect = "effect all breathe engine=chip";
  for (const [text, line, user] of [
    [`scene s\n${effect}\nend`, chip, "scene s"],
    [`input b pin=3\nwhen b falls ${effect}`, chip, "when b falls"],
    [`${chip}\nunused p\nscene s\n${effect}\nend`, "remove unused p.3", "scene s"],
    [`${chip}\ninput b p.0\nunused p\nscene s\n${effect}\nend`, "remove b", "scene s"],
  ]) {
    const show = startShow(rig + text);
    const dump = show.type("dump");
    assert.match(
      show.error(line),
      new RegExp(`^${user} would take in the new channels, but chip p has no engine`),
    );
    assert.deepEqual(show.type("dump"), dump);
  }
});
