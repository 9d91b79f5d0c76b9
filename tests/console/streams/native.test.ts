// XS can decode bytes natively, which opens short cuts that Node does not take.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Bench, bytes, fuzz } from "../terminal/bench.js";
import { PROTOCOLS } from "./frames.js";

function asOnXs<T>(action: () => T): T {
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  Object.assign(String, { fromArrayBuffer: (buffer: ArrayBuffer) => decoder.decode(buffer) });
  try {
    return action();
  } finally {
    Reflect.deleteProperty(String, "fromArrayBuffer");
  }
}

test("native decoding changes no line, frame or refusal", () => {
  const texts = [
    "set a 5%",
    "\r",
    "\n",
    "\r\n",
    "\t",
    "\x03",
    "\x1c",
    "\x7f",
    "A",
    "Ada",
    "Aw",
    "\r\0",
    "\0",
    "~",
    "ü",
    "\\b",
  ];
  const frames = Object.values(PROTOCOLS).map((protocol) => protocol(Buffer.from("ab\n")));
  const piece = fc.constantFrom(...texts, "status\n", "x".repeat(200), [0xc3], ...frames);
  const bursts = fc.array(fc.tuple(fc.array(piece, { maxLength: 3 }), fc.constantFrom(0, 5, 200, 2000)));
  const property = fc.property(bursts, fc.boolean(), (sent, human) => {
    const play = () => {
      const bench = new Bench({ human });
      for (const [pieces, pauseMs] of sent) bench.send(bytes(...pieces)).wait(pauseMs);
      bench.wait(2000);
      return [bench.lines, bench.rejects, bench.frames, bench.cancels];
    };
    assert.deepEqual(asOnXs(play), play());
  });
  fc.assert(property, fuzz);
});
