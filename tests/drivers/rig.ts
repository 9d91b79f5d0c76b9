/** Drivers on the chip models. */
import assert from "node:assert/strict";
import type { ConstantCurrentDriver } from "../../drivers/constant-current/driver.js";
import { I2CBank } from "../../drivers/i2c/bank.js";
import { PCA9745B, PCA9745BChain } from "../../drivers/pca9745b.js";
import { PCA9952 } from "../../drivers/pca9952.js";
import { PCA9955 } from "../../drivers/pca9955.js";
import { PCA9955B } from "../../drivers/pca9955b.js";
import { PCA9956B } from "../../drivers/pca9956b.js";
import type { BankOptions } from "../../drivers/constant-current/bank.js";
import type { Transfer } from "../../hosts/virtual/board.js";
import { VirtualBoard } from "../../hosts/virtual/board.js";
import type { ChipWiring } from "../../runner/board.js";

export const I2C_DRIVERS = { pca9952: PCA9952, pca9955: PCA9955, pca9955b: PCA9955B, pca9956b: PCA9956B };
export type CurrentPartName = keyof typeof I2C_DRIVERS | "pca9745b";
export const CURRENT_PARTS = [...Object.keys(I2C_DRIVERS), "pca9745b"] as CurrentPartName[];

/** At 1 kΩ a step is 225 µA, so this is IREF 100. */
export const LIMIT_MICROAMPS = 22_500;

export const hex = (bytes: Iterable<number>) =>
  [...bytes].map((byte) => byte.toString(16).padStart(2, "0")).join(" ");

export class Rig {
  nowMs = 0;
  readonly delays: number[] = [];
  readonly transfers: Transfer[] = [];
  readonly board = new VirtualBoard({ now: () => this.nowMs, delay: (ms) => (this.nowMs += ms) });
  readonly i2c;
  readonly spi;
  onTransfer?: () => void;

  readonly delay = (ms: number) => {
    this.delays.push(ms);
    this.nowMs += ms;
  };

  /** The options that every constant-current driver needs. */
  readonly basics = { rextOhms: 1000, currentMicroamps: LIMIT_MICROAMPS, delay: this.delay };

  constructor(chips: Omit<ChipWiring, "bus">[], { sdo = true } = {}) {
    const wires = { name: "wires", kind: "i2c", hz: 400_000 } as const;
    const chain = { name: "chain", kind: "spi", hz: 10_000_000, in: sdo ? undefined : "none" } as const;
    this.board.fit({
      buses: [wires, chain],
      chips: chips.map((chip) => ({
        rextOhms: 1000,
        ...chip,
        bus: chip.position === undefined ? "wires" : "chain",
      })),
    });
    this.i2c = this.board.i2c(wires);
    this.spi = this.board.spi(chain);
    this.board.onTransfer = (transfer) => {
      this.transfers.push(transfer);
      this.onTransfer?.();
    };
  }

  pin(pin: number) {
    return { io: this.board.Digital, pin };
  }

  /** The transfers that `action` causes, as "15 w 8a ff" or, on SPI, as the frame's bytes. */
  traffic(action: () => unknown): string[] {
    const from = this.transfers.length;
    action();
    return this.transfers
      .slice(from)
      .map(({ address, direction, bytes }) =>
        address === undefined ? hex(bytes) : `${hex([address])} ${direction} ${hex(bytes)}`,
      );
  }

  /** Writes as some earlier firmware did, before any driver is open. On SPI, to every chip. */
  poke(name: string, ...writes: [register: number, value: number][]) {
    this.nowMs += 2;
    const { address } = this.board.chip(name).wiring;
    for (const [register, value] of writes) {
      if (address === undefined) {
        const io = new this.spi.io({});
        io.write(Uint8Array.from(this.board.chips.flatMap(() => [register << 1, value])));
        io.close();
      } else {
        const io = new this.i2c.io({ address });
        io.write(Uint8Array.of(register | (this.board.chip(name).part === "pca9552" ? 0 : 0x80), value));
        io.close();
      }
    }
  }

  currents(name: string): number[] {
    const model = this.board.chip(name);
    return Array.from({ length: model.channelCount }, (_, channel) => model.currentMicroamps(channel));
  }

  /** Fails if, after any transfer of `action`, a channel has more than both before and after it. */
  assertNoOvershoot(action: () => unknown) {
    const all = () => this.board.chips.flatMap(({ name }) => this.currents(name));
    const before = all();
    const seen: number[][] = [];
    this.onTransfer = () => seen.push(all());
    action();
    this.onTransfer = undefined;
    const after = all();
    seen.forEach((currents, transfer) =>
      currents.forEach((current, index) => {
        const most = Math.max(before[index], after[index]);
        if (current > most)
          assert.fail(`transfer ${transfer} gave output ${index} ${current} µA, above ${most}`);
      }),
    );
  }

  assertLawful() {
    assert.deepEqual(this.board.violations, []);
  }
}

export function wiringOf(part: CurrentPartName, more: Partial<ChipWiring> = {}) {
  return { name: "chip", part, ...(part === "pca9745b" ? { position: 0 } : { address: 0x61 }), ...more };
}

/** A driver on its own for the chip named "chip". */
export function open(rig: Rig, part: CurrentPartName, options = {}): ConstantCurrentDriver {
  if (part === "pca9745b") return new PCA9745B({ spi: rig.spi, ...rig.basics, ...options });
  return new I2C_DRIVERS[part]({ i2c: rig.i2c, address: 0x61, ...rig.basics, ...options });
}

/** One chip that has been brought up. */
export function single<D extends ConstantCurrentDriver = ConstantCurrentDriver>(part: CurrentPartName) {
  const rig = new Rig([wiringOf(part)]);
  const driver = open(rig, part) as D;
  driver.flush();
  return { rig, driver, model: rig.board.chip("chip") };
}

/** PCA9956Bs named a, b and c at 0x10 to 0x12, in one bank that has not been flushed. */
export function threeOnABus(options: BankOptions = {}) {
  const names = ["a", "b", "c"];
  const rig = new Rig(names.map((name, index) => ({ name, part: "pca9956b", address: 0x10 + index })));
  const bank = new I2CBank({ i2c: rig.i2c, ...options });
  const drivers = names.map(
    (name, index) => new PCA9956B({ bank, name, address: 0x10 + index, ...rig.basics }),
  );
  return { rig, bank, drivers };
}

/** PCA9745Bs named p0, p1 and so on, in a chain that has not been flushed. */
export function chainOf(fitted: number, { declared = fitted, sdo = true, ...options }: ChainSetup = {}) {
  const wiring = Array.from({ length: fitted }, (_, position) => ({
    name: `p${position}`,
    part: "pca9745b" as const,
    position,
  }));
  const rig = new Rig(wiring, { sdo });
  const chain = new PCA9745BChain({ spi: rig.spi, ...options });
  const drivers = Array.from(
    { length: declared },
    (_, position) => new PCA9745B({ chain, position, name: `p${position}`, ...rig.basics }),
  );
  return { rig, chain, drivers };
}

interface ChainSetup extends BankOptions {
  declared?: number;
  sdo?: boolean;
  length?: number;
}
