import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { verbs } from "../../console/commands/table.js";
import { gallery } from "../../tools/scripts/gallery.js";
import { reference } from "../../tools/scripts/reference.js";
import { readShow, startShow } from "../support/show.js";

const read = (path: string) => readFileSync(path, "utf8");
const pages = [
  "README.md",
  ...readdirSync("docs", { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".md"))
    .map((path) => join("docs", path)),
];
const fences = (page: string) =>
  [...read(page).matchAll(/^ *```(\w*)\n(.*?)^ *```/gms)].map(([, kind, text]) => ({ kind, text }));

for (const page of pages) {
  fences(page).forEach(({ kind, text }, index) => {
    if (kind !== "show") return;
    test(`example ${index + 1} of ${page} runs`, () => {
      // One that defines no bus is typed into the tour.
      const show = startShow(/^ *bus /m.test(text) ? "" : readShow("tour"));
      show.type(text);
      show.advance(3000);
      assert.deepEqual(show.board.violations, []);
      assert.deepEqual(
        show.events().filter((event) => /error|failed/.test(event)),
        [],
      );
    });
  });
}

test("no show example escapes by lacking its label", () => {
  for (const page of pages)
    for (const { kind, text } of fences(page))
      assert.ok(kind !== "" || !verbs.includes(text.trim().split(/\s/)[0]), `${page}: ${text}`);
});

test("the command reference is the command table's; npm run docs renews it", () => {
  assert.equal(read("docs/reference.md"), reference());
});

test("the gallery has every effect and palette; npm run docs renews it", async () => {
  assert.equal(read("docs/gallery.md"), await gallery());
});

test("every link leads to a file and a heading, and every page is linked to", () => {
  const linked = new Set(["README.md"]);
  const slug = (heading: string) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} -]/gu, "")
      .replaceAll(" ", "-");
  for (const page of pages) {
    for (const [, path, anchor] of read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const file = path ? join(dirname(page), path) : page;
      assert.ok(existsSync(file), `${page}: ${path}`);
      if (anchor)
        assert.ok(
          [...read(file).matchAll(/^#+ (.*)/gm)].some(([, heading]) => slug(heading) === anchor),
          `${page}: #${anchor}`,
        );
      linked.add(file);
      // A link to a folder reaches each page in it, so a new chip's page needs no line in an index.
      if (path.endsWith("/")) for (const name of readdirSync(file)) linked.add(join(file, name));
    }
  }
  assert.deepEqual(
    pages.filter((page) => !linked.has(page)),
    [],
  );
});
