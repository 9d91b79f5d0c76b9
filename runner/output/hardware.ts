/** Keeps a driver open for each chip of the rig. Chips whose definition stays are not disturbed by a change. */
import type { ChipError } from "../../drivers/common/driver.js";
import type { ChipChain, Driver } from "../../drivers/interfaces.js";
import type { Planner } from "../../drivers/shadow/planner.js";
import type { Board, Bus } from "../board.js";
import { messageOf } from "../checks.js";
import type { Report, RunnerEvent } from "../events.js";
import type { Kernel } from "../kernel/kernel.js";
import { type Chip, isSameChip } from "../rig/chip.js";
import type { Rig } from "../rig/rig.js";
import { sameDefinition } from "../rig/wiring.js";
import type { Device } from "./device.js";
import { type OpenBus, Opener } from "./opener.js";
import { RemovedChips, unreachedAmong } from "./removed-chips.js";

const chainLengthOf = (chips: readonly Chip[]): number =>
  chips.reduce((length, { position = 0 }) => Math.max(length, position + 1), 1);

/** A chain that is running may have been given another length. */
function remeasure(chain: ChipChain): void {
  try {
    chain.measureLength();
  } catch {
    // The next read measures again, and the health checks report a failure that lasts.
  }
}

export class Hardware {
  buses: OpenBus[] = [];
  /** Bus by bus. It is replaced, never changed. */
  devices: readonly Device[] = [];
  readonly removed: RemovedChips;
  /** Called when a transfer of a frame has failed. */
  onFailure: (() => void) | undefined;
  readonly #board: Board;
  readonly #kernel: Kernel;
  readonly #opener: Opener;
  readonly #report: Report;
  #rig: Rig | undefined;
  /** The chips of the rig that are still to be opened. */
  #unopened: Chip[] = [];
  /** What could not be opened for this rig and for the one before, so that it is reported only once. */
  #refusals: string[] = [];
  #earlierRefusals: string[] = [];

  constructor(board: Board, kernel: Kernel, planner: Planner | undefined, report: Report) {
    this.#board = board;
    this.#kernel = kernel;
    this.#report = report;
    this.#opener = new Opener(board, kernel, planner, (driver, error) => this.noteFailedFlush(driver, error));
    this.removed = new RemovedChips(board, this.#opener, report);
  }

  get hasUnopenedChips(): boolean {
    return this.#unopened.length > 0;
  }

  deviceOf(chip: Chip): Device | undefined {
    for (let i = 0, { devices } = this; i < devices.length; i++)
      if (devices[i].chip === chip) return devices[i];
    return undefined;
  }

  /**
   * Darkens and closes what the rig no longer has, and opens its new buses. Its new chips are left to `openChips`.
   * Returns whether a device has gone, or has other channels than it had.
   */
  setRig(rig: Rig): boolean {
    this.#rig = rig;
    this.#earlierRefusals = this.#refusals;
    this.#refusals = [];
    let changed = false;
    this.buses = this.buses.filter((openBus) => {
      const stays = this.busStays(openBus, rig);
      changed = this.updateDevices(openBus, stays, rig) || changed;
      if (!stays) openBus.bank.close();
      return stays;
    });
    if (changed) this.listDevices();
    this.describeWiring(rig);
    const { buses, chips } = rig.wiring;
    const hasSameChips = !changed && this.devices.length === chips.length;
    if (hasSameChips && this.buses.length === buses.size) {
      this.#unopened = [];
      return false;
    }
    for (const bus of buses.values()) this.openBus(bus, rig);
    this.#unopened = chips.filter((chip) => !this.deviceOf(chip));
    return changed;
  }

  /**
   * Opens the unopened chips and brings them up: all, or else the next. Those with inputs always come along, as the
   * first frame waits for them, and so do those that share an OE pin, which must stay high until all are dark.
   */
  openChips(all: boolean): void {
    const next = this.#unopened[0];
    const comesNow = (chip: Chip): boolean =>
      all || chip === next || chip.partTable.hasInputs || (chip.oe !== undefined && chip.oe === next.oe);
    const chips = this.#unopened.filter(comesNow);
    this.#unopened = this.#unopened.filter((chip) => !comesNow(chip));
    const opened = chips.flatMap((chip) => this.openChip(chip) ?? []);
    this.listDevices();
    this.flush();
    for (const device of opened) if (device.condition !== "ok") device.neverAnswered = true;
  }

  /** Sends whatever is staged besides levels. */
  flush(): void {
    for (const openBus of this.buses) {
      if (openBus.bank.needsFlush) openBus.bank.flush();
      openBus.poweredUp ||= openBus.devices.length > 0;
    }
    for (let i = 0, { devices } = this; i < devices.length; i++)
      if (!devices[i].regulatesCurrent) devices[i].driver.flush();
  }

  /** Waits for the frames that are going out in the background, and takes note of any transfer that failed. */
  finishSending(): void {
    for (let i = 0, { buses } = this; i < buses.length; i++) buses[i].bank.finishSending();
  }

  /** Tries to darken one removed chip that may still be lit. Returns whether that one is dealt with. */
  darkenRemovedChip(): boolean {
    const done = this.removed.darkenNext(this.buses);
    if (done && this.#rig) this.describeWiring(this.#rig);
    return done;
  }

  /** Releases all IO, and leaves the light as it is. */
  close(): void {
    for (const { driver } of this.devices) driver.close();
    for (const { bank } of this.buses) bank.close();
    this.buses = [];
    this.devices = [];
    this.#unopened = [];
  }

  private listDevices(): void {
    this.devices = this.buses.flatMap(({ devices }) => devices);
  }

  private describeWiring({ wiring }: Rig): void {
    const { buses, chips, clockChip } = wiring;
    this.#board.fit?.({
      ...this.removed.addTo({ buses: [...buses.values()], chips: [...chips] }),
      clockChip,
    });
  }

  private noteFailedFlush(driver: Driver, error: ChipError): void {
    const device = this.devices.find((candidate) => candidate.driver === driver);
    if (!device) return;
    device.trouble = error.detail;
    device.missedWrites = true;
    if (device.condition === "lost") return;
    device.condition = "failed";
    this.onFailure?.();
  }

  private busStays({ bus }: OpenBus, rig: Rig): boolean {
    const successor = rig.wiring.buses.get(bus.name);
    return successor !== undefined && (successor === bus || sameDefinition(successor, bus));
  }

  /** Gives the devices that stay their new definitions, and removes the rest. Returns whether any has changed. */
  private updateDevices(openBus: OpenBus, busStays: boolean, rig: Rig): boolean {
    const gone: Device[] = [];
    let changed = false;
    for (let i = 0, { devices } = openBus; i < devices.length; i++) {
      const device = devices[i];
      const chip = rig.named.get(device.chip.name);
      if (!busStays || chip?.kind !== "chip" || !isSameChip(chip, device.chip)) {
        gone.push(device);
        continue;
      }
      changed ||= chip.first !== device.chip.first;
      device.chip = chip;
      changed = this.updateSkipped(device, rig) || changed;
    }
    if (gone.length > 0) this.removeDevices(gone, openBus);
    return changed || gone.length > 0;
  }

  private updateSkipped(device: Device, rig: Rig): boolean {
    const skipped = this.#kernel.litMask(rig.skipped, device.chip.first, device.chip.partTable.channels);
    if (skipped === device.skipped) return false;
    device.setSkipped(skipped);
    return true;
  }

  private removeDevices(gone: readonly Device[], openBus: OpenBus): void {
    const lights = gone.map((device) => device.snapshotLight());
    for (const { driver } of gone) driver.darken();
    for (const { driver, regulatesCurrent } of gone) if (!regulatesCurrent) driver.flush();
    openBus.bank.flush();
    const chainLength = chainLengthOf(openBus.devices.map(({ chip }) => chip));
    for (const device of unreachedAmong(gone, openBus)) {
      const microamps = device.neverAnswered ? undefined : lights[gone.indexOf(device)]();
      if (microamps !== undefined)
        this.removed.add({ chip: device.chip, bus: openBus.bus, microamps, chainLength });
    }
    for (const { driver } of gone) driver.close();
    openBus.devices = openBus.devices.filter((device) => !gone.includes(device));
  }

  private openBus(bus: Bus, rig: Rig): void {
    try {
      let openBus = this.buses.find((open) => open.bus.name === bus.name);
      if (!openBus) this.buses.push((openBus = this.#opener.openBus(bus)));
      const { chain, poweredUp } = openBus;
      // A frame must span the chips that are not open yet, or they would latch other chips' words.
      chain?.declareLength(chainLengthOf(rig.wiring.chipsOn(bus.name)));
      if (chain?.readable && poweredUp) remeasure(chain);
    } catch (error) {
      this.reportOnce({ kind: "bus failed", bus: bus.name, reason: messageOf(error) });
    }
  }

  private openChip(chip: Chip): Device | undefined {
    const openBus = this.buses.find(({ bus }) => bus.name === chip.bus);
    if (!openBus || !this.#rig) return undefined;
    try {
      const device = this.#opener.openDevice(chip, openBus);
      openBus.devices.push(device);
      this.updateSkipped(device, this.#rig);
      return device;
    } catch (error) {
      this.reportOnce({ kind: "chip lost", chip: chip.name, reason: messageOf(error) });
      return undefined;
    }
  }

  private reportOnce(refusal: RunnerEvent): void {
    const key = JSON.stringify(refusal);
    this.#refusals.push(key);
    if (!this.#earlierRefusals.includes(key)) this.#report(refusal);
  }
}
