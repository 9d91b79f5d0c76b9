/** Chips that left the rig while they could not be reached, and so may still be lit. */
import type { Board, BoardWiring, Bus } from "../board.js";
import type { Report } from "../events.js";
import type { Chip } from "../rig/chip.js";
import { ChipStatus } from "../rig/parts.js";
import type { Device } from "./device.js";
import type { OpenBus, Opener } from "./opener.js";

/** It holds no IO, so that the rig is free to use its bus, its pins and its address again. */
export interface RemovedChip {
  readonly chip: Chip;
  readonly bus: Bus;
  /** What it may be drawing. */
  readonly microamps: number;
  /** How many chips its chain had. */
  readonly chainLength: number;
}

const isSamePlace = (a: Chip, b: Chip): boolean => a.address === b.address && a.position === b.position;

/** Of devices that were just flushed, those that the flush may not have reached. */
export function unreachedAmong(devices: readonly Device[], { chain }: OpenBus): readonly Device[] {
  try {
    // SPI has no acknowledgement, so only a read shows whether the words arrived.
    const statuses = chain?.readable ? chain.readStatus() : undefined;
    return devices.filter(
      ({ driver, chip }) =>
        driver.suspended || (statuses?.[chip.position ?? 0] ?? 0) & (ChipStatus.silent | ChipStatus.reset),
    );
  } catch {
    return devices;
  }
}

export class RemovedChips {
  /** In the order in which they will be tried. It is replaced, never changed. */
  list: readonly RemovedChip[] = [];
  /** What they may be drawing in all. */
  microamps = 0;
  readonly #board: Board;
  readonly #opener: Opener;
  readonly #report: Report;

  constructor(board: Board, opener: Opener, report: Report) {
    this.#board = board;
    this.#opener = opener;
    this.#report = report;
  }

  /** Notes a chip that could not be darkened. One that was removed from the same place before is the same chip. */
  add(removed: RemovedChip): void {
    const earlier = this.list.find(
      ({ chip, bus }) => isSamePlace(chip, removed.chip) && this.#hasSameWires(bus, removed.bus),
    );
    const microamps = Math.max(Math.ceil(removed.microamps), earlier?.microamps ?? 0);
    // Its OE and RESET pins may be given another use.
    const chip = { ...removed.chip, oe: undefined, reset: undefined };
    this.#setList([...this.list.filter((other) => other !== earlier), { ...removed, chip, microamps }]);
    if (!earlier) this.#report({ kind: "chip left lit", chip: chip.name });
  }

  /** Adds these chips to the rig's wiring, as they are still on their wires. */
  addTo({ buses, chips }: { buses: Bus[]; chips: Chip[] }): BoardWiring {
    for (const { chip, bus: oldBus } of this.list) {
      let bus = buses.find((other) => this.#hasSameWires(other, oldBus));
      if (!bus && !buses.some(({ name }) => name === oldBus.name)) buses.push((bus = oldBus));
      const name = bus?.name;
      if (name !== undefined && !chips.some((other) => other.bus === name && isSamePlace(other, chip)))
        chips.push({ ...chip, bus: name });
    }
    return { buses, chips };
  }

  /** Tries to darken the next one in turn. Returns whether that one is dealt with. */
  darkenNext(openBuses: readonly OpenBus[]): boolean {
    const [removed, ...others] = this.list;
    const openBus = openBuses.find(({ bus }) => this.#hasSameWires(bus, removed.bus));
    // If the rig has a chip there again, that one's driver takes over as soon as it answers.
    const successor = openBus?.devices.find(({ chip }) => isSamePlace(chip, removed.chip));
    const done = successor ? successor.condition === "ok" : this.#tryToDarken(removed, openBus);
    this.#setList(done ? others : [...others, removed]);
    if (done && !successor) this.#report({ kind: "chip darkened", chip: removed.chip.name });
    return done;
  }

  #setList(list: readonly RemovedChip[]): void {
    this.list = list;
    this.microamps = list.reduce((sum, { microamps }) => sum + microamps, 0);
  }

  /** A bus may have been defined again, with another name or speed. */
  #hasSameWires(a: Bus, b: Bus): boolean {
    if (a === b || a.kind !== b.kind) return a === b;
    const [pins, otherPins] = [a, b].map((bus) => this.#board.pinout.busPins(bus, []).join());
    return pins === otherPins && (pins !== "" || a.name === b.name);
  }

  /** A new driver starts dark, so bringing the chip up darkens it. */
  #tryToDarken({ chip, bus, chainLength }: RemovedChip, rigBus: OpenBus | undefined): boolean {
    let ownBus: OpenBus | undefined;
    let device: Device | undefined;
    try {
      // An SPI controller can be opened only once, so a chain of the rig's is shared.
      const openBus = rigBus?.chain ? rigBus : (ownBus = this.#opener.openBlockingBus(rigBus?.bus ?? bus));
      openBus.chain?.declareLength(chainLength);
      device = this.#opener.openDevice(chip, openBus);
      if (openBus.bus.kind === "i2c") this.#board.freeBus(openBus.bus);
      device.driver.flush();
      return unreachedAmong([device], openBus).length === 0;
    } catch {
      // Its pins are in other use for now, or the transfer failed. It is tried again later.
      return false;
    } finally {
      device?.driver.close();
      ownBus?.bank.close();
    }
  }
}
