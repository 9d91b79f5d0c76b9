import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { ShowStore } from "../../../console/store/store.js";
import { bytes, fuzz, noise } from "../terminal/bench.js";
import { Flash } from "./flash.js";

// Made from the manual's description, not by this code. Never change it: boards hold files like it.
const FORMAT_1 = readFileSync(new URL("fixtures/format-1.saved", import.meta.url));
const OLD = [
  "bus wires i2c",
  "chip left pca9956b bus=wires address=0x15 rext=1k current=20mA",
  "light Küche left.0-2 color=rgb",
  "scene warm",
  "  set Küche #ff8000",
  "end",
  "play warm",
];
const NEW = Array.from({ length: 60 }, (_, index) => `light lampe${index} left.${index}`);

function board(saved?: Uint8Array) {
  const flash = new Flash();
  if (saved) flash.files.set("saved.show", Buffer.from(saved));
  return { flash, store: new ShowStore(flash) };
}

/** The lines, the problem, or undefined. */
function open(store: ShowStore) {
  const result = store.load();
  return result && ("lines" in result ? [...result.lines] : result.problem);
}

test("a show that was saved in format 1 opens", () => {
  assert.deepEqual(open(board(FORMAT_1).store), OLD);
});

test("a save writes the format that the manual describes", () => {
  const { flash, store } = board();
  store.save(OLD);
  assert.deepEqual([...flash.files], [["saved.show", FORMAT_1]]);
});

test("an empty store has no show, and nothing to set aside", () => {
  const { store } = board();
  store.setAside();
  assert.deepEqual([store.load(), store.loadAside()], [undefined, undefined]);
});

test("any lines come back as they were saved", () => {
  const text = fc.string({ unit: "grapheme", maxLength: 200, size: "max" });
  const line = fc.oneof(text, fc.constantFrom("", "😀".repeat(1024), "\ufeffx", "# end of saved show, "));
  const property = fc.property(fc.array(line), (lines) => {
    const { store } = board(FORMAT_1);
    store.save(lines);
    assert.deepEqual(open(store), lines);
  });
  fc.assert(property, fuzz);
});

test("a large show is saved and loaded in small pieces", () => {
  const { flash, store } = board();
  function* lines() {
    for (let count = 0; count < 50; count++) yield* NEW;
    assert.ok(flash.size("saving.tmp")! > 50_000, "lines are written as they come");
  }
  store.save(lines());
  assert.equal(open(store)?.length, 3000);
  assert.ok(flash.longestTransfer <= 512);
});

test("power lost after any byte of a save leaves the old show or the new one, whole", () => {
  for (const before of [FORMAT_1, undefined]) {
    let saved = false;
    for (let changes = 0; !saved; changes++) {
      const { flash, store } = board(before);
      flash.changesLeft = changes;
      try {
        store.save(NEW);
        saved = true;
      } catch (error) {
        assert.match(String(error), /no power/);
      }
      flash.changesLeft = Infinity;
      const restarted = new ShowStore(flash);
      assert.deepEqual(open(restarted), saved ? NEW : before && OLD);
      restarted.save(OLD);
      assert.deepEqual([...flash.files.keys()], ["saved.show"]);
    }
  }
});

test("a full store is an error that keeps the old show and leaves no litter", () => {
  const { flash, store } = board(FORMAT_1);
  flash.capacityBytes = 1000;
  assert.throws(() => store.save(NEW), /store is full.*no space.*saved before is kept/);
  assert.deepEqual([[...flash.files], flash.openFiles], [[["saved.show", FORMAT_1]], 0]);
});

test("a medium that silently loses bytes does not replace the old show", () => {
  const { flash, store } = board(FORMAT_1);
  const create = flash.create.bind(flash);
  flash.create = (name) => {
    const file = create(name);
    return { ...file, write: (data) => file.write(data.subarray(0, 500)) };
  };
  assert.throws(() => store.save(NEW), /new copy is damaged/);
  assert.deepEqual(open(store), OLD);
});

test("lines that cannot be saved keep the old show", () => {
  const { flash, store } = board(FORMAT_1);
  assert.throws(() => store.save([...NEW, "a\nb"]), /line break/);
  assert.deepEqual([[...flash.files], flash.openFiles], [[["saved.show", FORMAT_1]], 0]);
});

test("any flipped bit, and any cut, is a problem", () => {
  for (let bit = 0; bit < 8 * FORMAT_1.length; bit++) {
    const flipped = Uint8Array.from(FORMAT_1, (byte, at) =>
      at === bit >> 3 ? byte ^ (1 << (bit & 7)) : byte,
    );
    assert.equal(typeof open(board(flipped).store), "string");
  }
  for (let length = 0; length < FORMAT_1.length; length++) {
    assert.match(String(open(board(FORMAT_1.subarray(0, length)).store)), /is damaged/);
  }
});

test("a newer format, the wrong kind of file and a failing medium are each named", () => {
  assert.match(
    String(open(board(bytes("# glowbus saved show, format 12\n", [0, 1])).store)),
    /format 12.*newer/,
  );
  assert.match(String(open(board(noise(5000, 1)).store)), /not that of a saved show/);
  const { flash, store } = board(FORMAT_1);
  flash.read = () => assert.fail("bad block");
  assert.match(String(open(store)), /cannot be read: bad block/);
});

test("setting aside erases nothing, and the newest show can be recovered though it is damaged", () => {
  const damaged = bytes(FORMAT_1.toString().replace("20mA", "21mA"));
  const { flash, store } = board(FORMAT_1);
  store.setAside();
  flash.files.set("saved.show", damaged);
  store.setAside();
  assert.equal(store.load(), undefined);
  assert.deepEqual([...flash.files.values()], [FORMAT_1, damaged]);
  assert.deepEqual(
    [...store.loadAside()!],
    OLD.map((line) => line.replace("20mA", "21mA")),
  );
});

test("a file with any damage is refused, and can be set aside and read without an exception", () => {
  const added = fc.oneof(fc.uint8Array(), fc.constant(new Uint8Array(20_000).fill(0xff)));
  const property = fc.property(fc.nat(FORMAT_1.length), fc.nat(40), added, (at, lost, extra) => {
    const damaged = bytes(FORMAT_1.subarray(0, at), extra, FORMAT_1.subarray(at + lost));
    fc.pre(!damaged.equals(FORMAT_1));
    const { store } = board(damaged);
    assert.equal(typeof open(store), "string");
    store.setAside();
    for (const line of store.loadAside()!) assert.ok(line.length <= 8192);
  });
  fc.assert(property, fuzz);
});
