/** The firmware's side of the simulator's window: it runs the controls' lines, and says what to draw. */
import type { InputStatus } from "../../runner/inspect/status.js";
import type { Runner } from "../../runner/runner.js";
import { arrange, type PlacedLed } from "../shared/layout.js";
import type { Led } from "../shared/leds.js";
import { RigView } from "../shared/rig-view.js";
import { currentText, lensColor, meterText, playingText } from "../shared/style.js";
import type { VirtualBoard } from "../../hosts/virtual/board.js";
import type { WindowUpdate, ControlNames, WindowLayout, WindowRequest } from "./messages.js";

const MARGIN = 28;
const HEADING_HEIGHT = 26;
/** The lights may take this share of the height before they shrink. */
const LIGHTS_SHARE = 0.55;
/** LEDs grow until this many fill a line. */
const LEDS_ACROSS = 32;

export class WindowPresenter {
  readonly #runner: Runner;
  readonly #view: RigView;
  readonly #runLine: (line: string) => string | undefined;
  #placedLeds: readonly PlacedLed[] = [];
  /** These tell whether the layout and the menu have changed since they were last sent. */
  #sentLayoutKey = "";
  #sentMenuKey = "";
  #lastCommandText = "Click an LED to open it, again to short it, and again to mend it.";

  /** `runLine` runs a console line, and returns its error if it fails. */
  constructor(runner: Runner, board: VirtualBoard, runLine: (line: string) => string | undefined) {
    this.#runner = runner;
    this.#view = new RigView(board);
    this.#runLine = runLine;
  }

  answer({ width, height, isFirst, lines, hoveredIndex }: WindowRequest): WindowUpdate {
    for (const line of lines) {
      const error = this.#runLine(line);
      this.#lastCommandText = `> ${line}    ${error ? `error: ${error}` : "ok"}`;
    }
    const view = this.#view;
    const status = view.read(this.#runner);
    const layoutKey = `${view.version} ${width} ${height}`;
    const layout = isFirst || layoutKey !== this.#sentLayoutKey ? this.#layOut(width, height) : undefined;
    const menu = this.#menu();
    const menuKey = JSON.stringify(menu);
    const newMenu = isFirst || menuKey !== this.#sentMenuKey;
    this.#sentLayoutKey = layoutKey;
    this.#sentMenuKey = menuKey;

    const statusOf = (input: string): InputStatus | undefined =>
      status.inputs.find(({ name }) => name === input.toLowerCase());
    const lights = this.#placedLeds.map(({ led }) => led.color);
    return {
      layout,
      menu: newMenu ? menu : undefined,
      lights,
      lenses: lights.map((color) => lensColor(color)),
      marks: this.#placedLeds.map(({ led }) => led.mark ?? ""),
      playing: playingText(status),
      meters: meterText(status, view.microamps),
      faultSummaries: view.faultSummaries().join(", "),
      footer: this.#placedLeds[hoveredIndex]
        ? describe(this.#placedLeds[hoveredIndex].led)
        : this.#lastCommandText,
      masterPercent: Math.round(status.master * 100),
      blackout: status.blackout,
      inputsHigh: menu.inputs.map((input) => statusOf(input)?.high === true),
      knobPercents: menu.knobs.map((knob) => Math.round((statusOf(knob)?.level ?? 0) * 100)),
      localTime: this.#runner.time?.local ?? null,
    };
  }

  #menu(): ControlNames {
    const { looks, rig, spellings, timetable } = this.#runner.showState;
    const inputs = (analog: boolean): string[] =>
      [...rig.inputs.values()].flatMap((input) =>
        Boolean(input.analog) === analog ? spellings.of("input", input.name) : [],
      );
    return {
      shows: looks.all("show").map(({ name }) => spellings.of("look", name)),
      scenes: looks.all("scene").map(({ name }) => spellings.of("look", name)),
      chips: rig.wiring.chips.map(({ name }) => spellings.of("target", name)),
      inputs: inputs(false),
      knobs: inputs(true),
      usesTime: (timetable ?? rig.wiring.clockChip) !== undefined,
      hasClockChip: rig.wiring.clockChip !== undefined,
    };
  }

  #layOut(windowWidth: number, height: number): WindowLayout {
    const x = MARGIN;
    const width = windowWidth - 2 * MARGIN;
    const pitch = width / LEDS_ACROSS;
    const lightsY = MARGIN / 2 + HEADING_HEIGHT;
    const lights = arrange(this.#view.lights, { x, y: lightsY, width, height: height * LIGHTS_SHARE }, pitch);
    const chipsY = lights.bottom + MARGIN + HEADING_HEIGHT;
    const chips = arrange(this.#view.chips, { x, y: chipsY, width, height: height - chipsY }, pitch);
    this.#placedLeds = [...lights.placedLeds, ...chips.placedLeds];
    return {
      headings: [
        { text: "LIGHTS", x: x + 4, y: lightsY - HEADING_HEIGHT },
        { text: "CHIPS", x: x + 4, y: chipsY - HEADING_HEIGHT },
      ],
      labels: [...lights.labels, ...chips.labels],
      placedLeds: this.#placedLeds.map(({ led, ...place }) => ({ ...place, target: led.name })),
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
