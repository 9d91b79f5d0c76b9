/** The firmware's side of the simulator's window: it runs the controls' lines, and says what to draw. */
import type { ConsolePorts } from "../../console/console.js";
import { Session } from "../../console/session.js";
import { ShowStore } from "../../console/store/store.js";
import type { Runner } from "../../runner/runner.js";
import { arrange, type Spot } from "../../views/shared/layout.js";
import type { Led } from "../../views/shared/leds.js";
import { RigView } from "../../views/shared/rig-view.js";
import { currentText, lensColor, meterText, playingText } from "../../views/shared/style.js";
import type { VirtualBoard } from "../virtual/board.js";
import type { Answer, Menu, Plan, Request } from "./messages.js";

type Ports = Omit<ConsolePorts, "serial"> & { readonly board: VirtualBoard };

const MARGIN = 28;
const HEADING_HEIGHT = 26;
/** The lights may take this share of the height before they shrink. */
const LIGHTS_SHARE = 0.55;
/** LEDs grow until this many fill a line. */
const LEDS_ACROSS = 32;

export class Bridge {
  readonly #runner: Runner;
  readonly #view: RigView;
  /** Its own, so that a click leaves alone a line or a block that is being typed at the console. */
  readonly #session: Session;
  #spots: readonly Spot[] = [];
  #planned = "";
  #offered = "";
  #remark = "Click an LED to open it, again to short it, and again to mend it.";

  constructor(runner: Runner, { board, system, simulator, storage }: Ports) {
    this.#runner = runner;
    this.#view = new RigView(board);
    const ignore = (): void => undefined;
    const store = new ShowStore(storage);
    const desk = { runner, system, simulator, store, notice: undefined, reboot: ignore, setHuman: ignore };
    const close = (error?: string): void => void (this.#remark += error ? `    error: ${error}` : "    ok");
    this.#session = new Session(desk, { congested: false, print: ignore, close }, () => 0);
  }

  answer({ width, height, fresh, lines, pointed }: Request): Answer {
    for (const line of lines) {
      this.#remark = `> ${line}`;
      this.#session.execute(line);
    }
    const view = this.#view;
    const status = view.read(this.#runner);
    const planned = `${view.version} ${width} ${height}`;
    const plan = fresh || planned !== this.#planned ? this.#plan(width, height) : undefined;
    const menu = this.#menu();
    const offered = JSON.stringify(menu);
    const newMenu = fresh || offered !== this.#offered;
    this.#planned = planned;
    this.#offered = offered;

    const lights = this.#spots.map(({ led }) => led.color);
    return {
      plan,
      menu: newMenu ? menu : undefined,
      lights,
      lenses: lights.map((color) => lensColor(color)),
      marks: this.#spots.map(({ led }) => led.mark ?? ""),
      playing: playingText(status),
      meters: meterText(status, view.microamps),
      troubles: view.troubles().join(", "),
      remark: this.#spots[pointed] ? describe(this.#spots[pointed].led) : this.#remark,
      masterPercent: Math.round(status.master * 100),
      blackout: status.blackout,
      inputsHigh: menu.inputs.map((input) => status.inputs.some(({ name, high }) => name === input && high)),
    };
  }

  #menu(): Menu {
    const { looks, rig } = this.#runner.showState;
    const names = (things: readonly { name: string }[]): string[] => things.map(({ name }) => name);
    return {
      shows: names(looks.all("show")),
      scenes: names(looks.all("scene")),
      chips: names(rig.wiring.chips),
      inputs: [...rig.inputs.keys()],
    };
  }

  #plan(windowWidth: number, height: number): Plan {
    const x = MARGIN;
    const width = windowWidth - 2 * MARGIN;
    const pitch = width / LEDS_ACROSS;
    const lightsY = MARGIN / 2 + HEADING_HEIGHT;
    const lights = arrange(this.#view.lights, { x, y: lightsY, width, height: height * LIGHTS_SHARE }, pitch);
    const chipsY = lights.bottom + MARGIN + HEADING_HEIGHT;
    const chips = arrange(this.#view.chips, { x, y: chipsY, width, height: height - chipsY }, pitch);
    this.#spots = [...lights.spots, ...chips.spots];
    return {
      headings: [
        { text: "LIGHTS", x: x + 4, y: lightsY - HEADING_HEIGHT },
        { text: "CHIPS", x: x + 4, y: chipsY - HEADING_HEIGHT },
      ],
      labels: [...lights.labels, ...chips.labels],
      spots: this.#spots.map(({ led, ...place }) => ({ ...place, target: led.name })),
      height: chips.bottom + MARGIN / 2,
    };
  }
}

/** Such as "lamps.0    sign.0: 20 mA    sign.1: 2.1 mA    sign.2: 0 mA, open". */
function describe({ name, channels }: Led): string {
  const readings = channels.map(({ name, fullMicroamps, microamps, share, mark }) => {
    const reading = fullMicroamps ? currentText(microamps) : share > 0 ? "on" : "off";
    return `${name}: ${reading}${mark ? `, ${mark}` : ""}`;
  });
  return (name === channels[0].name ? readings : [name, ...readings]).join("    ");
}
