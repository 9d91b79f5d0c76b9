import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { renameSync, truncateSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import fc from "fast-check";
import { decodeLines } from "../../cli/files/decode.js";
import { readText } from "../../cli/files/read.js";
import { watchEdits } from "../../cli/files/watch.js";
import { printable } from "../../cli/messages.js";
import { bin, fileWith, newFolder, tour } from "./command.js";

const utf16 = (text: string) => Buffer.from(text, "utf16le");

test("every encoding and line end gives the same lines, with or without a mark and a last newline", () => {
  const line = fc.stringMatching(/^set [a-zäΩ光😀 ]{1,8} on$/u);
  const encoders = [Buffer.from, utf16, (text: string) => utf16(text).swap16()];
  fc.assert(
    fc.property(
      fc.array(line, { minLength: 1 }),
      fc.constantFrom(...encoders),
      fc.constantFrom("\n", "\r", "\r\n", "\r\r\n"),
      fc.constantFrom("", "\ufeff"),
      fc.boolean(),
      (lines, encode, end, mark, ended) =>
        assert.deepEqual(decodeLines(encode(mark + lines.join(end) + (ended ? end : ""))), lines),
    ),
    { seed: 7, numRuns: 500 },
  );
});

test("Windows-1252 keeps its dashes and its euro sign, also beside lines of UTF-8", () => {
  const bytes = Buffer.concat([Buffer.from("t\xfcr.0\x967 # 5\x80\n", "latin1"), Buffer.from("tür\n")]);
  assert.deepEqual(decodeLines(bytes), ["tür.0–7 # 5€", "tür"]);
});

test("zeros, a picture and a firmware image are not text", () => {
  const png = Buffer.from("89504e470d0a1a0a0000000d49484452000000100000001008060000001ff3ff61", "hex");
  const uf2 = Buffer.concat([Buffer.from("5546320a57515d9e0020000000000010", "hex"), Buffer.alloc(496)]);
  for (const bytes of [Buffer.alloc(100), png, uf2]) assert.equal(decodeLines(bytes), undefined);
});

test("a missing file and a folder each get an error that names them", async () => {
  await assert.rejects(readText("absent.show"), { message: "absent.show: no such file or directory" });
  await assert.rejects(readText(newFolder()), /a folder, not a show file/);
});

test("control characters are spelt out, so that a file cannot steer the terminal", () => {
  assert.equal(printable("a\x1b[2J\x9b\tü"), "a\\x1b[2J\\x9b\tü");
});

test("an edit is seen once, also when the editor replaces the file", async () => {
  const path = fileWith("one");
  const ending = new AbortController();
  const edits = watchEdits(path, ending.signal);
  writeFileSync(path, "second");
  assert.equal((await edits.next()).value, path);
  renameSync(fileWith("the third"), path);
  assert.equal((await edits.next()).value, path);
  setTimeout(() => ending.abort(), 400);
  assert.equal((await edits.next()).done, true);
});

const huge = fileWith("");
truncateSync(huge, 100e6);

const MEASURE =
  "data:text/javascript,process.on('exit',()=>{const u=process.resourceUsage();console.error(u.maxRSS,u.userCPUTime)})";

function measure(script: string) {
  const env = { ...process.env, NODE: process.execPath, BIN: bin, MEASURE, HUGE: huge, TOUR: tour };
  const define = 'glowbus() { "$NODE" --import "$MEASURE" "$BIN" "$@"; }';
  const { status, stderr } = spawnSync("sh", ["-c", `${define}; ${script}`], { env, encoding: "utf8" });
  const [peakKilobytes, busyMicroseconds] = stderr.trim().split("\n").at(-1)!.split(" ").map(Number);
  return { status, stderr, peakKilobytes, busyMicroseconds };
}

/**
 * Processor time stands in for the 2 s, which would depend on what else the machine is doing. It adds up
 * Node's threads, so on a slow machine a plain start nearly uses it all, and twice that start is allowed.
 */
const isQuick = (busyMicroseconds: number) =>
  busyMicroseconds < 2e6 ||
  busyMicroseconds < 2 * measure('glowbus run "$TOUR" < /dev/null').busyMicroseconds;

for (const [what, script] of [
  ["a 100 MB file", 'glowbus check "$HUGE"'],
  ["an endless device", "glowbus check /dev/zero"],
  ["an endless line piped to trace", 'yes | tr -d "\\n" | glowbus trace "$TOUR" --for 1s'],
  ["an endless line piped to run", 'yes | tr -d "\\n" | glowbus run "$TOUR"'],
  ["an endless device as the input of run", 'glowbus run "$TOUR" < /dev/zero'],
]) {
  test(`${what} is refused quickly, within 200 MB`, { skip: process.platform !== "linux" }, () => {
    const { status, stderr, peakKilobytes, busyMicroseconds } = measure(script);
    assert.equal(status, 1);
    assert.match(stderr, /too large|too long/);
    assert.ok(peakKilobytes < 200_000 && isQuick(busyMicroseconds), stderr);
  });
}
