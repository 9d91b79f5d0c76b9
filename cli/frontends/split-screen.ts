/** The terminal of `glowbus run`, with the lights above the console. */
import { stripVTControlCharacters } from "node:util";
import { columns } from "../../console/terminal/characters.js";
import { RigView } from "../../views/shared/rig-view.js";
import type { ConsoleFrontend } from "./frontend.js";
import { captureKeys, HOW_TO_LEAVE } from "../process/keyboard.js";
import { divertMessages, note } from "../messages.js";
import type { LiveSimulation } from "../simulation/live.js";
import { StreamPort } from "../../hosts/desktop/stream-port.js";
import { drawPanel } from "../../views/terminal/panel.js";
import { SplitScreen } from "../../views/terminal/screen.js";

const REDRAW_INTERVAL_MS = 40;
/** The console keeps half of the rows, but needs no more than this. */
const CONSOLE_ROWS = 16;
const CTRL_L = 0x0c;

export class SplitScreenFrontend implements ConsoleFrontend {
  readonly port = new StreamPort(true);
  readonly #screen = new SplitScreen(process.stdout, columns);
  /** Nothing is drawn until the show has started. */
  #draw = (): void => undefined;
  #pendingDraw?: NodeJS.Immediate;
  #release?: () => void;

  constructor() {
    const decoder = new TextDecoder();
    this.port.sink = (bytes) => {
      this.#screen.transcript.write(decoder.decode(bytes, { stream: true }));
      this.#drawSoon();
      return bytes.length;
    };
  }

  serve(simulation: LiveSimulation): Promise<"left"> {
    const screen = this.#screen;
    const view = new RigView(simulation.firmware.host.board);
    this.#draw = () => {
      const status = view.read(simulation.firmware.glowbus.runner);
      const maxRows = Math.max(screen.height >> 1, screen.height - CONSOLE_ROWS);
      screen.draw(
        drawPanel(view, status, { width: screen.width, maxRows, colored: !process.env.NO_COLOR, columns }),
      );
    };
    // A terminal that lags, as over a slow link, gets fewer pictures.
    const timer = setInterval(() => process.stdout.writableNeedDrain || this.#draw(), REDRAW_INTERVAL_MS);
    const redraw = (): void => {
      screen.invalidate();
      this.#drawSoon();
    };
    process.stdout.on("resize", redraw);
    if (process.stderr.isTTY) divertMessages((text) => this.#insert(text));
    note(`Playing ${simulation.title} on virtual chips. ${HOW_TO_LEAVE}`);

    return new Promise((resolve) => {
      const onKeys = (keys: Buffer): void => {
        if (keys.includes(CTRL_L)) redraw();
        this.port.receive(keys);
      };
      const releaseKeys = captureKeys(onKeys, () => resolve("left"));
      this.#release = () => {
        clearInterval(timer);
        process.stdout.off("resize", redraw);
        releaseKeys();
      };
    });
  }

  /** The last picture stays, with the shell's prompt below it. */
  close(): void {
    clearImmediate(this.#pendingDraw);
    this.#release?.();
    divertMessages(undefined);
    this.#screen.close();
  }

  #insert(message: string): void {
    const lines = stripVTControlCharacters(message).replaceAll("\t", " ").trimEnd().split("\n");
    for (const line of lines) this.#screen.transcript.insert(line);
    this.#drawSoon();
  }

  /** Draws on the next turn of the event loop, because the firmware may be in the middle of a command. */
  #drawSoon(): void {
    this.#pendingDraw ??= setImmediate(() => {
      this.#pendingDraw = undefined;
      this.#draw();
    });
  }
}
