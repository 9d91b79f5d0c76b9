/** The terminal of `glowbus run`, with the lights above the console. */
import { stripVTControlCharacters } from "node:util";
import { RigView } from "../shared/rig-view.js";
import type { ConsoleFrontend } from "../../cli/fronts.js";
import { captureKeys, HOW_TO_LEAVE } from "../../cli/keyboard.js";
import { divertMessages, note } from "../../cli/messages.js";
import type { Playback } from "../../cli/playback.js";
import { StreamPort } from "../../hosts/desktop/stream-port.js";
import { drawPanel } from "./panel.js";
import { SplitScreen } from "./screen.js";

const PICTURE_MS = 40;
/** The console keeps half of the rows, but needs no more than this. */
const CONSOLE_ROWS = 16;
const CTRL_L = 0x0c;

export class LiveFront implements ConsoleFrontend {
  readonly port = new StreamPort(true);
  readonly #screen = new SplitScreen(process.stdout);
  /** Nothing is drawn until the show has started. */
  #draw = (): void => undefined;
  #soon?: NodeJS.Immediate;
  #release?: () => void;

  constructor() {
    const decoder = new TextDecoder();
    this.port.sink = (bytes) => {
      this.#screen.transcript.write(decoder.decode(bytes, { stream: true }));
      this.#drawSoon();
      return bytes.length;
    };
  }

  serve(playback: Playback): Promise<"left"> {
    const screen = this.#screen;
    const view = new RigView(playback.machine.host.board);
    this.#draw = () => {
      const status = view.read(playback.machine.glowbus.runner);
      const room = Math.max(screen.height >> 1, screen.height - CONSOLE_ROWS);
      screen.draw(drawPanel(view, status, screen.width, room, !process.env.NO_COLOR));
    };
    // A terminal that lags, as over a slow link, gets fewer pictures.
    const timer = setInterval(() => process.stdout.writableNeedDrain || this.#draw(), PICTURE_MS);
    const redraw = (): void => {
      screen.forget();
      this.#drawSoon();
    };
    process.stdout.on("resize", redraw);
    if (process.stderr.isTTY) divertMessages((text) => this.#insert(text));
    note(`Playing ${playback.title} on virtual chips. ${HOW_TO_LEAVE}`);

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
    clearImmediate(this.#soon);
    this.#release?.();
    divertMessages(undefined);
    this.#screen.close();
  }

  #insert(message: string): void {
    const lines = stripVTControlCharacters(message).replaceAll("\t", " ").trimEnd().split("\n");
    for (const line of lines) this.#screen.transcript.insert(line);
    this.#drawSoon();
  }

  /** Not at once, because the firmware may be in the middle of a command. */
  #drawSoon(): void {
    this.#soon ??= setImmediate(() => {
      this.#soon = undefined;
      this.#draw();
    });
  }
}
