// XS is not Node: it has fewer built-ins, frozen modules and a smaller stack, and it has faults of its own.
import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { before, describe, test } from "node:test";
import { sections } from "../../../console/commands/table.js";
import { wiringOf } from "../../../tools/emulator/wiring.js";
import { buildImage, skipWithoutEmulator } from "../../support/firmware.js";
import { ledLines } from "../../support/led-lines.js";
import { tour, tourWiring } from "../../support/tour.js";
import { SideBySide } from "./side-by-side.js";

/** Lines whose replies, and whose light, do not depend on when they are typed. */
const TOPICS = {
  "reports and their JSON forms": `help
    help effect
    list
    list format=json
    get all format=json
    scan
    faults test
    faults format=json
    reg sign MODE2
    reg far 0x18
    thermal left ambient=40°C supply=5V forward=3V
    dump`,
  "curves, the master and the limit": `set stars 3%
    curve gamma 2,8
    master 40%
    master +10%
    curve linear
    limit 100mA
    set beacon 30% engine=chip`,
  "RGBW lights, and names of any script in either case": `light Ärger near.0-3 color=rgbw white=#ffe0c0
    set äRGER #ff8040
    light ЛАМПА far.0-2 color=grb
    set лампа orange
    light 灯 far.4
    set\u00a0灯 0,5 %
    dump`,
  "errors and their offers": `set лампо on
    set bar 50
    set lamps gren
    chip x pca9956b bus=wires address=0xC0 rext=1kΩ current=20mA
    effect left.0 breathe engine=chip
    remove dawn`,
  "names with odd cases, wide letters and emoji": `light ΟΔΟΣ near.0
    set οδος on
    light İz near.1
    set İZ on
    light 💡 near.2
    light 𐐀x near.3
    set 𐐨X on
    set 💡💡 on
    light constructor near.4
    set constructor on
    set __proto__ on
    toString
    list format=json
    dump`,
  "numbers at the edges of their formats": `master 0.05%
    set bar 1/3
    set stars 99.995%
    set bar 1e2%
    set bar -0%
    speed 0.001
    fps 1e9
    limit 0.0005A
    limit 99999999999999999999999A
    wait 0.0001ms
    reg sign 0x100
    get bar.0,stars.0
    dump`,
  "blocks, a transaction, and a save": `scene new
    set lamps red
    end
    show twice repeat=2 order=bounce
    step new hold=forever
    end
    play twice
    begin
    bus wires i2c
    group g nothing
    commit
    abort
    save
    forget
    dump`,
};

const [UP, DOWN, RIGHT, LEFT, HOME, END] = [..."ABCDHF"].map((letter) => `\x1b[${letter}`);
const DELETE = "\x1b[3~";
const ctrl = (letters) => [...letters].map((letter) => String.fromCharCode(letter.charCodeAt(0) & 0x1f));

/** The keys of docs/console.md, and the last rows that they leave on the screen, with a bar at the cursor. */
const KEYS = [
  ["echo", ["s", "et"], ["> set|"]],
  ["a reply, and the next prompt", ["fps 50\r"], ["> fps 50", "ok", "> |"]],
  ["moving", ["ac", LEFT, "b", HOME, RIGHT, END, ...ctrl("AFEB")], ["> ab|c"]],
  ["moving by words", ["a bb cc", "\x1b[1;5D", "\x1bb", "\x1bf", "\x1b[1;5C", "\x1bb"], ["> a bb |cc"]],
  ["deleting", ["abcde", "\x7f", "\b", HOME, DELETE, ...ctrl("D")], ["> |c"]],
  ["cutting and pasting", ["set sign ", ...ctrl("WAYKUY")], ["> sign |"]],
  ["drawing again", ["ab", LEFT, ...ctrl("L")], ["> a|b"]],
  ["history", ["fps 40\r", "fps 41\r", UP, UP, DOWN, ...ctrl("PNP")], ["> fps 40|"]],
  ["completion", ["pau", "\t", "ni", "\t"], ["> pause night |"]],
  ["a list of completions", ["play da", "\t"], ["dawn  day", "> play da|"]],
  ["wide letters, accents and emoji", ["灯e\u0301💡x", LEFT, "\b", "\b"], ["> 灯|x"]],
  ["Windows-1252", [Uint8Array.of(0x4b, 0xfc, 0x63, 0x68, 0x65, 0x80, 0x21)], ["> Küche€!|"]],
  ["a line that scrolls", ["0123456789".repeat(9), HOME, ...ctrl("K")], ["> |"]],
  ["Ctrl-C in a block", ["scene x\r", "set", ...ctrl("C")], ["> |"]],
  ["Ctrl-C in a wait", ["wait 60s\r", "clear\r", ...ctrl("C"), "fps 50\r"], ["> fps 50", "ok", "> |"]],
];

/** A verb's help and example, and then wrong uses of it and of each of its options. */
function linesFor({ verb, example, options }) {
  const json = options.includes("format") ? [`${example} format=json`] : [];
  const wrong = [`${verb} a b c d e=f`, ...options.map((option) => `${example} ${option}=?`)];
  // The test of the tour has `reboot`, which does nothing under Node.
  return [`help ${verb}`, ...wrong, ...(verb === "reboot" ? [] : [example]), ...json, "abort"].join("\n");
}

const root = new URL("../../../", import.meta.url);
const pages = readdirSync(new URL("docs", root), { recursive: true, encoding: "utf8" })
  .filter((path) => path.endsWith(".md"))
  .map((path) => `docs/${path}`);

function examplesOf(page) {
  const fences = readFileSync(new URL(page, root), "utf8").matchAll(/^ *```show\n(.*?)\n *```/gms);
  return [...fences].map(([, text]) => text);
}

describe(
  "the emulated Pico answers and lights as the firmware does under Node",
  { skip: skipWithoutEmulator() },
  () => {
    let tourImage, emptyImage;
    before(async () => {
      tourImage = await buildImage({ show: tour });
      emptyImage = await buildImage({ show: "" });
    });
    const startTour = () => new SideBySide(tourImage, tour, tourWiring);

    for (const [topic, lines] of Object.entries(TOPICS)) {
      test(topic, () => {
        const both = startTour();
        for (const line of lines.split("\n")) {
          both.type(line);
          both.assertSameLight(line);
        }
      });
    }

    for (const { title, commands } of sections) {
      test(`each verb under "${title}"`, () => {
        const both = startTour();
        for (const command of commands) {
          both.type(linesFor(command));
          both.assertSameLight(command.example);
        }
        both.type("dump");
      });
    }

    test("the short cut for set and flash, which a board reads in C", () => {
      const both = startTour();
      both.type("group both lamps,stars");
      for (const line of ledLines(120, 2)) {
        both.type(line);
        if (line.startsWith("flash")) both.type("wait 350ms");
        else both.type(`get ${line.split(" ")[1]}`);
      }
      both.assertSameLight("the last line");
    });

    test("reports of a lost chip and of faulty LEDs", () => {
      const both = startTour();
      both.tamper((board) => {
        board.chip("left").unplug();
        board.simulator.led("sign", 0, "open");
        board.simulator.led("right", 1, "short");
      }, 3000);
      both.type("faults test\nfaults format=json\nscan\nreg left MODE2\nget bar.0");
    });

    test("each key of the console", async () => {
      const both = startTour();
      for (const [name, keys, lastRows] of KEYS) {
        both.clearScreen();
        // A new screen needs the prompt again.
        const rows = await both.press(...ctrl("L"), ...keys);
        assert.deepEqual(rows.slice(-lastRows.length), lastRows, name);
      }
    });

    for (const page of ["README.md", ...pages]) {
      examplesOf(page).forEach((text, index) => {
        test(`example ${index + 1} of ${page}`, () => {
          // One that defines no bus is typed into the tour.
          const both = /^ *bus /m.test(text) ? new SideBySide(emptyImage, "", wiringOf(text)) : startTour();
          both.type(text);
          both.assertSameLight(page);
          // A dump leaves out a started show once that has ended, which is a matter of time.
          if (/^start /m.test(text)) both.type("wait 1s");
          both.type("dump");
        });
      });
    }
  },
);
