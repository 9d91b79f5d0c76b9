// The runner with a sender that tells of a failed transfer as late as drivers/common/sender.ts allows.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { allAreFull, chipsOfShow, excessCurrents, showOfChips } from "../../support/background.js";
import { startShow } from "../../support/show.js";

const BUSES = ["bus one i2c hz=1MHz", "bus two i2c data=6 clock=7", "bus chain spi"];
const CHIPS = chipsOfShow(BUSES);
const WIRE_MS = 3;

class LateSender {
  /** The least that a sender may have, so that a frame takes several batches. */
  batch = new Uint8Array(130);
  #failed = new Set<number>();
  #known = new Set<number>();

  constructor(readonly bus) {}

  send(length) {
    this.finish();
    for (let at = 0; at < length; at += 2 + this.batch[at + 1]) {
      const address = this.batch[at];
      try {
        if (!this.#failed.has(address))
          this.#write(address, this.batch.slice(at + 2, at + 2 + this.batch[at + 1]));
      } catch {
        this.#failed.add(address);
      }
    }
    return WIRE_MS;
  }

  finish() {
    this.#known = new Set(this.#failed);
  }

  takeFailure() {
    if (this.#known.size === 0) return -1;
    const [address] = this.#failed;
    this.#failed.delete(address);
    this.finish();
    return address;
  }

  close() {
    this.#failed.clear();
  }

  #write(address, bytes) {
    const { kind, instances } = this.bus();
    if (kind === "i2c") return instances.get(address).write(bytes);
    const [spi] = instances;
    spi.write(bytes);
    spi.flush(true);
  }
}

function started() {
  const prepare = ({ board }) => (board.openSender = ({ name }) => new LateSender(() => board.bus(name)));
  const show = startShow(showOfChips(BUSES), { prepare });
  show.advance(50);
  return show;
}

test("a transfer that fails in a still show's last frame is made up for within 20 ms", () => {
  for (const bus of ["one", "two", "chain"]) {
    const show = started();
    show.type("stop");
    show.advance(30);
    show.runner.set("used", 1);
    show.board.bus(bus).failAfter(2);
    show.advance(1);
    assert.ok(!allAreFull(show.board, CHIPS), bus);
    show.advance(20);
    assert.ok(allAreFull(show.board, CHIPS), bus);
  }
});

test("flush() returns with the light on the chips, and a failure known", () => {
  const show = started();
  show.runner.set("used", 1);
  show.board.chip("b").unplug();
  show.runner.flush();
  assert.ok(allAreFull(show.board, CHIPS.slice(2)));
  show.advance(10);
  assert.match(show.events().join(), /chip b\b/);
});

test("whatever fails, and whenever, no current is exceeded and every chip comes back", () => {
  const trouble = fc.record({
    bus: fc.constantFrom("one", "two", "chain"),
    afterBytes: fc.nat(90),
    unplugged: fc.option(fc.constantFrom("a", "b", "d"), { freq: 2 }),
    waitMs: fc.nat(25),
  });
  const check = (troubles) => {
    const { board, advance, type } = started();
    const wrongs = [];
    board.onTransfer = () => wrongs.push(...excessCurrents(board, CHIPS));
    for (const { bus, afterBytes, unplugged, waitMs } of troubles) {
      board.bus(bus).failAfter(afterBytes);
      if (unplugged) board.chip(unplugged).unplug();
      advance(waitMs + 12);
      if (unplugged) board.chip(unplugged).plug();
      advance(3);
    }
    for (const bus of ["one", "two", "chain"]) board.bus(bus).failAfter(undefined);
    type("set used on");
    advance(1200);
    assert.ok(allAreFull(board, CHIPS));
    assert.deepEqual(wrongs, []);
  };
  fc.assert(fc.property(fc.array(trouble, { minLength: 1, maxLength: 6 }), check), { seed: 14, numRuns: 20 });
});
