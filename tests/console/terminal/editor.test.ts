// What a person would see is judged by xterm.js, a real terminal emulator.
import assert from "node:assert/strict";
import { test } from "node:test";
import xterm from "@xterm/headless";
import fc from "fast-check";
import { Bench, fuzz } from "./bench.js";

const [UP, DOWN, RIGHT, LEFT] = [..."ABCD"].map((letter) => `\x1b[${letter}`);
const [HOME, END, DELETE] = ["\x1b[H", "\x1b[F", "\x1b[3~"];
const ctrl = (letter: string) => String.fromCharCode(letter.charCodeAt(0) & 0x1f);
const person = () => new Bench({ human: true });

/** The rows of an 80-column screen, with a bar at the cursor. */
async function screen(bench: Bench) {
  const output = bench.takeOutput();
  assert.ok(!output.includes(0x1b), "no escape sequence is ever sent");
  const emulator = new xterm.Terminal({ cols: 80, rows: 100, allowProposedApi: true });
  await new Promise<void>((resolve) => emulator.write(output, resolve));
  const buffer = emulator.buffer.active;
  const last = buffer.baseY + buffer.cursorY;
  const text = (row: number, from?: number, to?: number) =>
    buffer.getLine(row)!.translateToString(false, from, to);
  const rows = Array.from({ length: last }, (_, row) => text(row).trimEnd());
  rows.push(`${text(last, 0, buffer.cursorX)}|${text(last, buffer.cursorX).trimEnd()}`);
  emulator.dispose();
  return rows;
}

const EDITS: [string, string[], string][] = [
  ["typing is echoed after a prompt", [..."set"], "> set|"],
  ["backspace and DEL rub out, but not the prompt", ["abc", "\b", "\x7f", "\b", "\b", "x"], "> x|"],
  ["the cursor keys move, and typing inserts", ["ac", LEFT, "b", LEFT, LEFT, LEFT, RIGHT], "> a|bc"],
  ["the cursor keys work in application mode", ["ac", "\x1bOD", "b"], "> ab|c"],
  ["Home, End and Delete work", ["abc", HOME, DELETE, END, DELETE, "d"], "> bcd|"],
  ["Home and End work as PuTTY and screen send them", ["b", "\x1b[1~", "a", "\x1b[4~", "c"], "> abc|"],
  ["Ctrl-A, F, D, E and B move and delete", ["abc", ...[..."AFDEB"].map(ctrl)], "> a|c"],
  ["Ctrl-W cuts a word, and Ctrl-Y pastes it", ["set sign ", ctrl("W"), HOME, ctrl("Y")], "> sign |set"],
  ["Ctrl-U and Ctrl-K cut to the ends", ["abcd", LEFT, ctrl("K"), LEFT, ctrl("U")], "> |c"],
  ["words are jumped", ["a bb cc", "\x1b[1;5D", "\x1bb", "\x1bf"], "> a bb| cc"],
  ["Ctrl-L draws the line again", ["ab", LEFT, ctrl("L")], "> a|b"],
  ["unknown keys and Escape do nothing", ["a", "\x1b[15~", "\x1bOP", "\x1b", "b"], "> ab|"],
  ["a sequence may come byte by byte", ["ab", "\x1b[", "D"], "> a|b"],
  ["wide letters take two columns", ["灯光x", LEFT, LEFT, "\b", "é"], "> é|光x"],
  ["an accent goes with its letter", ["ae\u0301b", LEFT, "\b"], "> a|b"],
  ["tab completes a word", ["pl", "\t", "k", "\t"], "> play Küche |"],
  ["tab completes as far as the words agree", ["play su", "\t"], "> play sun|"],
  ["tab leaves an option ready for its value", ["play x fa", "\t"], "> play x fade=|"],
  ["tab completes within a line", ["pl x", LEFT, LEFT, "\t"], "> play |x"],
  ["tab leaves an unknown word alone", ["zz", "\t"], "> zz|"],
];
for (const [name, keys, row] of EDITS) {
  test(name, async () => assert.deepEqual(await screen(person().type(...keys)), [row]));
}

test("tab lists the words when it cannot choose", async () => {
  assert.deepEqual(await screen(person().type("sun", "\t")), ["> sun", "sunrise  sunset", "> sun|"]);
});

test("tabs in a pasted file are white space, however it is cut up", () => {
  for (const size of [1, 3, 64]) {
    const bench = person().trickle("scene a\r\n\tse\tsi\t\r\npl\t\tx\r\n", size);
    assert.deepEqual(bench.lines, ["scene a", " se si ", "pl  x"]);
  }
});

test("a typed Windows-1252 letter shows without waiting for the next key", async () => {
  assert.deepEqual(await screen(person().type([0xe9])), ["> é|"]);
});

test("up and down go through the history, and back to the half-typed line", () => {
  const bench = person().type("one\r", "two\r", "two\r", "\r", "thr", UP, UP, UP, DOWN, DOWN, DOWN, "ee\r");
  bench.type(UP, ctrl("P"), UP, ctrl("N"), "!\r");
  assert.deepEqual(bench.lines.slice(4), ["three", "two!"]);
});

test("the history is bounded", () => {
  const bench = person();
  for (let index = 0; index < 100; index++) bench.type(`line ${index}\r`);
  assert.equal(bench.type(UP.repeat(100), "\r").lines.pop(), "line 68");
});

test("an event appears above a half-typed line", async () => {
  const bench = person().type("set a-long-name 50%", LEFT);
  bench.terminal.event("hot");
  assert.deepEqual(await screen(bench.service().type("0")), ["event: hot", "> set a-long-name 500|%"]);
});

test("the prompt follows the interpreter, and stays away during a wait", async () => {
  const bench = person().type("abc", ctrl("C"), "wait\r", "next");
  bench.interpreter.prompt = "scene> ";
  bench.resume().type("\r", "wait\r", ctrl("C"));
  const rows = ["> abc^C", "> wait", "ok", "scene> next", "ok", "scene> wait", "^C", "scene> |"];
  assert.deepEqual(await screen(bench), rows);
});

test("a monitor that sends whole lines gets each back once, as plain text", () => {
  const line = "group all " + "sign,".repeat(40);
  const bench = person().trickle(`status\n${line}\n`, 12).wait(100);
  assert.equal(bench.takeOutput().toString(), `> status\r\nok\r\n> ${line}\r\nok\r\n> `);
});

test("a long line scrolls on one row, and is shown whole once entered", async () => {
  const line = "0123456789".repeat(12);
  const [row, ...more] = await screen(person().type(...line));
  assert.match(row, /^> <\d{40,}789\|$/);
  assert.deepEqual(more, []);
  assert.deepEqual(await screen(person().type(line, HOME)), [`> |${line.slice(0, 77)}`]);
  const entered = await screen(person().type(line, HOME, "\r"));
  assert.deepEqual(entered, [`> ${line.slice(0, 78)}`, line.slice(78), "ok", "> |"]);
});

test("after any keys and events, the screen shows the text around the cursor", async () => {
  const text = fc.constantFrom("a", "A", "~", "é", "灯", "0123456789".repeat(3), "光明".repeat(12));
  const action = fc.oneof(text, fc.constantFrom(LEFT, RIGHT, HOME, END, DELETE, "\b", "event"));
  const property = fc.asyncProperty(fc.array(action, { maxLength: 30, size: "max" }), async (actions) => {
    const bench = person();
    let [left, right] = ["", ""];
    for (const key of actions) {
      if (key === "event") bench.terminal.event("x");
      else if (key === LEFT) [left, right] = [left.slice(0, -1), left.slice(-1) + right];
      else if (key === RIGHT) [left, right] = [left + right.slice(0, 1), right.slice(1)];
      else if (key === HOME) [left, right] = ["", left + right];
      else if (key === END) [left, right] = [left + right, ""];
      else if (key === DELETE) right = right.slice(1);
      else left = key === "\b" ? left.slice(0, -1) : left + key;
      bench.type(key === "event" ? "" : key);
    }
    const rows = await screen(bench);
    const [, scrolled, seenLeft, seenRight] = /^> (<?)(.*)\|(.*)$/.exec(rows.pop()!)!;
    assert.deepEqual(
      rows,
      actions.filter((key) => key === "event").map(() => "event: x"),
    );
    assert.ok(scrolled ? left.endsWith(seenLeft) && seenLeft !== "" : left === seenLeft);
    assert.ok(right.startsWith(seenRight));
    if ((left + right).length < 38) assert.deepEqual([seenLeft, seenRight], [left, right]);
    assert.deepEqual(bench.type("\r").lines, [left + right]);
  });
  await fc.assert(property, fuzz);
});
