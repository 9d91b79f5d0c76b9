// `glowbus build mcsim --run`, from another folder, under Xvfb.
import assert from "node:assert/strict";
import { test } from "node:test";
import { skipWithoutTools } from "../../support/firmware.js";
import { uploadLines } from "../../../cli/clips/transfer.js";
import { gif } from "../../cli/clips/files.js";
import { storedCopyOf } from "../../runner/clips/support.js";
import { eventually, fileWith, Launched, newFolder, RIG } from "../../cli/command.js";
import { type ColorTest, openDisplay, skipWithoutDisplay } from "./display.js";

/** A picture of one pixel, by its place in the palette of `gif`. */
const pixel = (index) => gif(1, 1, [{ pixels: [index] }]);

const SHOW = `${RIG}light lamp sign.0-2 color=rgb
input button pin=15
input knob pin=26 analog=on
rtc ds3231 bus=wires
scene sea\nset lamp blue\nend
scene wood\nset lamp #00ff00\nend
show forest\nstep wood hold=forever\nend
clip sky file="${fileWith(pixel(3), "sky.gif")}"
when button falls set lamp #ffff00
play sea
`;

/** Where the controls are for this show. */
const CONTROLS = {
  playShow: [288, 102],
  masterMiddle: [167, 228],
  input: [108, 324],
  knobMiddle: [167, 354],
  hourMiddle: [167, 420],
  unplugClock: [125, 450],
  unplug: [44, 546],
};
/** A lens has several hundred such pixels, and a chip's dot has fewer. */
const LENS_PIXELS = 400;
const BUILD_LIMIT_MS = 900_000;

const blue: ColorTest = (r, g, b) => r < 70 && g < 70 && b > 220;
const green: ColorTest = (r, g, b) => r < 70 && g > 220 && b < 70;
const yellow: ColorTest = (r, g, b) => r > 220 && g > 220 && b < 70;
const faultPink: ColorTest = (r, g, b) => r > 240 && g > 60 && g < 95 && b > 90 && b < 125;

const skip = skipWithoutTools("mcsim") || skipWithoutDisplay();

test("mcsim plays a show, with its controls and its console", { skip }, async (context) => {
  const display = await openDisplay();
  const env = { DISPLAY: display.name, WAYLAND_DISPLAY: undefined };
  const run = new Launched(["build", "mcsim", fileWith(SHOW), "--run"], { cwd: newFolder(), env });
  // The command ends its mcsim.
  context.after(() => run.stop().finally(display.close));
  const story = () => run.stdout + run.stderr;
  await eventually(() => /Playing in mcsim|error/.test(run.stderr), story, BUILD_LIMIT_MS);
  assert.doesNotMatch(run.stderr, /error/);

  const sees = (matches: ColorTest, least = LENS_PIXELS) =>
    eventually(() => display.find(matches).length > least, story);
  async function ask(line: string) {
    const from = run.stdout.length;
    run.child.stdin.write(`${line}\n`);
    await eventually(() => /^(ok|error: .*)$/m.test(run.stdout.slice(from)), story);
    return run.stdout.slice(from);
  }

  await context.test("the lamp has the scene's colour, and the console answers", async () => {
    await sees(blue);
    assert.deepEqual(display.find(green), []);
    assert.match(await ask("status"), /layer 0: sea/);
  });

  await context.test("a click on Play starts the show", async () => {
    display.click(CONTROLS.playShow);
    await sees(green);
    assert.match(await ask("status"), /layer 0: forest/);
  });

  await context.test("what is saved plays after a reboot", async () => {
    assert.match(await ask("save"), /^ok$/m);
    await ask("play sea");
    await sees(blue);
    await ask("reboot");
    await sees(green);
  });

  await context.test("a clip that is built in plays, and one that is stored outlives a reboot", async () => {
    await ask("play sky");
    await sees(blue);
    const grass = storedCopyOf(pixel(2));
    for (const line of [
      ...uploadLines(grass),
      `clip grass file=${grass.name}`,
      "play grass",
      "save",
      "play sky",
    ])
      assert.match(await ask(line), /^ok$/m);
    await sees(blue);
    await ask("reboot");
    await sees(green);
  });

  await context.test("an input's switch fires its rule", async () => {
    display.click(CONTROLS.input);
    await run.says(/event: input button low/);
    await sees(yellow);
  });

  await context.test(
    "the sliders of a knob and of the hour, and the clock chip's buttons, reach the firmware",
    async () => {
      display.click(CONTROLS.knobMiddle);
      await eventually(async () => /input knob: (4\d|5\d)/.test(await ask("status")), story);
      display.click(CONTROLS.hourMiddle);
      await eventually(async () => /T1[0-3]:00:\d\d \w+$/m.test(await ask("time")), story);
      display.click(CONTROLS.unplugClock);
      await eventually(
        async () => /does not answer/.test((await ask("time 2027-01-01T12:00")) + (await ask("time"))),
        story,
      );
    },
  );

  await context.test("a click on an LED breaks it, and the driver finds that out", async () => {
    assert.ok(display.find(faultPink).length < 50);
    display.click(display.find(yellow)[LENS_PIXELS]);
    await run.says(/event: LED sign\.0 .*open/);
    await sees(faultPink, 200);
  });

  await context.test("the master's slider and a chip's buttons reach the firmware", async () => {
    display.click(CONTROLS.masterMiddle);
    await eventually(async () => /master (4\d|5\d)%/.test(await ask("status")), story);
    display.click(CONTROLS.unplug);
    await run.says(/event: chip sign is lost/);
  });

  assert.equal(await run.stop(), 0);
});
