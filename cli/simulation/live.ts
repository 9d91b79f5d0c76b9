/** Plays a show on the desktop host in real time, and handles `reboot` and edits to the file. */
import { readFileSync } from "node:fs";
import { ShowStore } from "../../console/store/store.js";
import { DesktopHost } from "../../hosts/desktop/host.js";
import { SimulatedFirmware } from "./firmware.js";
import { note, report } from "../messages.js";
import { tourPath } from "../package.js";
import { anyBoard } from "../boards/pinouts.js";
import type { StreamPort } from "../../hosts/desktop/stream-port.js";
import { definitionsOf, errorsIn, readShow, type ShowFile } from "../show-file.js";

export class LiveSimulation {
  readonly firmware: SimulatedFirmware<DesktopHost>;
  /** What it started with, such as "the tour". */
  readonly title: string;
  /** Runs code that writes to standard error. Whoever draws on the terminal replaces it, to make room. */
  printAboveInput = (print: () => void): void => print();
  onRestart?: () => void;
  #show: ShowFile | undefined;
  #reboot?: NodeJS.Immediate;

  constructor(port: StreamPort, storeFolder: string, show?: ShowFile) {
    const host = new DesktopHost(port, storeFolder, readFileSync(tourPath), anyBoard);
    this.#show = show;
    this.title = show?.name ?? (hasSavedShow(host) ? `the show saved in ${storeFolder}` : "the tour");
    host.system.onReboot = () => (this.#reboot ??= setImmediate(() => this.#restart()));
    this.firmware = new SimulatedFirmware(host, show);
  }

  /** Loads each edit. One that has an error leaves the old show playing. */
  async reloadOnEdits(edits: AsyncIterable<string>): Promise<void> {
    for await (const path of edits) {
      try {
        await this.#reload(path);
        this.printAboveInput(() => note(`Reloaded ${path}.`));
      } catch (error) {
        this.printAboveInput(() => {
          report(error);
          note("The old show plays on.");
        });
      }
    }
  }

  close(): void {
    clearImmediate(this.#reboot);
    this.firmware.close();
    this.firmware.host.clock.stop();
    this.firmware.reportViolations();
  }

  async #reload(path: string): Promise<void> {
    const show = await readShow(path, anyBoard, this.printAboveInput);
    this.firmware.file = show;
    const errors = this.firmware.glowbus.load(show.lines);
    if (errors.length > 0) throw errorsIn(show, errors);
    this.#show = show;
  }

  /** Restarts with what this run has saved, or else with the file. A save from an earlier run never hides the file. */
  #restart(): void {
    this.#reboot = undefined;
    const { host } = this.firmware;
    const savedNow = host.storage.hasSaved && hasSavedShow(host);
    this.firmware.restart(this.#show && !savedNow ? definitionsOf(this.#show) : undefined);
    this.onRestart?.();
  }
}

function hasSavedShow({ storage }: DesktopHost): boolean {
  const saved = new ShowStore(storage).load();
  return saved !== undefined && "lines" in saved;
}
