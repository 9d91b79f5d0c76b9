import assert from "node:assert/strict";
import { test } from "node:test";
import { currentsOf } from "../../support/rigs.js";
import { assertNear, type Show, startShow } from "../../support/show.js";

const RIG = `bus wires i2c hz=1MHz
chip c pca9956b bus=wires address=0x15 rext=1k current=20mA
chip d pca9956b bus=wires address=0x16 rext=1k current=20mA
limit 300mA
set all on
`;

const sum = (values: number[]) => values.reduce((all, value) => all + value, 0);
const flowing = (show: Show) => sum(show.board.chips.flatMap(({ name }) => currentsOf(show, name)));

/** The chips stay on their wires whatever the rig says, as real ones do. */
function lit(text = RIG) {
  const show = startShow(text);
  show.advance(100);
  show.board.lock();
  return show;
}

test("a chip that is removed while its bus is jammed is darkened once the bus is free", () => {
  const show = lit();
  show.type("sim jam wires\nremove chip c");
  show.advance(1000);
  assert.equal(sum(currentsOf(show, "c")), 0);
  assertNear(flowing(show), 300_000, 4000);
  assertNear(show.json("status").microamps, flowing(show), 100);
  assert.deepEqual(
    show.events().filter((event) => event.includes("removed")),
    ["chip c was removed but does not answer, so it may still be lit", "removed chip c is dark now"],
  );
});

test("until it answers, status counts its light and the limit leaves room for it", () => {
  const show = lit();
  const bus = show.board.i2cBus("wires");
  const before = sum(currentsOf(show, "c"));
  bus.connect([show.board.chip("d")]);
  show.type("remove chip c");
  show.advance(2000);
  assert.equal(sum(currentsOf(show, "c")), before);
  assert.ok(flowing(show) <= 300_000 && flowing(show) > 290_000);
  assertNear(show.json("status").microamps, flowing(show), 100);
  assertNear(show.json("status").removedMicroamps, before, 1);
  assert.deepEqual(show.type("faults"), ["chip c is lost: it was removed, and may still be lit"]);
  bus.connect([...show.board.chips]);
  show.advance(1000);
  assert.equal(sum(currentsOf(show, "c")), 0);
  assertNear(flowing(show), 300_000, 4000);
  assert.deepEqual(show.type("faults"), ["no faults"]);
});

test("clear with one failed transfer ends dark, on every kind of chip, and leaves no IO open", () => {
  const rig = `bus chain spi\nchip e pca9745b bus=chain position=0 rext=1k current=20mA\n${RIG.replace(
    " hz=1MHz",
    "\nchip p pca9552 bus=wires address=0x60",
  )}`;
  for (const bus of ["wires", "chain"]) {
    for (const bytes of [0, 1, 4, 7]) {
      const show = lit(rig);
      show.board.bus(bus).failAfter(bytes);
      show.type("clear");
      show.advance(1000);
      assert.deepEqual([flowing(show), show.json("status").microamps], [0, 0], `${bus} after ${bytes}`);
      assert.equal(show.board.bus(bus).instances.size, 0);
    }
  }
});

test("a chip that is defined again takes over from its removed self", () => {
  const show = lit();
  show.type("sim jam wires\nremove chip c\nchip again pca9956b bus=wires address=0x15 rext=1k current=20mA");
  show.type("set all on");
  show.advance(2000);
  assertNear(sum(currentsOf(show, "c")), 150_000, 3000);
  assert.equal(show.json("status").removedMicroamps, undefined);
});

test("a chip that never answered is forgotten when it is removed", () => {
  const show = lit();
  show.type("chip typo pca9956b bus=wires address=0x17 rext=1k current=20mA\nset all on");
  show.advance(1000);
  show.type("remove chip typo");
  assert.deepEqual(show.type("faults"), ["no faults"]);
});

test("chips that join a running rig are brought up one at a time, with frames between", () => {
  const show = startShow(`${RIG}effect all wave`);
  show.advance(100);
  const more = [0x20, 0x21, 0x22].map(
    (address) => `chip n${address} pca9956b bus=wires address=${address} rext=1k current=20mA`,
  );
  const addresses: number[] = [];
  show.board.onTransfer = ({ address, bytes }) => bytes.length > 2 && addresses.push(address!);
  show.type(`begin\n${RIG}${more.join("\n")}\neffect all wave\ncommit`);
  show.advance(100);
  const between = addresses.slice(addresses.indexOf(0x20), addresses.indexOf(0x22));
  assert.ok(between.includes(0x15), addresses.join());
  assert.ok(sum(currentsOf(show, "n34")) > 0);
});
