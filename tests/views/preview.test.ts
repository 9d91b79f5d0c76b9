import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { createCanvas, loadImage } from "@napi-rs/canvas";
import omggif from "omggif";
import { assertNear } from "../support/show.js";
import { eventually, fileWith, glowbus, launch, newFolder, RIG } from "../cli/command.js";

/** One colour LED: red for `hold`, and then blue for three times as long. */
const redThenBlue = (hold: number, unit: string) => `${RIG}light 灯り sign.0-2 color=rgb
unused sign.3-23
scene заря\nset 灯り red\nend
scene night\nset 灯り blue\nend
show day repeat=forever\nstep заря hold=${hold}${unit}\nstep night hold=${3 * hold}${unit}\nend
play day
`;

async function preview(show: string, name: string, ...times: string[]) {
  const out = join(newFolder(), name);
  const { status, stderr } = await glowbus(["preview", show, "--out", out, "--for", ...times]);
  assert.equal(status, 0, stderr);
  return readFileSync(out);
}

function hueAt(rgba: Uint8Array | Uint8ClampedArray, at: number) {
  const [red, green, blue] = rgba.subarray(at, at + 3);
  if (green > 40) return undefined;
  return red > 230 && blue < 40 ? "red" : blue > 230 && red < 40 ? "blue" : undefined;
}

/** Each frame's hue, as another program decodes it. */
function playGif(bytes: Buffer) {
  const reader = new omggif.GifReader(bytes);
  const rgba = new Uint8Array(reader.width * reader.height * 4);
  return Array.from({ length: reader.numFrames() }, (_, frame) => {
    reader.decodeAndBlitFrameRGBA(frame, rgba);
    const hues = new Set<string | undefined>();
    for (let at = 0; at < rgba.length; at += 4) hues.add(hueAt(rgba, at));
    return { hue: [...hues].join(""), ms: reader.frameInfo(frame).delay * 10 };
  });
}

/** The hues along the first row of pixels that has any. */
async function huesAlong(picture: Buffer) {
  const image = await loadImage(picture);
  const context = createCanvas(image.width, image.height).getContext("2d");
  context.drawImage(image, 0, 0);
  for (let y = 0; y < image.height; y++) {
    const { data } = context.getImageData(0, y, image.width, 1);
    const hues = Array.from({ length: image.width }, (_, x) => hueAt(data, 4 * x)).filter(Boolean);
    if (hues.length > 0) return hues;
  }
  return [];
}

function assertRedThenBlue(hues: unknown[], redShare: number) {
  assertNear(hues.lastIndexOf("red") / hues.length, redShare, 0.01);
  assertNear(hues.indexOf("blue") / hues.length, redShare, 0.01);
}

test("a GIF plays the show in its own time, and leaves nothing of one colour in the next", async () => {
  const frames = playGif(await preview(fileWith(redThenBlue(500, "ms")), "my.GIF", "1.9s", "--from", "10ms"));
  const msOf = (wanted: string) => frames.reduce((sum, { hue, ms }) => sum + (hue === wanted ? ms : 0), 0);
  assertNear(msOf("red"), 500, 50);
  assertNear(msOf("blue"), 1400, 50);
});

test("a PNG of four hours has each step in its place", async () => {
  assertRedThenBlue(
    await huesAlong(await preview(fileWith(redThenBlue(60, "min")), "my.png", "240min")),
    1 / 4,
  );
});

test("a script's waits keep their length in a long picture", async () => {
  const script = `${redThenBlue(1, "s")}play заря\n${"wait 10ms\n".repeat(2000)}play night\n`;
  assertRedThenBlue(await huesAlong(await preview(fileWith(script), "my.png", "200s")), 1 / 10);
});

test("an SVG keeps names as text, marks the steps, and lets no file name become markup", async () => {
  const svg = String(await preview(fileWith(redThenBlue(1, "s"), "<b>&.show"), "my.svg", "4s"));
  const xOf = (text: string) => Number(new RegExp(`<text x="([\\d.]+)"[^>]*>${text}<`).exec(svg)![1]);
  const [, width, rows] = /<image [^>]*width="(\d+)"[^>]*base64,([^"]+)/.exec(svg)!;
  assertNear(xOf("night") - xOf("заря"), Number(width) / 4, 2);
  assert.match(svg, />灯り</);
  assert.match(svg, />&#60;b&#62;&#38;\.show</);
  assertRedThenBlue(await huesAlong(Buffer.from(rows, "base64")), 1 / 4);
});

test("an error names its cause, and leaves an older picture alone", async () => {
  const folder = newFolder();
  const out = join(folder, "old.png");
  writeFileSync(out, "old");
  const good = fileWith(redThenBlue(1, "s"));
  for (const [show, time, picture, message] of [
    [fileWith("chop a"), "1s", out, /:1: .*chop/],
    [fileWith("bus wires i2c"), "1s", out, /no LEDs/],
    [good, "0s", out, /--for/],
    [good, "1s", join(folder, "my.jpg"), /\.gif/],
    [good, "1s", join(folder, "missing", "my.gif"), /cannot write .*no such file/],
  ] as const) {
    const { status, stderr } = await glowbus(["preview", show, "--for", time, "--out", picture]);
    assert.equal(status, 1);
    assert.match(stderr, message);
  }
  assert.deepEqual([readdirSync(folder), readFileSync(out, "utf8")], [["old.png"], "old"]);
});

test("Ctrl-C ends long work, and leaves an older picture alone", async (context) => {
  const folder = newFolder();
  const out = join(folder, "old.gif");
  writeFileSync(out, "old");
  const run = launch(context, ["preview", fileWith(redThenBlue(1, "s")), "--for", "600min", "--out", out]);
  await eventually(() => readdirSync(folder).length > 1);
  assert.equal(await run.stop("SIGINT"), 1);
  assert.deepEqual([readdirSync(folder), readFileSync(out, "utf8")], [["old.gif"], "old"]);
});
