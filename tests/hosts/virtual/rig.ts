/** Raw access to virtual chips, for tests that speak in bus bytes. */
import assert from "node:assert/strict";
import { createVirtualHost } from "../../../hosts/virtual/host.js";
import type { ModelWiring } from "../../../hosts/virtual/chips/chip-model.js";

export const WIRES = { name: "wires", kind: "i2c", hz: 400_000 } as const;
export const CHAIN = { name: "chain", kind: "spi", hz: 10_000_000 } as const;

/** "8a ff" as bytes. */
export const bytes = (text: string) => Uint8Array.from(Buffer.from(text.replaceAll(" ", ""), "hex"));
export const hex = (data: ArrayLike<number>) =>
  Array.from(data, (byte) => byte.toString(16).padStart(2, "0")).join(" ");

export function assertNear(actual: number, expected: number) {
  assert.ok(Math.abs(actual - expected) < 1e-6, `${actual} is not ${expected}`);
}

/** Fits the chips at 1 kΩ, and waits out their power-up unless told not to. */
export function rig(chips: Omit<ModelWiring, "bus">[], waitMs = 2) {
  const { board, clock } = createVirtualHost();
  const wired = chips.map((chip) => ({ rextOhms: 1000, bus: chip.address ? "wires" : "chain", ...chip }));
  board.fit({ buses: [WIRES, CHAIN], chips: wired });
  clock.advance(waitMs);
  const wires = board.i2cBus("wires");
  const chain = board.spiBus("chain");
  return {
    board,
    clock,
    wires,
    chain,
    sim: board.simulator,
    /** One I²C write. Returns whether every byte was acknowledged. */
    write(address: number, text: string) {
      const acknowledged = wires.start(address, false) && bytes(text).every((byte) => wires.write(byte));
      wires.stop();
      return acknowledged;
    },
    /** Sets the control register, and reads after a repeated START. */
    read(address: number, control: number, count = 1) {
      assert.ok(wires.start(address, false) && wires.write(control) && wires.start(address, true));
      const answer = Array.from({ length: count }, () => wires.read());
      wires.stop();
      return hex(answer);
    },
    /** One SPI frame. Returns what came back. */
    frame(text: string) {
      chain.select();
      const answer = bytes(text).map((byte) => chain.exchange(byte));
      chain.deselect();
      return hex(answer);
    },
    /** Asserts exactly these violations since the last call. */
    violated(...patterns: RegExp[]) {
      const found = board.violations.splice(0);
      assert.equal(found.length, patterns.length, found.join("\n"));
      patterns.forEach((pattern, index) => assert.match(found[index], pattern));
    },
  };
}

/** One chip named "u", at 0x60 or at the head of the chain. */
export function single(part: string, wiring: Partial<ModelWiring> = {}, waitMs?: number) {
  const place = part === "pca9745b" ? { position: 0 } : { address: 0x60 };
  const bench = rig([{ name: "u", part, ...place, ...wiring }], waitMs);
  return {
    ...bench,
    chip: bench.board.chip("u"),
    send: (text: string) => bench.write(0x60, text),
    get: (control: number, count?: number) => bench.read(0x60, control, count),
  };
}
