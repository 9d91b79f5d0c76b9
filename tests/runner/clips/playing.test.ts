import assert from "node:assert/strict";
import { test } from "node:test";
import { framesOf, fseq, gif, png, chunk, pngData } from "../../cli/clips/files.js";
import { assertNear, startShow } from "../../support/show.js";
import { startWithFiles } from "./support.js";

const RIG = "bus wires i2c\nchip a pca9956b bus=wires address=0x15 rext=1k current=20mA\n";
const LINEAR = `${RIG}curve linear\n`;
const STEP = 1 / 255;

/** Ten frames of 100 ms. Channel c of frame f is at 20 f + 10 c + 10. */
const ramp = fseq(
  framesOf(10, 6, (frame, channel) => 20 * frame + 10 * channel + 10),
  { stepMs: 100 },
);
const files = {
  "Ramp.fseq": ramp,
  // Red and green above, blue and black below.
  "quarters.gif": gif(2, 2, [{ pixels: [1, 2, 3, 0] }]),
  "grey.png": png(1, 1, [chunk("IDAT", pngData([[128, 128, 128, 255]]))]),
};

function assertValues(show, expected, first = 0) {
  expected.forEach((value, i) =>
    assertNear(show.share(`a.${first + i}`), value / 255, STEP, `a.${first + i}`),
  );
}

test("a sequence's values are shares of the current, frame by frame, and its last frame stays", () => {
  const show = startWithFiles(
    `${RIG}light lamps a.0-5 color=rgb\nclip ramp file=Ramp.fseq\nplay ramp`,
    files,
  );
  for (const frame of [0, 1, 4, 9]) {
    show.until(100 * frame + 50);
    assertValues(
      show,
      [10, 20, 30, 40, 50, 60].map((value) => value + 20 * frame),
    );
  }
  show.until(5000);
  assertValues(show, [190, 200, 210, 220, 230, 240, 0]);
  assert.deepEqual(show.events(), []);
});

test("first=, channels=, from= and for= take a part, and what it does not reach shows what is below", () => {
  const show = startWithFiles(`${LINEAR}scene base\nset a 100%\nend\nplay base`, files);
  show.type(
    "clip part file=Ramp.fseq first=3 channels=2 from=250ms for=300ms\nplay part on=a.8-11 layer=1 repeat=forever",
  );
  for (const frame of [2, 3, 4, 5, 2, 3]) {
    show.advance(frame === 2 ? 20 : frame === 3 ? 70 : frame === 4 ? 100 : 90);
    assertValues(show, [255, 20 * frame + 30, 20 * frame + 40, 255], 7);
    if (frame === 5) show.advance(20);
  }
});

test("an RGB light takes red, green and blue whatever its wiring, and curve=show takes values as levels", () => {
  const show = startWithFiles(
    `${RIG}curve gamma 2\nlight lamp a.0-2 color=grb\nclip ramp file=Ramp.fseq from=900ms`,
    files,
  );
  show.type(
    "play ramp on=lamp\nclip levels file=Ramp.fseq from=900ms curve=show\nstart levels on=a.8 for=1s",
  );
  show.advance(50);
  assertValues(show, [200, 190, 210]);
  assertValues(show, [255 * (190 / 255) ** 2], 8);
});

test("copies of one clip play at their own times and speeds, and a started one leaves at its end", () => {
  const show = startWithFiles(`${LINEAR}clip ramp file=Ramp.fseq channels=1`, files);
  show.type("start ramp on=a.0");
  show.advance(300);
  show.type("start ramp on=a.1 speed=0.5");
  show.advance(450);
  assertValues(show, [150, 50]);
  show.advance(300);
  assertValues(show, [0, 70]);
  assert.deepEqual(show.events(), ["done ramp on a.0"]);
});

test("as a step it lasts its length, fades like a scene, and follows master", () => {
  const steps =
    "scene full\nset a.0 100%\nend\nshow both\nstep ramp\nstep full fade=1s hold=1s\nend\nplay both";
  const show = startWithFiles(`${LINEAR}clip ramp file=Ramp.fseq\n${steps}`, files);
  show.until(550);
  assertValues(show, [110]);
  show.until(1505);
  assertNear(show.share("a.0"), (190 + 255) / 2 / 255, 0.01);
  assertNear(show.share("a.1"), 100 / 255, 0.01);
  show.type("play ramp\npause\nmaster 50%");
  show.advance(900);
  assertValues(show, [15], 2);
});

test("level= dims a clip as master does, and leaves alone what the clip does not reach", () => {
  const show = startWithFiles(`${RIG}curve gamma 2\nclip ramp file=Ramp.fseq from=900ms channels=2`, files);
  show.type("scene base\nset a 100%\nend\nplay base\nplay ramp layer=1 level=50%");
  show.advance(50);
  assertValues(show, [190 / 4, 200 / 4, 255]);
});

test("a picture lies on a grid by position, however that is wired and whatever its size", () => {
  const show = startWithFiles(`${LINEAR}clip quarters file=quarters.gif`, files);
  const [red, green, blue, black] = [
    [255, 0, 0],
    [0, 255, 0],
    [0, 0, 255],
    [0, 0, 0],
  ];
  const cases = [
    ["a.0-11 color=rgb grid=2x2", [red, green, blue, black]],
    ["a.0-11 color=rgb grid=2x2 serpentine=on", [red, green, black, blue]],
    ["a.0-11 color=rgb grid=2x2 wiring=columns first=bottom-right", [black, green, blue, red]],
    ["a.0-23 color=rgb grid=4x2", [red, red, green, green, blue, blue, black, black]],
    [
      "a.0-8 color=rgb grid=3x1",
      [
        [128, 0, 128],
        [64, 64, 64],
        [0, 128, 0],
      ],
    ],
    [
      "a.0-5 color=rgb",
      [
        [128, 0, 128],
        [0, 128, 0],
      ],
    ],
    ["a.0-3 grid=2x2", [255, 255, 255, 0]],
  ];
  for (const [light, leds] of cases) {
    show.type(`light m ${light}\nplay quarters on=m`);
    show.advance(50);
    assertValues(show, leds.flat());
    show.type("stop\nremove m");
  }
});

test("a picture on all covers just the LEDs that have positions, and goes through the curve", () => {
  const show = startWithFiles(
    `${RIG}curve gamma 2\nlight m a.4-7 grid=2x2\nclip grey file=grey.png\nplay grey`,
    files,
  );
  show.advance(50);
  assertValues(show, [0, 64, 64, 64, 64, 0], 3);
});

test("a missing clip is dark, with an event", () => {
  const show = startShow(`${LINEAR}scene base\nset a on\nend\nplay base`);
  show.type("clip lost file=Lost.fseq");
  assert.deepEqual(show.events(), ["clip lost is missing: there is no Lost.fseq"]);
  show.type("play lost on=a.0-1 layer=1 repeat=forever");
  show.advance(3000);
  assertValues(show, [0, 0, 255]);
  assert.deepEqual(show.events(), ["clip lost plays dark, as Lost.fseq is missing"]);
  assert.ok(show.type("list").includes("clip lost: Lost.fseq is missing"));
});

test("dump gives a clip's line back, with its path as it was typed", () => {
  const lines = [
    'clip Intro file="My Show; #1 – Größe.fseq" first=3 channels=2 from=250ms for=2s curve=show',
    `clip quoted file='a "b".png'`,
    "clip stored file=0a1b2c3d.clip",
  ];
  const dump = startShow(`${RIG}${lines.join("\n")}\nshow all3\nstep intro\nend\nplay intro on=a.0-1`).type(
    "dump",
  );
  assert.deepEqual(dump.slice(2, 5), lines);
  assert.deepEqual(startShow(dump.join("\n")).type("dump"), dump);
});

test("list describes a clip, and remove takes one that nothing uses", () => {
  const show = startWithFiles(
    `${RIG}clip ramp file=Ramp.fseq\nclip q file=quarters.gif\nshow s\nstep q\nend`,
    files,
  );
  assert.match(
    show.type("list").join("\n"),
    /^clip ramp: 6 channels, 1s, \d+ bytes\nclip q: 2x2 pixels, 1s, \d+ bytes$/m,
  );
  assert.deepEqual(
    show.json("list").clips.map(({ name, lengthMs, width }) => [name, lengthMs, width]),
    [
      ["ramp", 1000, undefined],
      ["q", 1000, 2],
    ],
  );
  assert.match(show.error("remove q"), /clip q is in use by show s/);
  show.type("remove clip ramp");
  assert.match(show.error("play ramp"), /^unknown /);
});

test("a line that makes no sense is refused, and changes nothing", () => {
  const show = startWithFiles(`${RIG}scene taken\nend`, files);
  const before = show.type("dump");
  const refusals = {
    "clip x": /needs file=/,
    "clip x file=My Song.fseq": /put a path with spaces in quotes/,
    "clip x file=Ramp.fseq first=0": /first must be a whole number from 1/,
    "clip x file=Ramp.fseq channels=3073": /too many channels in a clip: the limit is 3072/,
    "clip x file=Ramp.fseq for=0s": /for must be from 1ms to 4h/,
    "clip x file=Ramp.fseq curve=cie": /the choices are linear, show/,
    "clip x file=0a1b2c3d.clip from=1s": /cut already/,
    "clip taken file=Ramp.fseq": /taken/,
    [`clip x file=${"x".repeat(513)}`]: /characters in a path/,
  };
  for (const [line, message] of Object.entries(refusals)) assert.match(show.error(line), message);
  assert.deepEqual(show.type("dump"), before);
});
