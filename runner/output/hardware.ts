/** Keeps a driver open for each chip of the rig. Chips whose definition stays are not disturbed by a change. */
import type { ChipError, Driver } from "../../drivers/common/driver.js";
import { SharedPin } from "../../drivers/common/pin.js";
import { I2CBank } from "../../drivers/i2c/bank.js";
import { PCA9745BChain } from "../../drivers/pca9745b.js";
import type { Planner } from "../../drivers/shadow/planner.js";
import type { Board, Bus, I2CBus } from "../board.js";
import { messageOf } from "../checks.js";
import type { Report, RunnerEvent } from "../events.js";
import type { Chip } from "../rig/chip.js";
import { driverClasses } from "../rig/parts.js";
import type { Rig } from "../rig/rig.js";
import { sameDefinition } from "../rig/wiring.js";
import { type Device, stageSkipped } from "./device.js";

/** A bus, and the bank that flushes its constant-current chips together. */
export interface OpenBus {
  readonly bus: Bus;
  readonly bank: I2CBank | PCA9745BChain;
  devices: Device[];
  /** Whether its chips have been given their time to power up. */
  started?: boolean;
  /** Whether the bus has been clocked free since a chip last answered. */
  clocked?: boolean;
  /** How many chips the rig gave a chain when it was last measured. */
  comparedLength?: number;
}

/** A chain that is running may have been given another length. */
function remeasure(chain: PCA9745BChain): void {
  try {
    chain.measureLength();
  } catch {
    // The next read measures again, and the health checks report a failure that lasts.
  }
}

export class Hardware {
  lines: OpenBus[] = [];
  devices: Device[] = [];
  /** Called when a transfer of a frame has failed. */
  onFailure: (() => void) | undefined;
  readonly #board: Board;
  readonly #planner: Planner | undefined;
  readonly #report: Report;
  /** What could not be opened in the last `fit`, so that it is not reported again by the next. */
  #refusals: string[] = [];
  readonly #pins = new Map<number, SharedPin>();
  readonly #delay = (ms: number): void => this.#board.delay(ms);

  readonly #onError = (driver: Driver, error: ChipError): void => {
    const device = this.devices.find((candidate) => candidate.driver === driver);
    if (!device) return;
    device.trouble = error.detail;
    if (device.condition === "lost") return;
    device.condition = "failed";
    this.onFailure?.();
  };

  constructor(board: Board, planner: Planner | undefined, report: Report) {
    this.#board = board;
    this.#planner = planner;
    this.#report = report;
  }

  deviceOf(chip: Chip): Device | undefined {
    return this.devices.find((device) => device.chip === chip);
  }

  /** Darkens and closes what the rig no longer has, and opens what is new. The next flush brings that up. */
  fit(rig: Rig): void {
    const { buses, chips } = rig.wiring;
    const refusals: RunnerEvent[] = [];
    this.lines = this.lines.filter((line) => this.#prune(line, rig));
    this.#board.fit?.({ buses: [...buses.values()], chips });
    for (const bus of buses.values()) {
      try {
        const line = this.lines.find((open) => open.bus.name === bus.name) ?? this.#openLine(bus);
        refusals.push(...this.#fill(line, rig));
      } catch (error) {
        refusals.push({ kind: "bus failed", bus: bus.name, reason: messageOf(error) });
      }
    }
    this.devices = this.lines.flatMap(({ devices }) => devices);
    for (const event of refusals) if (!this.#refusals.includes(JSON.stringify(event))) this.#report(event);
    this.#refusals = refusals.map((event) => JSON.stringify(event));
  }

  /** Sends whatever is staged. */
  flush(): void {
    for (const line of this.lines) {
      line.bank.flush();
      line.started ||= line.devices.length > 0;
    }
    for (const { driver, switches } of this.devices) if (switches) driver.flush();
  }

  /** Releases all IO, and leaves the light as it is. */
  close(): void {
    for (const { driver } of this.devices) driver.close();
    for (const { bank } of this.lines) bank.close();
    this.lines = [];
    this.devices = [];
  }

  /** Returns whether the line itself stays. */
  #prune(line: OpenBus, rig: Rig): boolean {
    const bus = rig.wiring.buses.get(line.bus.name);
    const stays = bus !== undefined && sameDefinition(bus, line.bus);
    const gone = line.devices.filter((device) => {
      const chip = rig.named.get(device.chip.name);
      if (
        !stays ||
        chip?.kind !== "chip" ||
        (chip !== device.chip && !sameDefinition(chip, device.chip, ["first"]))
      )
        return true;
      device.chip = chip;
      return false;
    });
    for (const device of gone) {
      if (device.switches) device.driver.setMask(0);
      else device.driver.setAllLevels(0);
    }
    for (const { driver } of gone) driver.flush();
    for (const { driver } of gone) driver.close();
    line.devices = line.devices.filter((device) => !gone.includes(device));
    if (!stays) line.bank.close();
    return stays;
  }

  #openLine(bus: Bus): OpenBus {
    const options = { delay: this.#delay, planner: this.#planner, onError: this.#onError };
    const bank =
      bus.kind === "i2c"
        ? new I2CBank({ ...options, i2c: this.#board.i2c(bus) })
        : new PCA9745BChain({ ...options, spi: this.#board.spi(bus) });
    const line = { bus, bank, devices: [] };
    this.lines.push(line);
    return line;
  }

  /** Returns an event for each chip that cannot be opened. */
  #fill(line: OpenBus, rig: Rig): RunnerEvent[] {
    const { bank, devices } = line;
    const refusals: RunnerEvent[] = [];
    if (bank instanceof PCA9745BChain && bank.readable && line.started) remeasure(bank);
    for (const chip of rig.wiring.chipsOn(line.bus.name)) {
      try {
        let device = devices.find((candidate) => candidate.chip === chip);
        if (!device) devices.push((device = this.#open(chip, line)));
        stageSkipped(device, rig.skippedMask(chip));
      } catch (error) {
        refusals.push({ kind: "chip lost", chip: chip.name, reason: messageOf(error) });
      }
    }
    return refusals;
  }

  #open(chip: Chip, { bus, bank }: OpenBus): Device {
    const { address, position, rextOhms = 0, currentMicroamps = 0 } = chip;
    const common = { delay: this.#delay, reset: this.#pin(chip.reset) };
    if (chip.part === "pca9552") {
      const i2c = this.#board.i2c(bus as I2CBus);
      const driver = new driverClasses.pca9552({ ...common, i2c, address, onError: this.#onError });
      return {
        chip,
        driver,
        condition: "ok",
        skipped: 0,
        switches: true,
        blinks: [],
        dimmed: 0,
        dims: [],
        lit: -1,
      };
    }
    const options = { ...common, rextOhms, currentMicroamps, oe: this.#pin(chip.oe) };
    const driver =
      chip.part === "pca9745b"
        ? new driverClasses.pca9745b({ ...options, chain: bank as PCA9745BChain, position })
        : new driverClasses[chip.part]({ ...options, bank: bank as I2CBank, address });
    return { chip, driver, condition: "ok", skipped: 0 };
  }

  #pin(pin: number | undefined): SharedPin | undefined {
    if (pin === undefined) return undefined;
    if (!this.#pins.has(pin)) this.#pins.set(pin, new SharedPin({ io: this.#board.Digital, pin }));
    return this.#pins.get(pin);
  }
}
