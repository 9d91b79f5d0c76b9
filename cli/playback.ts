/** A show that plays on the desktop host: its reboots and its reloads. A view draws from `machine`. */
import { readFileSync } from "node:fs";
import { ShowStore } from "../console/store/store.js";
import { DesktopHost } from "../hosts/desktop/host.js";
import { Machine } from "./machine.js";
import { note, report } from "./messages.js";
import { tourPath } from "./package.js";
import { anyBoard } from "./boards/pinouts.js";
import type { StreamPort } from "../hosts/desktop/stream-port.js";
import { definitionsOf, faultsIn, readShow, type ShowFile } from "./show-file.js";

export class Playback {
  readonly machine: Machine<DesktopHost>;
  /** What it started with, such as "the tour". */
  readonly title: string;
  /** Runs code that writes to standard error. Whoever draws on the terminal replaces it, to make room. */
  aside = (print: () => void): void => print();
  onRestart?: () => void;
  #show: ShowFile | undefined;
  #reboot?: NodeJS.Immediate;

  constructor(port: StreamPort, storeFolder: string, show?: ShowFile) {
    const host = new DesktopHost(port, storeFolder, readFileSync(tourPath));
    this.#show = show;
    this.title = show?.name ?? (hasSavedShow(host) ? `the show saved in ${storeFolder}` : "the tour");
    host.system.onReboot = () => (this.#reboot ??= setImmediate(() => this.#restart()));
    this.machine = new Machine(host, show?.lines);
  }

  /** Loads each edit. One that has a fault leaves the old show playing. */
  async follow(edits: AsyncIterable<string>): Promise<void> {
    for await (const path of edits) {
      try {
        await this.#reload(path);
        this.aside(() => note(`Reloaded ${path}.`));
      } catch (error) {
        this.aside(() => {
          report(error);
          note("The old show plays on.");
        });
      }
    }
  }

  close(): void {
    clearImmediate(this.#reboot);
    this.machine.close();
    this.machine.host.clock.stop();
    this.machine.reportViolations();
  }

  async #reload(path: string): Promise<void> {
    const show = await readShow(path, anyBoard, this.aside);
    const faults = this.machine.glowbus.load(show.lines);
    if (faults.length > 0) throw faultsIn(show, faults);
    this.#show = show;
  }

  /** The file stands in for a board's built-in show: a save in this run wins over it, and an older one does not. */
  #restart(): void {
    this.#reboot = undefined;
    const { host } = this.machine;
    const savedNow = host.storage.renamed && hasSavedShow(host);
    this.machine.restart(this.#show && !savedNow ? definitionsOf(this.#show) : undefined);
    this.onRestart?.();
  }
}

function hasSavedShow({ storage }: DesktopHost): boolean {
  const saved = new ShowStore(storage).load();
  return saved !== undefined && "lines" in saved;
}
