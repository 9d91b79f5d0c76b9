// `glowbus run` on a pseudo-terminal, as xterm.js shows it.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test, type TestContext } from "node:test";
import xterm from "@xterm/headless";
import fc from "fast-check";
import { columns } from "../../console/terminal/characters.js";
import { drawPanel } from "../../views/terminal/panel.js";
import { RigView } from "../../views/shared/rig-view.js";
import { ONE_CHIP, readShow, startShow } from "../support/show.js";
import { bin, eventually, fileWith, glowbus, newFolder, RIG, root, skipLoudly } from "../cli/command.js";

const pty = await import("@lydell/node-pty").catch(() => undefined);
const skip = skipLoudly(!pty && "@lydell/node-pty is not installed");

const LAMP = `${RIG}light lamp sign.0-2 color=rgb\nscene warm\nset lamp red\nend\nplay warm\n`;

async function runOnTerminal(context: TestContext, values: string[], env = {}) {
  const terminal = new xterm.Terminal({ cols: 80, rows: 24, allowProposedApi: true });
  const settings = { ...process.env, NO_COLOR: "", GLOWBUS_STORE: newFolder(), ...env };
  const child = pty!.spawn(process.execPath, [bin, "run", ...values], {
    name: "xterm",
    cols: 80,
    rows: 24,
    env: settings,
  });
  let status: number | undefined;
  child.onData((text) => terminal.write(text));
  child.onExit(({ exitCode }) => (status = exitCode));
  context.after(() => status === undefined && child.kill("SIGKILL"));

  const buffer = terminal.buffer.active;
  const lines = (from: number) =>
    Array.from({ length: buffer.length - from }, (_, i) => buffer.getLine(from + i)!)
      .map((line) => (line.isWrapped ? "" : "\n") + line.translateToString(true))
      .join("")
      .replace(/ +$/gm, "")
      .slice(1);
  const screen = () => lines(buffer.baseY);
  const shows = (pattern: RegExp) =>
    eventually(
      () => pattern.test(screen()),
      () => `${pattern}\n${screen()}`,
    );
  await shows(/^>$/m);
  return {
    child,
    terminal,
    screen,
    shows,
    history: () => lines(0),
    cell: (row: number, column: number) => buffer.getLine(buffer.baseY + row)!.getCell(column)!,
    ended: () => eventually(() => status !== undefined).then(() => status),
  };
}

test("the lights are drawn in true colour, and follow the console", { skip }, async (context) => {
  const { child, shows, cell } = await runOnTerminal(context, [fileWith(LAMP)]);
  await shows(/^ warm +\d+ fps · 18 mA\n lamp /);
  assert.deepEqual([cell(1, 8).isFgRGB(), cell(1, 8).getFgColor()], [true, 0xff0000]);
  child.write("set la");
  await shows(/> set la$/m);
  child.write("\t");
  await shows(/> set lamp$/m);
  child.write("blue\r");
  await eventually(() => cell(1, 8).getFgColor() === 0x0000ff);
  child.write("sim open sign.5\r\x1b[A\x7f6\r");
  await shows(/ sign {2}● ● x x ●[^]*2 faults: sign.5 open, sign.6 open/);
});

test("a long reply is kept whole in the scrollback, and no picture is", { skip }, async (context) => {
  const file = fileWith(LAMP);
  const { child, shows, history } = await runOnTerminal(context, [file]);
  child.write("help\rstatus format=json\r");
  await shows(/^\{.*\}\nok\n>$/m);
  const { stdout } = await glowbus(["run", file], "help\n");
  assert.doesNotMatch(stdout, /[●▆·]/, "a pipe gets no view");
  const panel = /^ warm .* fps[^]*?^─+\n/m;
  assert.ok(history().replace(panel, "").includes(`> help\n${stdout}`), history());
});

test("wall.show fits 80 × 24, and a resize keeps the line being typed", { skip }, async (context) => {
  const { child, terminal, shows, screen } = await runOnTerminal(context, [join(root, "shows/wall.show")]);
  assert.equal(screen().match(/●/g)!.length, 128 + 256);
  child.write("master 5");
  for (const [width, height] of [
    [40, 12],
    [10, 3],
    [120, 40],
  ]) {
    terminal.resize(width, height);
    child.resize(width, height);
    await shows(
      width < 24 ? /^(?!.*fps)[^]*master 5/ : new RegExp(`^ wall[^]*\n─{${width}}\n[^]*> master 5$`, "m"),
    );
  }
  child.write("0%\r");
  await shows(/^ wall.*master 50%/);
});

test("with NO_COLOR, light is drawn in shades", { skip }, async (context) => {
  const { child, shows, cell } = await runOnTerminal(context, [fileWith(RIG)], { NO_COLOR: "1" });
  child.write("set sign.0 on\rset sign.1 40%\r");
  await shows(/ sign {2}█ ▒ · /);
  for (let at = 0; at < 80 * 24; at++) assert.ok(cell(Math.floor(at / 80), at % 80).isAttributeDefault());
});

test(
  "a reload's errors join the console, and a signal leaves the cursor below it",
  { skip },
  async (context) => {
    const file = fileWith(LAMP);
    const { child, terminal, shows, ended } = await runOnTerminal(context, [file, "--watch"]);
    child.write("stat");
    writeFileSync(file, `${LAMP}chop\n`);
    await shows(/^ warm[^]*chop[^]*The old show plays on.\n> stat\n*$/);
    child.kill("SIGTERM");
    await ended();
    terminal.write("$ ");
    await shows(/> stat\n\$\n*$/);
  },
);

test("the panel fills any width exactly, within its rows, whatever the rig", () => {
  const manyLights = Array.from({ length: 24 }, (_, i) => `light とても長い名前の灯り${i} a.${i}`).join("\n");
  for (const text of [readShow("tour"), readShow("wall"), ONE_CHIP + manyLights, ""]) {
    const show = startShow(text);
    const view = new RigView(show.board);
    show.advance(100);
    if (text) show.type("sim open all\nmaster 50%");
    const status = view.read(show.runner);
    const check = (width: number, room: number) => {
      const lines = drawPanel(view, status, { width, maxRows: room, colored: false, columns });
      assert.ok(lines.length <= room);
      for (const line of lines) assert.equal(columns(line), width, line);
    };
    fc.assert(fc.property(fc.nat(200), fc.nat(30), check), { seed: 1, numRuns: 100 });
  }
});
