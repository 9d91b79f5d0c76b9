import assert from "node:assert/strict";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { MemoryFlash } from "../../../hosts/virtual/clip-flash.js";
import { eventually, fileWith, glowbus, newFolder, RIG } from "../command.js";
import { standIn } from "../stand-in.js";
import { chunk, framesOf, fseq, png, pngData, randomFrom } from "./files.js";

/** A show file, with other files beside it. */
function showWithFiles(show, files) {
  const path = fileWith(RIG + show);
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(dirname(path), name)), { recursive: true });
    writeFileSync(join(dirname(path), name), bytes);
  }
  return path;
}

/** About 34 bytes a frame. Channel 0 has `value` all the time. */
function noise(frameCount, value) {
  const random = randomFrom(value);
  return fseq(framesOf(frameCount, 30, (_, at) => (at === 0 ? value : random(256))));
}

const white = png(16, 16, [chunk("IDAT", pngData(new Array(16).fill(new Array(64).fill(255))))]);

test("check gives each clip's size for what it plays on, and the boards that have room", async () => {
  const path = showWithFiles(
    `light small sign.0-3 grid=2x2\nlight large sign.4-23 grid=5x4
clip Intro file="Art Work\\Intro\u0301 #1.FSEQ"\nclip logo file=logo.png\nclip idle file=logo.png
show s\nstep logo\nend\nplay s on=small`,
    { "Art Work/Intr\u00f3 #1.FSEQ": noise(8000, 1), "logo.png": white },
  );
  const { status, stdout } = await glowbus(["check", path]);
  const lines = stdout.replaceAll(path, "").split("\n");
  assert.equal(status, 0);
  assert.match(lines[0], /^:5: clip Intro: 24 channels, 200s, 27\d{4} bytes$/);
  assert.match(lines[1], /^:6: clip logo: 2x2 pixels, 1s, /);
  assert.match(lines[2], /^:7: clip idle: 5x4 pixels/);
  assert.match(lines[3], /; clips take 27\d KB of flash; fits esp32/);
  const { stderr } = await glowbus(["check", "--board", "pico", path]);
  assert.match(stderr, /:5: the clips take 27\d KB, and the Pico has 256 KB for them/);
});

test("a file that cannot be used is an error of its line, among the others", async () => {
  const path = showWithFiles(
    "clip a file=gone.fseq\nset nothing on\nclip b file=cut.fseq\nclip c file=.\nplay a",
    {
      "cut.fseq": noise(2, 1).subarray(0, 50),
    },
  );
  const { status, stderr } = await glowbus(["check", path]);
  assert.equal(status, 1);
  assert.match(
    stderr.replaceAll(path, ""),
    /^:3: gone.fseq: no such file or directory\n:4: unknown .*\n:5: cut.fseq is cut short: .*\n:6: \. is not a file\n$/,
  );
});

test("run, trace and preview play a clip, and run reads one that is typed", async () => {
  const path = showWithFiles("clip c file=c.fseq\nplay c", {
    "c.fseq": noise(40, 0x5a),
    "d.fseq": noise(40, 255),
  });
  // PWM0 is register 0Ah, and bit 7 asks for auto-increment.
  assert.match((await glowbus(["trace", path, "--for", "100ms"])).stdout, /wires 15 \w+ 8a 5a /);
  const { stdout } = await glowbus(["run", path], "clip d file=d.fseq\nplay d\nwait 30ms\nget sign.0\n");
  assert.match(stdout, /^sign\.0 100% /m);
  const picture = join(newFolder(), "timeline.svg");
  const preview = await glowbus(["preview", path, "--for", "1s", "--out", picture]);
  assert.deepEqual([preview.status, preview.stderr], [0, ""]);
});

/** A board with five sectors for clips. */
async function smallBoard(t) {
  const board = await standIn(t, RIG);
  const { host } = board.simulation.firmware;
  const flash = new MemoryFlash(5 * 4096);
  host.openClipFlash = () => flash;
  // A real board has no files to read.
  host.clipFromFile = undefined;
  const call = (...values) => glowbus([...values, "--port", board.path]);
  const shows = (value) =>
    eventually(() => Math.abs((host.board.chip("sign").currentMicroamps(0) * 255) / 18_000 - value) <= 1);
  return { flash, call, shows, restart: () => board.simulation.firmware.restart() };
}

const TWO_CLIPS = "clip a file=a.fseq\nclip b file=b.fseq curve=linear\nplay b";

test("push sends only the clips that have changed, and what pull writes can be pushed", async (t) => {
  const { flash, call, shows, restart } = await smallBoard(t);
  const push = async (path) => (await call("push", path)).stderr;
  assert.equal(
    await push(showWithFiles(TWO_CLIPS, { "a.fseq": noise(20, 1), "b.fseq": noise(20, 50) })),
    "Sent clip a: 1 KB.\nSent clip b: 1 KB.\n",
  );
  const changed = showWithFiles(TWO_CLIPS, { "a.fseq": noise(20, 1), "b.fseq": noise(20, 150) });
  assert.equal(await push(changed), "Sent clip b: 1 KB.\n");
  const { operations } = flash;
  assert.deepEqual([await push(changed), flash.operations], ["", operations]);
  restart();
  await shows(150);

  const pulled = join(newFolder(), "pulled.show");
  await call("pull", pulled);
  assert.equal(readdirSync(dirname(pulled)).length, 3);
  assert.match(readFileSync(pulled, "utf8"), /^clip b file=[0-9a-f]{8}\.clip curve=linear$/m);
  assert.match((await call("pull")).stderr, /clips are not fetched; name a file/);
  const other = await smallBoard(t);
  assert.equal((await other.call("push", pulled)).status, 0);
  await other.shows(150);
});

test("push refuses, before it changes anything, clips that do not fit beside the old ones", async (t) => {
  const { flash, call, shows, restart } = await smallBoard(t);
  const showOf = (frameCount, value) =>
    showWithFiles("clip c file=c.fseq\nplay c", { "c.fseq": noise(frameCount, value) });
  // The third fits only in place of the first, which is spare by then.
  for (const path of [showOf(200, 10), showOf(200, 20), showOf(300, 100)])
    assert.equal((await call("push", path)).status, 0);
  const { operations } = flash;
  const tooMuch = await call("push", showOf(300, 200));
  assert.match(
    tooMuch.stderr,
    /^error: nothing has changed: the new clips take 12 KB, and the board has 8 KB beside .* push --clear/,
  );
  assert.match(
    (await call("push", "--clear", showOf(700, 200))).stderr,
    /nothing has changed: .* 20 KB for them at most/,
  );
  assert.equal(flash.operations, operations);
  await shows(100);
  assert.equal((await call("push", "--clear", showOf(300, 200))).status, 0);
  restart();
  await shows(200);
});

test("a push that fails half-way leaves the old show playing and saved", async (t) => {
  const { flash, call, shows, restart } = await smallBoard(t);
  await call("push", showWithFiles(TWO_CLIPS, { "a.fseq": noise(20, 1), "b.fseq": noise(20, 50) }));
  flash.cutPowerAfter(10);
  const { status, stderr } = await call(
    "push",
    showWithFiles(TWO_CLIPS, { "a.fseq": noise(20, 2), "b.fseq": noise(200, 150) }),
  );
  assert.equal(status, 1);
  assert.match(stderr, /the board could not take clip b/);
  await shows(50);
  restart();
  await shows(50);
});
