import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { distance, nearest } from "../../runner/nearest.js";

/** The textbook table of the optimal string alignment distance. */
function byTable(a: string, b: string) {
  const d = Array.from({ length: a.length + 1 }, (_, i) =>
    Array.from({ length: b.length + 1 }, (_, j) => i + j),
  );
  for (let i = 1; i <= a.length; i++) {
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const replace = d[i - 1][j - 1] + Number(a[i - 1] !== b[j - 1]);
      d[i][j] = Math.min(d[i - 1][j] + 1, d[i][j - 1] + 1, replace, swapped ? d[i - 2][j - 2] + 1 : Infinity);
    }
  }
  return d[a.length][b.length];
}

test("the bit-vector distance is the textbook one", () => {
  const word = fc.string({ unit: fc.constantFrom("a", "b", "c", "é"), maxLength: 16, size: "max" });
  const property = fc.property(word, word, (a, b) => assert.equal(distance(a, b), byTable(a, b)));
  fc.assert(property, { seed: 3, numRuns: 3000 });
});

test("a word with a letter left out is offered before one with a wrong letter, in either order", () => {
  assert.equal(nearest("gren", ["grey", "green"]), "green");
  assert.equal(nearest("gren", ["green", "grey"]), "green");
  assert.equal(nearest("gret", ["green", "grey"]), "grey");
});
