/** The commands that describe the rig. */
import { type Bus, GRID_CORNERS, GRID_WIRINGS, type PartName, partNames } from "../../runner/index.js";
import { type Command, command } from "../language/command.js";
import { MOST_POSITIONS_IN_A_LINE, parsePosition } from "./position-syntax.js";
import {
  parseAddress,
  parseCurrent,
  parseFrequency,
  parseKelvin,
  parseLevel,
  parsePin,
  parseResistance,
  parseSwitch,
  parseTime,
  parseWhole,
} from "../values.js";

export const rigCommands: readonly Command[] = Object.freeze([
  command({
    usage: [
      "bus NAME i2c [hz=400kHz] [data=PIN clock=PIN]",
      "bus NAME spi [hz=10MHz] [clock=PIN out=PIN in=PIN|none select=PIN]",
    ],
    summary: "Names a bus. Pins default to the board's.",
    example: "bus wires i2c hz=400kHz",
    words: [2, 2],
    completions: [undefined, ["i2c", "spi"]],
    define: (args, controls) =>
      controls.addBus(args.words[0], args.words[1].replace("²", "2") as Bus["kind"], {
        hz: args.option("hz", parseFrequency),
        data: args.option("data", parsePin),
        clock: args.option("clock", parsePin),
        out: args.option("out", parsePin),
        in: args.option("in", (word) => (word === "none" ? word : parsePin(word))),
        select: args.option("select", parsePin),
      }),
  }),
  command({
    usage: [
      "chip NAME PART bus=BUS address=A|position=N rext=R current=I [dimming=deep|pwm] [oe=PIN reset=PIN] [onfault=report|off]",
    ],
    summary: "Adds a chip. current is one channel's at 100%.",
    example: "chip sign pca9956b bus=wires address=0x15 rext=1k current=20mA",
    words: [2, 2],
    completions: [undefined, partNames],
    define: (args, controls) =>
      controls.addChip(args.words[0], args.words[1] as PartName, {
        bus: args.text("bus") as string,
        address: args.option("address", parseAddress),
        position: args.option("position", parseWhole),
        rextOhms: args.option("rext", parseResistance),
        currentMicroamps: args.option("current", parseCurrent),
        dimming: args.choice("dimming", ["deep", "pwm"]),
        oe: args.option("oe", parsePin),
        reset: args.option("reset", parsePin),
        onFault: args.choice("onfault", ["report", "off"]),
      }),
  }),
  command({
    usage: [
      "light NAME CHANNELS [color=rgb|grb|rgbw] [white=COLOUR]",
      "light NAME CHANNELS color=cw|wc [warm=2700K] [cold=6500K]",
      "light NAME CHANNELS ... grid=WxH [wiring=rows|columns] [serpentine=on] [first=top-left|top-right|bottom-left|bottom-right]",
      "light NAME CHANNELS ... ring=on",
    ],
    summary:
      "Names a run of LEDs. color is their wiring order, any order; white is their white balance. cw is cold and warm white.",
    example: "light lamps sign.0-23 color=rgb",
    words: [2, 2],
    completions: [undefined, "target"],
    define: (args, controls) =>
      controls.addLight(args.words[0], args.words[1], {
        color: args.text("color"),
        white: args.text("white"),
        warmKelvin: args.option("warm", parseKelvin),
        coldKelvin: args.option("cold", parseKelvin),
        grid: args.text("grid"),
        wiring: args.choice("wiring", GRID_WIRINGS),
        serpentine: args.option("serpentine", parseSwitch),
        first: args.choice("first", GRID_CORNERS),
        ring: args.option("ring", parseSwitch),
      }),
  }),
  command({
    usage: ["place LIGHT X,Y..."],
    summary:
      "Gives a light's LEDs their positions, in any unit: x runs right, y down. A further line goes on from the last.",
    example: "place lamps 0,0 10,0 5,8.5",
    words: [2, 1 + MOST_POSITIONS_IN_A_LINE],
    completions: ["target"],
    define: ({ words }, controls) => controls.place(words[0], words.slice(1).map(parsePosition)),
  }),
  command({
    usage: ["group NAME TARGETS"],
    summary: "Names a list of targets.",
    example: "group front lamps,bar",
    words: [2, 2],
    completions: [undefined, "target"],
    define: (args, controls) => controls.addGroup(args.words[0], args.words[1]),
  }),
  command({
    usage: ["unused CHANNELS"],
    summary: "Marks channels with no LED. They stay off and report no faults.",
    example: "unused panel.12-15",
    words: [1, 1],
    completions: ["target"],
    define: (args, controls) => controls.markUnused(args.words[0]),
  }),
  command({
    usage: [
      "input NAME CHIP.N|pin=PIN [pull=up|down|none] [debounce=20ms] [active=low|high] [long=600ms] [gap=300ms]",
      "input NAME pin=PIN analog=on [smooth=200ms] [band=3%]",
    ],
    summary:
      "Names a button or switch on a pin of a chip or of the board, or a knob or sensor on an analog pin.",
    example: "input button panel.9",
    words: [1, 2],
    completions: [undefined, "chip"],
    define: (args, controls) =>
      controls.addInput(args.words[0], {
        channel: args.words[1],
        pin: args.option("pin", parsePin),
        pull: args.choice("pull", ["up", "down", "none"]),
        debounceMs: args.option("debounce", parseTime),
        active: args.choice("active", ["low", "high"]),
        longMs: args.option("long", parseTime),
        gapMs: args.option("gap", parseTime),
        analog: args.option("analog", parseSwitch),
        smoothMs: args.option("smooth", parseTime),
        band: args.option("band", parseLevel),
      }),
  }),
]);
