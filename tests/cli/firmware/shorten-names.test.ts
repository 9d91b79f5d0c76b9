import assert from "node:assert/strict";
import { test } from "node:test";
import { exportedNumbers, shortenNames } from "../../../cli/firmware/shorten-names.js";

const MODULE = `
import { sep as slash, join } from "node:path";
const STEP_MS = 25;
const SHADOWED = 1;
const KEYED = 2;
export const PUBLIC = 3;
const halve = (amount) => amount / 2;
class Counter {
  #total = STEP_MS;
  amount = 4;
  add({ amount: extra = STEP_MS, times }, ...others) {
    outer: for (const other of others) { if (other) continue outer; }
    return (this.#total += extra * times + this.amount + others.length);
  }
  static has(thing) { return #total in thing; }
}
export function run(SHADOWED) {
  const counter = new Counter();
  const [first, second] = [counter.add({ times: 2 }, 0), STEP_MS.toFixed(1)];
  let Math;
  return { KEYED, first: first, [second]: SHADOWED + PUBLIC, name: halve.name, has: Counter.has(counter), path: join("a", slash), text: \`\${first}\` };
}`;

test("a module does the same with short names, and keeps those that can be seen", async () => {
  const text = await shortenNames(MODULE);
  const { run, PUBLIC } = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  assert.deepEqual(run(10), {
    KEYED: 2,
    first: 80,
    "25.0": 13,
    name: "halve",
    has: true,
    path: "a/",
    text: "80",
  });
  assert.equal(PUBLIC, 3);
  assert.doesNotMatch(text, /STEP_MS|SHADOWED|#total|counter|extra|others|second/);
});

test("a module that has such names already is left alone", async () => {
  const text = "const value = 1, $0 = 2; export default value + $0;";
  assert.equal(await shortenNames(text), text);
});

test("a number that another module exports is written in place, unless its name could mean something else", async () => {
  const numbers = exportedNumbers([
    "export const FULL = 0xffff;\nexport const KEY = 1;\nexport const TWICE = 2;\nexport const SUM = 1 + 2;",
    "export const TWICE = [];\nexport const LAST = 1_000;\nexport const THEIRS = 4;",
  ]);
  const text = `import { FULL, KEY, TWICE, SUM, LAST } from "./a.js";
import { THEIRS } from "timer";
run(FULL, { KEY }, TWICE, SUM, LAST, THEIRS);`;
  assert.equal(
    await shortenNames(text, numbers),
    `import {  KEY, TWICE, SUM,  } from "./a.js";
import { THEIRS } from "timer";
run((0xffff), { KEY }, TWICE, SUM, (1_000), THEIRS);`,
  );
});

test("undefined and Infinity become literals, except as keys or where the module declares them", async () => {
  const text = await shortenNames(
    "export default [undefined, -Infinity, { Infinity }, { undefined: 1 }.undefined, Infinity.toString()];",
  );
  const module = await import(`data:text/javascript,${encodeURIComponent(text)}`);
  assert.deepEqual(module.default, [undefined, -Infinity, { Infinity }, 1, "Infinity"]);
  assert.doesNotMatch(text, /\[undefined|-Infinity/);
  assert.match(await shortenNames("run((Infinity) => Infinity);"), /\(Infinity\) => Infinity/);
});
