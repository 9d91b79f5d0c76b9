// Node's own codecs are the reference.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { decodeText, encodeUtf8, splitLines } from "../../console/encoding.js";
import { bytes, fuzz } from "./terminal/bench.js";

test("any text is encoded and decoded as Node does it", () => {
  const property = fc.property(fc.string({ unit: "binary" }), (text) => {
    assert.deepEqual(encodeUtf8(text), new TextEncoder().encode(text));
    assert.equal(decodeText(bytes("<", text, ">"), 1, bytes(text).length + 1), text);
  });
  fc.assert(property, fuzz);
});

test("half a surrogate pair is encoded as U+FFFD", () => {
  assert.deepEqual([...encodeUtf8("\ud83d")], [0xef, 0xbf, 0xbd]);
});

test("bytes that are not UTF-8 are read as Windows-1252", () => {
  assert.equal(decodeText(bytes([0x80, 0x85, 0x93, 0x96, 0x97, 0x99, 0x9f, 0xb5, 0xff])), "€…“–—™Ÿµÿ");
  assert.equal(decodeText(bytes([0xc0, 0xaf, 0xed, 0xa0, 0x80, 0xe0, 0x80, 0xa1])), "À¯í\u00a0€à€¡");
  assert.equal(decodeText(bytes("é"), 0, 1), "Ã");
});

test("a long file is split into the lines that it was made of", () => {
  const line = fc.tuple(
    fc.stringMatching(/^[aü灯]{1,300}$/),
    fc.constantFrom("\r", "\n", "\r\n", "\r\n\r\n"),
  );
  const property = fc.property(fc.array(line, { minLength: 1, maxLength: 100, size: "max" }), (lines) => {
    const text = lines.flat().join("");
    assert.deepEqual([...splitLines(bytes(text))], text.split(/\r\n|\r|\n/).slice(0, -1));
  });
  fc.assert(property, fuzz);
});

test("a file is split at CR, LF and CRLF, with or without a byte-order mark or a last line end", () => {
  assert.deepEqual([...splitLines(bytes("\ufeffa\r\n\r\nb\rc\n\nü"))], ["a", "", "b", "c", "", "ü"]);
  for (const end of ["\r", "\n", "\r\n"]) assert.deepEqual([...splitLines(bytes("a", end))], ["a"]);
  assert.deepEqual([...splitLines(bytes())], []);
});
