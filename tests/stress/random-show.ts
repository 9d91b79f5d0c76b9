// Seeded definitions that fill a board, and commands that use what was defined.
import { repeated } from "./board.js";

/** Marsaglia's xorshift32. */
function seededRandom(seed: number) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return (below: number) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 1) % below;
  };
}

export const BUTTON_PINS = [14, 15];
export const KNOB_PIN = 26;

export function randomShow(seed: number) {
  const below = seededRandom(seed);
  const pick = (choices) => choices[below(choices.length)];
  const maybe = (text: string) => (below(2) ? ` ${text}` : "");
  const [onWires, onChain] = [
    [2, 1],
    [16, 16],
    [6, 4],
    [40, 2],
  ][seed % 4];
  const chipLine = (name, rest) =>
    `chip ${name} ${rest} rext=1k current=20mA${maybe("dimming=pwm")}${maybe("onfault=off")}`;
  /** Its last chip is defined only once the board is nearly full, so that targets grow. */
  const rig = [
    "bus wires i2c hz=1MHz\nbus chain spi",
    repeated(onChain, (i) => chipLine(`b${i}`, `pca9745b bus=chain position=${i}`)),
    repeated(onWires + 1, (i) => chipLine(`a${i}`, `pca9956b bus=wires address=${0x10 + i}`)),
  ]
    .join("\n")
    .split("\n");
  const lateChip = rig.pop()!;
  const chips = rig.slice(2).map((line) => line.split(" ")[1]);
  const names = { light: [] as string[], group: [] as string[], scene: [] as string[], show: [] as string[] };
  let count = 0;

  const part = () =>
    pick([
      pick(chips),
      `${pick(chips)}.${below(16)}`,
      `${pick(chips)}.${below(16)}-${below(16)}`,
      pick([...names.light, ...names.group, "all"]),
    ]);
  const list = (length: number) => Array.from({ length }, () => `${pick(chips)}.${below(16)}`).join(",");
  const target = () =>
    pick([part(), part(), "all", `all,${pick(chips)}`, list(2 + below(5)), below(8) ? part() : list(130)]);
  const level = () => `${below(101)}%`;
  const time = () => pick(["1ms", "10ms", "300ms", "2s", "1min"]);
  const look = () => pick([...names.scene, ...names.show, "first"]);
  const use = () =>
    `${maybe(`on=${below(8) ? part() : list(40)}`)}${below(4) ? "" : ` level=${level()} speed=3`}`;
  const cue = () =>
    pick([
      pick([`set @.${below(30)}-${below(30)} ${level()}`, `effect @ wave period=${time()}`]),
      `set ${target()} ${level()}`,
      `set ${target()} ${level()}`,
      `effect ${target()} ${pick(["wave", "chase", "twinkle", "flicker", "rainbow"])} period=${time()}`,
      pick([`set ${target()} ocean`, `effect ${target()} ${pick(["fire", "noise", "comet"])}`]) +
        maybe(`along=${pick(["x", "radius", "angle", "member"])}`),
      below(4) ? `set all red` : `effect ${part()} ${pick(["blink", "breathe"])} period=2s engine=chip`,
    ]);
  const playing = () =>
    pick([
      () => `${cue()}${maybe(`fade=${time()}`)}${maybe(`for=${time()}`)}`,
      () => `${cue()} fade=1min`,
      () => `play ${look()} layer=${below(8)} fade=${time()}`,
      () => `play ${look()} layer=${below(8)} fade=1min`,
      () => `start ${look()}${use()} layer=${below(8)}${maybe(`fade=${time()}`)}${maybe(`for=${time()}`)}`,
      () => Array.from({ length: 12 }, () => `start ${look()} on=${part()} fade=2s`).join("; "),
      () =>
        pick([
          `flash ${target()} ${level()} rise=${time()} fade=${time()}`,
          `flash ${part()}; next; release ${part()} fade=1min`,
          `release fade=${time()}`,
          `blackout off fade=${time()}`,
          `stop layer=${below(8)} fade=1min`,
        ]),
      () =>
        pick([
          `stop fade=${time()}`,
          `stop ${look()} at=cycle`,
          "next",
          "next",
          "pause",
          "resume",
          "release",
          `release ${target()}`,
        ]),
      () =>
        pick([
          `speed ${pick([0.5, 1, 100])}`,
          `master ${level()} fade=${time()}`,
          "master +10%",
          "master -10% min=20%",
          "master 10% 100%",
          "blackout off",
          "curve gamma 2.2",
          `limit ${1 + below(3000)}mA`,
          `stream ${target()}`,
          `fps ${pick([30, 100, 1000])}`,
        ]),
    ])();

  const ruleHead = () =>
    pick([
      `when i${below(2)} ${pick(["falls", "rises", "high"])}`,
      `when i${below(2)} ${pick(["pressed", "released", "clicked", "double", "held", "holding every=10ms"])}`,
      `when knob ${pick(["above", "below"])} ${level()}`,
      `at ${pick([`${below(24)}:00`, "sunrise", "sunset-30min"])}${maybe("days=sat-sun")}`,
    ]);

  const makers = {
    light: (name) => [
      `light ${name} ${pick([`${pick(chips)}.0-11 color=grb${maybe("white=#ffe0c0")}${maybe(pick(["grid=2x2", "ring=on"]))}`, part()])}`,
    ],
    group: (name) => [`group ${name} ${target()}`],
    scene: (name) => [`scene ${name}`, ...Array.from({ length: pick([0, 1, 2, 3, 12]) }, cue), "end"],
    show: (name) => [
      `show ${name}${maybe("repeat=forever")}${maybe("order=shuffle")}${maybe(`then=${look()}`)}`,
      ...Array.from(
        { length: pick([1, 3, 40]) },
        () =>
          `step ${below(6) ? pick([...names.scene, "first"]) : `${look()}${use()}`} fade=${time()}${maybe(`hold=${time()}`)}`,
      ),
      "end",
    ],
    rule: () => [`${ruleHead()} ${playing()}`],
  };
  // Each seed favours its own kinds, so that some fill the objects' memory and some the buffers'.
  const kinds = [...Object.keys(makers), ...Array(6).fill(pick(Object.keys(makers))), "scene", "scene"];

  return {
    below,
    pick,
    chips,
    lateChip,
    start: [
      ...rig,
      ...BUTTON_PINS.map((pin, i) => `input i${i} pin=${pin} debounce=${20 * i}ms`),
      `input knob pin=${KNOB_PIN} analog=on\nfollow knob from=50%`,
      "zone +01:00 summer=eu\nlocation 52.52 13.40\nremember on",
      "scene first",
      "set all 5%",
      "end",
    ].join("\n"),
    wiring: [...rig, lateChip].join("\n"),
    /** Call `accepted` if the board has taken every line. */
    definition() {
      const kind = pick(kinds);
      const name = `${pick(["", "A_Long_Name_With_Capitals_"])}${kind}${count++}`;
      return { lines: makers[kind](name) as string[], accepted: () => names[kind]?.push(name) };
    },
    playing,
    /** One of each kind of report and of the other commands, some as long or as wrong as they can be. */
    others: () => [
      ...["status", "list", "faults", `get ${part()}`].flatMap((line) => [line, `${line} format=json`]),
      ...[
        "dump",
        "scan",
        "faults test",
        "help",
        "help effect",
        "version",
        `thermal a0`,
        "reg a0 mode2",
        "wait 20ms",
        "time 2027-03-28T01:59:58",
        "identify hold=10ms",
        `time 2027-06-${10 + below(20)}T${below(24)}:00`,
        "save",
      ],
      ...[
        `unused ${pick(chips)}.3`,
        "remove unused all",
        `remove ${look()}`,
        `remove chip ${pick(chips)}`,
        "remove nothing",
        "begin",
        "abort",
      ],
      ...[
        `light whole all`,
        `set ${"a0.0,".repeat(200)}a0.1 on`,
        "x ".repeat(500),
        `play ${"s".repeat(40)}`,
        "é".repeat(1000),
        `set a0 on${" ".repeat(1000)}`,
      ],
    ],
  };
}
