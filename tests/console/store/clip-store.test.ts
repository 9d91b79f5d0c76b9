import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { uploadLines } from "../../../cli/clips/transfer.js";
import { MemoryFlash } from "../../../hosts/virtual/clip-flash.js";
import { MemoryStorage } from "../../../hosts/virtual/storage.js";
import { StoredClip } from "../../../runner/clips/stored-clip.js";
import { crc32, framesOf, fseq, randomFrom, spoiled } from "../../cli/clips/files.js";
import { startWithFiles, storedCopyOf } from "../../runner/clips/support.js";
import { assertNear, ONE_CHIP, startShow } from "../../support/show.js";

const seed = Number(process.env.GLOWBUS_SEED ?? 1);
const runs = Number(process.env.GLOWBUS_FUZZ_RUNS ?? 150);
const SECTOR = 4096;

/** Noise that fills so many sectors, and ends with `last` on every channel. */
function clipOf(sectors, last) {
  const random = randomFrom(last);
  const count = Math.floor(((sectors - 0.7) * SECTOR) / 34);
  const clip = storedCopyOf(
    fseq(
      framesOf(count, 24, (frame) => (frame < count - 1 ? random(256) : last)),
      { stepMs: 1 },
    ),
  );
  assert.equal(clip.sectors.length, sectors);
  return clip;
}

const medium = (sectors) => ({ storage: new MemoryStorage(), clipFlash: new MemoryFlash(sectors * SECTOR) });
const store = (show, clip) => show.type(uploadLines(clip).join("\n"));
const playAndSave = (show, { name }) => show.type(`clip c file=${name}\nplay c\nsave`);

function assertEndsWith(show, last) {
  show.advance(1000);
  assertNear(show.share("a.23"), last / 255, 1 / 255);
}

test("a stored copy outlives a restart, is listed with its use, and reads back", () => {
  const [kept, spare, board] = [clipOf(2, 100), clipOf(1, 50), medium(8)];
  const first = startShow(ONE_CHIP, board);
  store(first, kept);
  store(first, spare);
  playAndSave(first, kept);

  const show = startShow("", board);
  assertEndsWith(show, 100);
  assert.deepEqual(show.type("clips"), [
    `${spare.name}: ${spare.size} bytes, spare`,
    `${kept.name}: ${kept.size} bytes, playing`,
    "20480 of 32768 bytes are free",
  ]);
  assert.deepEqual(show.type(`clips read ${kept.name} 4096`), [
    Buffer.from(kept.bytes.subarray(4096, 4352)).toString("hex"),
  ]);
  assert.match(show.error(`clips drop ${kept.name} force=on`), /is in use; remove its clip first$/);
  show.type("clear");
  assert.match(show.error(`clips drop ${kept.name}`), /^the saved show uses/);
  show.type(`clips drop ${kept.name} force=on\nclips drop ${spare.name}`);
  assert.deepEqual(startShow("", board).json("clips"), {
    copies: [],
    capacityBytes: 32768,
    freeBytes: 32768,
  });
});

test("free sectors serve a clip wherever they lie", () => {
  const show = startShow(ONE_CHIP, medium(5));
  const small = [10, 20, 30, 40, 50].map((last) => clipOf(1, last));
  for (const clip of small) store(show, clip);
  const large = clipOf(3, 200);
  assert.match(show.error(uploadLines(large)[0]), /the flash has room for 0$/);
  for (const index of [0, 2, 4]) show.type(`clips drop ${small[index].name}`);
  store(show, large);
  for (const [clip, last] of [
    [large, 200],
    [small[1], 20],
    [small[3], 40],
  ]) {
    playAndSave(show, clip);
    assertEndsWith(show, last);
  }
});

test("power lost at any step of storing a clip leaves the saved show whole, and the new clip whole or absent", () => {
  const [old, fresh] = [clipOf(1, 100), clipOf(2, 200)];
  for (const part of ["clipFlash", "storage"]) {
    let steps = 0;
    for (let isStored = false; !isStored; steps++) {
      const board = medium(3);
      const first = startShow(ONE_CHIP, board);
      store(first, old);
      playAndSave(first, old);
      board[part].cutPowerAfter(steps);
      isStored = uploadLines(fresh).every((line) => first.ask(line).at(-1) === "ok");
      board[part].restorePower();

      const show = startShow("", board);
      assertEndsWith(show, 100);
      assert.equal(show.json("clips").copies.length, isStored ? 2 : 1);
      if (!isStored) store(show, fresh);
    }
    assert.ok(steps > 20, `${steps} steps`);
  }
});

test("a copy whose flash has changed is missing, and can be sent again", () => {
  const [clip, board] = [clipOf(2, 100), medium(2)];
  const first = startShow(ONE_CHIP, board);
  store(first, clip);
  playAndSave(first, clip);
  board.clipFlash.bytes[4200] ^= 1;
  const show = startShow("", board);
  assertEndsWith(show, 0);
  assert.equal(show.events()[0], `clip c is missing: there is no ${clip.name}`);
  store(show, clip);
  playAndSave(show, clip);
  assertEndsWith(show, 100);
});

test("the fixture of the index, format 1, finds its clip, also in an image that leaves more or fewer sectors", () => {
  const index = readFileSync(new URL("fixtures/format-1.index", import.meta.url));
  const bytes = readFileSync(new URL("../../runner/kernel/fixtures/format-1.clip", import.meta.url));
  const copiesWith = (file, sectors) => {
    const board = medium(sectors);
    board.storage.plant("clips.index", file);
    board.clipFlash.bytes.set(bytes, (sectors - 2) * SECTOR);
    return startShow("", board).json("clips").copies;
  };
  const file = `${bytes.readUInt32LE(4).toString(16).padStart(8, "0")}.clip`;
  for (const sectors of [2, 4, 9])
    assert.deepEqual(copiesWith(index, sectors), [{ file, bytes: bytes.length, use: "spare" }]);
  assert.deepEqual(copiesWith(Buffer.from(index).fill(1, 8, 9), 4), []);
});

test("bytes that are wrong, out of turn or not a clip are refused, and take no room", () => {
  const show = startShow(ONE_CHIP, medium(4));
  const clip = clipOf(1, 9);
  const [begin, ...rest] = uploadLines(clip);
  assert.match(show.error(rest[0]), /^no clip is being sent/);
  show.type(begin);
  assert.match(show.error("clips data 00ff"), /^that is 2 bytes, where 256 are due$/);
  for (const text of ["0", "0g"]) assert.match(show.error(`clips data ${text}`), /pairs of hex digits$/);
  assert.match(show.error("clips end"), /^only 0 of the \d+ bytes/);
  show.type([begin, rest[0], rest[2], rest[1], ...rest.slice(3, -1)].join("\n"));
  assert.match(show.error("clips end"), /is not kept: what has come is damaged: its checksum is wrong$/);
  show.type([`clips begin 12345678.clip ${clip.size}`, ...rest.slice(0, -1)].join("\n"));
  assert.equal(show.error("clips end"), `12345678.clip is not kept: what has come is ${clip.name}`);
  assert.match(show.error("clips read ../saved.show 0"), /is not the name of a stored copy/);
  assert.match(show.error("clips begin"), /^write clips begin FILE BYTES$/);
  assert.equal(show.json("clips").freeBytes, 4 * SECTOR);
});

test("a damaged clip with a right checksum is refused, or plays without harm", () => {
  const random = randomFrom(seed);
  const clips = [storedCopyOf(fseq(framesOf(8, 9, (frame, at) => 30 * frame + at)))];
  const show = startShow(`${ONE_CHIP}light m a color=rgb grid=4x2`, medium(1));
  let played = 0;
  for (let run = 0; run < runs; run++) {
    const bytes = Buffer.concat([spoiled(clips[0].bytes, random), Buffer.alloc(28)]).subarray(
      0,
      clips[0].size,
    );
    if (random(2)) bytes.set([3, 0, 1, 0], 24);
    bytes.writeUInt32LE(crc32(bytes.subarray(8)), 4);
    const clip = new StoredClip(bytes);
    if (clip.size !== bytes.length || !uploadLines(clip).every((line) => show.ask(line).at(-1) === "ok"))
      continue;
    show.type(
      `clip c file=${clip.name}\nplay c on=m speed=4\nwait 60ms\nstop\nremove c\nclips drop ${clip.name}`,
    );
    played++;
  }
  assert.ok(played > runs / 4 && played < runs, `${played} of ${runs} played`);
  assert.deepEqual(
    show.events().filter((event) => !/^clip c plays dark, as .* is damaged$/.test(event)),
    [],
  );
});

test("on a PC, save copies a clip from its file to the flash, so that the next start needs no file", () => {
  const board = medium(1);
  for (const value of [100, 200]) {
    const files = { "a.fseq": fseq(framesOf(1, 25, () => value)) };
    const show = startWithFiles(ONE_CHIP, files, board);
    show.type(`forget\nclear\n${ONE_CHIP.trim()}\nclip c file=a.fseq first=2\nplay c\nsave`);
    assertEndsWith(startShow("", board), value);
  }
});
