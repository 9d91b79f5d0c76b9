import { linesOf, oversized } from "../../tools/bench/capacity.js";
import assert from "node:assert/strict";
import { closeSync, constants, openSync, readFileSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { test, type TestContext } from "node:test";
import { dump } from "../../console/reports/dump.js";
import { choosePort } from "../../cli/link/find.js";
import { RemoteConsole } from "../../cli/link/remote.js";
import { offerOnPseudoTerminal } from "../../cli/ports/pseudo-terminal.js";
import { StreamPort } from "../../hosts/desktop/stream-port.js";
import { eventually, fileWith, glowbus, launch, newFolder, showWith } from "./command.js";
import { standIn } from "./stand-in.js";

const scenesOf = ({ simulation }: Awaited<ReturnType<typeof standIn>>) =>
  [...dump(simulation.firmware.glowbus.runner.showState)].flatMap(
    (line) => /^scene (\S+)/.exec(line)?.[1] ?? [],
  );

const boardWith = (context: TestContext, scene: string) => standIn(context, showWith(scene));

test("push replaces the show and saves it, and pull gives it back", async (context) => {
  const board = await boardWith(context, "old");
  const utf16 = Buffer.from(`\ufeff# \x03 a stray key\r\n${showWith("grün")}`, "utf16le");
  assert.equal((await glowbus(["push", fileWith(utf16), "--port", board.path])).status, 0);
  assert.deepEqual(scenesOf(board), ["grün"]);
  assert.match((await glowbus(["run", "--store", board.store], "dump\n")).stdout, /^scene grün$/m);

  const copy = join(newFolder(), "copy.show");
  await glowbus(["pull", copy, "--port", board.path]);
  assert.match(readFileSync(copy, "utf8"), /^scene grün$[^]*^play grün/m);
  assert.equal((await glowbus(["check", copy])).status, 0);
});

test("a faulty file, a script, an empty file and a picture change nothing", async (context) => {
  const board = await boardWith(context, "old");
  for (const [content, error] of [
    [`${showWith("new")}play nothing\n`, /:7: /],
    [`${showWith("new")}wait 1s\n`, /:7: wait needs a live board/],
    ["# nothing\n", /no commands/],
    [Buffer.alloc(64, 1), /binary data/],
  ] as const) {
    const { status, stderr } = await glowbus(["push", fileWith(content), "--port", board.path]);
    assert.equal(status, 1);
    assert.match(stderr, error);
  }
  assert.deepEqual(scenesOf(board), ["old"]);
});

test("a line that only the board refuses is reported with its place, and nothing changes", async (context) => {
  const board = await boardWith(context, "old");
  board.simulation.firmware.host.system.free = 0;
  const { status, stderr } = await glowbus(["push", fileWith(showWith("new")), "--port", board.path]);
  assert.equal(status, 1);
  assert.match(stderr, /my\.show:\d: the board says: .*memory/);
  assert.deepEqual(scenesOf(board), ["old"]);
});

test("a show that is far too large for the board is refused before any line is sent", async (context) => {
  const board = await boardWith(context, "old");
  board.simulation.firmware.host.system.name = "pico";
  const large = linesOf(oversized.largeScenes).join("\n");
  const { status, stderr } = await glowbus(["push", fileWith(large), "--port", board.path]);
  assert.equal(status, 1);
  assert.match(stderr, /my\.show:\d+: the Pico's memory ends at about this line/);
  assert.deepEqual(scenesOf(board), ["old"]);
});

test("a board with room for one show but not two takes the new one with --clear", async (context) => {
  const board = await boardWith(context, "old");
  board.simulation.firmware.host.system.freeBytes = () => (scenesOf(board).includes("old") ? 0 : Infinity);
  const push = ["push", fileWith(showWith("new")), "--port", board.path];
  assert.match((await glowbus(push)).stderr, /push --clear drops the old one first/);
  assert.equal((await glowbus([...push, "--clear"])).status, 0);
  assert.deepEqual(scenesOf(board), ["new"]);
});

test("when the save fails, the old show is put back", async (context) => {
  const board = await boardWith(context, "old");
  writeFileSync(board.store, "a file where the folder should be");
  const { status, stderr } = await glowbus(["push", fileWith(showWith("new")), "--port", board.path]);
  assert.equal(status, 1);
  assert.match(stderr, /could not save.*\nThe old show is back/);
  assert.deepEqual(scenesOf(board), ["old"]);
});

test("push --watch sends each good edit, and saves none", async (context) => {
  const board = await boardWith(context, "old");
  const path = fileWith(showWith("first"));
  const push = launch(context, ["push", path, "--watch", "--port", board.path]);
  await push.says(/Watching/);
  writeFileSync(path, "nonsense\n");
  await push.says(/The old show plays on/);
  assert.deepEqual(scenesOf(board), ["first"]);
  writeFileSync(path, showWith("second"));
  await push.says(/Reloaded/);
  assert.deepEqual(scenesOf(board), ["second"]);
  assert.equal(await push.stop("SIGINT"), 0);
  assert.equal(board.simulation.firmware.host.storage.hasSaved, false);
});

for (const [state, text] of Object.entries({
  "half a line": "set sig",
  "an escape sequence": "\x1b[1;",
  "a block": "scene open\r",
  "a transaction": "begin\rbus other spi\r",
  "a long wait with lines behind it": "wait 60min\rclear\r",
  "a long reply that nobody reads": "help\r".repeat(30),
  "half a stream frame": "\x7e\x06\x01\x02\x00\xff\xff",
})) {
  test(`a board that was left in ${state} is reached, and is left human`, async (context) => {
    const board = await boardWith(context, "old");
    const device = openSync(board.path, constants.O_WRONLY | constants.O_NOCTTY);
    writeSync(device, Buffer.from(text, "latin1"));
    closeSync(device);
    const lines = await RemoteConsole.use({ port: board.path, baud: 115200 }, (remote) =>
      remote.expectOk("dump"),
    );
    assert.deepEqual(lines, [...dump(board.simulation.firmware.glowbus.runner.showState)]);
    assert.deepEqual(scenesOf(board), ["old"]);

    let echo = "";
    board.port.sink = (bytes) => ((echo += Buffer.from(bytes)), bytes.length);
    board.port.receive(Buffer.from("typed"));
    await eventually(() => echo.includes("typed"));
  });
}

test("console takes piped lines over a loopback port, and fails if one did", async (context) => {
  const [port] = await launch(context, ["run", "--listen", "0"]).says(/tcp:\S+(?=\n)/);
  const { status, stdout } = await glowbus(["console", "--port", port], "version\nplay nothing\n");
  assert.equal(status, 1);
  assert.match(stdout, /^glowbus .* on desktop\nok\nerror: .*nothing.*\n$/);
  await RemoteConsole.use({ port, baud: 115200 }, async () => {
    assert.match((await glowbus(["pull", "--port", port])).stderr, /is busy/);
  });
});

test("console sends each piped line as it comes, from a script that does not end", async (context) => {
  const board = await boardWith(context, "old");
  const script = launch(context, ["console", "--port", board.path]);
  script.child.stdin.write("version\r\nscene ne");
  await script.says(/^glowbus .*\nok\n$/);
  script.child.stdin.write("w\r\nend\r\n");
  await script.says(/^glowbus .*\n(ok\n){3}$/);
  assert.deepEqual(scenesOf(board), ["old", "new"]);
  assert.equal(await script.stop("SIGINT"), 0);
});

test("console takes piped UTF-16 and a last line with no end, and refuses what is not a script", async (context) => {
  const board = await boardWith(context, "old");
  const pipe = (input: string | Uint8Array) => glowbus(["console", "--port", board.path], input);
  for (const input of ["version\nversion", Buffer.from("\ufeffversion\r\nversion\r\n", "utf16le")]) {
    assert.match((await pipe(input)).stdout, /^(glowbus .*\nok\n){2}$/);
  }
  for (const [input, error] of [
    [Buffer.concat([Buffer.alloc(64, 1), Buffer.from("\nclear\n")]), /binary data/],
    ["x".repeat(9e6), /too large/],
    ["wait 10ms\n".repeat(2e6), /too large/],
  ] as const) {
    const { status, stderr } = await pipe(input);
    assert.equal(status, 1);
    assert.match(stderr, error);
  }
  assert.deepEqual(scenesOf(board), ["old"]);
});

test("no board, a busy port, a silent device and a pulled cable each get their own error", async (context) => {
  const pull = async (port: string) => (await glowbus(["pull", "--port", port])).stderr;
  assert.match(await pull(join(newFolder(), "ttyACM0")), /^error: no board at .*ttyACM0/);
  assert.match(await pull(fileWith("")), /is not a serial port/);

  const silent = new StreamPort(false);
  const server = await offerOnPseudoTerminal(silent);
  context.after(() => server.close());
  assert.match(await pull(silent.address), /^error: no answer from /);

  const link = join(newFolder(), "tty");
  const run = launch(context, ["run", "--pty", link]);
  await run.says(/tty\n/);
  const push = launch(context, ["push", fileWith(showWith("new")), "--watch", "--port", link]);
  await push.says(/Watching/);
  assert.match(await pull(link), /is busy/);
  await run.stop();
  assert.equal(await push.ended, 1);
  assert.match(push.stderr, /lost the connection/);
});

test("the port is found when just one looks like a board", () => {
  const builtIn = { path: "/dev/ttyS0" };
  const modem = { path: "/dev/ttyUSB0", vendorId: "12d1" };
  const pico = { path: "/dev/ttyACM0", vendorId: "2E8A" };
  const esp32 = { path: "/dev/ttyUSB1", vendorId: "10c4" };
  assert.equal(choosePort([builtIn, modem, pico]), "/dev/ttyACM0");
  assert.throws(() => choosePort([pico, esp32]), /more than one board.*\n.*ttyACM0\n.*ttyUSB1/);
  assert.throws(() => choosePort([builtIn, modem]), /no board found.*\n.*ttyUSB0$/);
});
