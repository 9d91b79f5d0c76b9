import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { Bench, bytes } from "../terminal/bench.js";
import { adalight, awa, dmx, enttec, PROTOCOLS, ramp, tpm2 } from "./frames.js";

const RED = [255, 0, 0];
const TRAP = bytes([10, 200, 0], "\nclear\n", [0, 7]);

test("one red pixel arrives in each protocol, with no switch between them", () => {
  const bench = new Bench({ human: true });
  bench.send(Buffer.from("416461000055ff0000" + "c9da0003ff000036" + "7e06040000ff0000e7", "hex"));
  assert.deepEqual(bench.frames, [RED, RED, RED]);
  assert.equal(bench.wait(200).takeOutput().toString(), "> ");
});

for (const [name, frame] of Object.entries(PROTOCOLS)) {
  describe(name, () => {
    const good = frame(RED);

    /** Sends a fault between good frames, in small and large pieces, with and without pauses. */
    function survives(fault: Uint8Array) {
      for (const size of [1, 64]) {
        for (const pauseMs of [0, 100]) {
          const bench = new Bench({ human: true });
          // With no pause, the end mark of the very next frame can fall just where a torn one's is due.
          const next =
            pauseMs === 0 && name !== "Adalight" ? bytes(good, frame([1, 2, 3])) : frame([1, 2, 3]);
          for (const part of [good, fault, next]) bench.trickle(part, size).wait(pauseMs);
          bench.wait(200);
          assert.deepEqual([bench.lines, bench.cancels, bench.frames.at(-1)], [[], 0, [1, 2, 3]]);
        }
      }
    }

    test("frames arrive back to back, split at any byte", () => {
      const payloads = [ramp(510), [...TRAP], Array(30).fill(0x41), [0x7e, 0xe7, 0x36, 0xc9, 0xda, 0]];
      const data = bytes(...payloads.map((payload) => frame(payload)));
      for (let cut = 0; cut < data.length; cut++) {
        const bench = new Bench().send(data.subarray(0, cut)).wait(30).send(data.subarray(cut));
        assert.deepEqual([bench.frames, bench.lines], [payloads, []]);
      }
    });

    test("a count that is too small runs no command", () => {
      survives(frame(TRAP, 3));
      survives(frame(bytes(RED, "\nclear\n"), 3));
    });

    test("a count that is too large runs no command", () => survives(frame(TRAP, 300)));

    test("a frame that is torn at any byte runs no command", () => {
      const whole = frame(TRAP);
      for (let length = 1; length < whole.length; length++) survives(whole.subarray(0, length));
    });

    test("a frame with any header byte corrupt runs no command", () => {
      for (let index = 0; index < 6; index++) {
        survives(frame(TRAP).map((byte, at) => (at === index ? byte ^ 0x14 : byte)));
      }
    });

    test("a torn frame is not shown, and its late rest is not run", () => {
      const whole = frame(bytes(RED, "clear\n"));
      const bench = new Bench().type(
        whole.subarray(0, whole.indexOf("clear")),
        whole.subarray(whole.indexOf("clear")),
      );
      assert.deepEqual([bench.frames, bench.lines], [[], []]);
    });

    test("joining at any byte runs no command", () => {
      const whole = frame(TRAP);
      // This AWA frame's checksum ends in CR, so alone it is a line of text, like levels that spell one.
      const lastStart = whole.length - (name === "AWA" ? 4 : 1);
      for (let from = 1; from <= lastStart; from++) {
        for (const pauseMs of [0, 100]) {
          const bench = new Bench({ human: true })
            .send(whole.subarray(from))
            .wait(pauseMs)
            .send(good)
            .wait(2000);
          assert.deepEqual([bench.send("status\n").lines, bench.frames], [["status"], [RED]]);
        }
      }
    });

    test("commands before, between and after good frames work", () => {
      const data = bytes("one\n", good, "set Küche on\r\n", good, "a\nb\n", good, "last\n");
      for (const size of [1, 5, 1000]) {
        const bench = new Bench().trickle(data, size).wait(100);
        assert.deepEqual(bench.lines, ["one", "set Küche on", "a", "b", "last"]);
        assert.equal(bench.frames.length, 3);
      }
    });

    test("frames flow during a wait, which Ctrl-C between them ends", () => {
      const bench = new Bench().send("wait\n", good, "queued\n", frame([3, 3, 3]));
      assert.deepEqual([bench.frames.length, bench.lines, bench.cancels], [2, ["wait"], 0]);
      assert.equal(bench.send("\x03", good).cancels, 1);
    });

    test("a busy firmware does not tear a frame", () => {
      const bench = new Bench().send(good.subarray(0, 7));
      bench.nowMs += 300; // The port hands over the rest only after the next look.
      bench.service().wait(2).send(good.subarray(7));
      assert.deepEqual(bench.frames, [RED]);
    });

    test("typing and a long paste work as soon as a stream ends", () => {
      const bench = new Bench({ human: true }).type(good, ..."status\r");
      bench.send(good, "set sign on\n".repeat(500)).wait(100);
      assert.deepEqual(bench.lines, ["status", ...Array(500).fill("set sign on")]);
    });
  });
}

test("good frames that were taken for a torn frame's payload are still shown", () => {
  for (const frame of [tpm2, dmx]) {
    const bench = new Bench().send(frame(ramp(90)).subarray(0, 20), frame(RED), frame(ramp(90)), frame([1]));
    assert.deepEqual(bench.frames, [RED, ramp(90), [1]]);
  }
});

test("the first 1,536 channels of a long frame are kept, and the rest is skipped", () => {
  for (const frame of [adalight, awa, tpm2]) {
    for (const length of [1536, 1539, 2040, 2043, 2046, 6000]) {
      const bench = new Bench().send(frame(bytes(ramp(length - 12), TRAP)), frame(RED)).wait(100);
      assert.deepEqual(bench.frames, [[...bytes(ramp(length - 12), TRAP).subarray(0, 1536)], RED]);
      assert.deepEqual(bench.lines, []);
    }
  }
});

test("an Adalight sender that counts one pixel too many is followed from its second frame", () => {
  const bench = new Bench();
  for (let level = 1; level <= 4; level++) bench.send(adalight([level, 0, 0], 2)).wait(20);
  assert.deepEqual(
    bench.wait(100).frames.map(([level]) => level),
    [2, 3, 4],
  );
});

test("in a steady stream of large Adalight frames, one that is torn at any byte is not shown", () => {
  const whole = adalight(ramp(300));
  for (let length = 6; length < whole.length; length++) {
    for (const size of [64, 1000]) {
      const bench = new Bench();
      for (const part of [whole, whole, whole.subarray(0, length), whole, whole]) bench.trickle(part, size);
      assert.deepEqual(bench.frames, Array(4).fill(ramp(300)), `${length} bytes in pieces of ${size}`);
    }
  }
});

test("an Adalight sender's usual surplus is not run, even when it is a whole command", () => {
  const bench = new Bench().send(adalight(ramp(9), 1), adalight(bytes(RED, "clear\n"), 1), adalight(RED));
  assert.deepEqual([bench.wait(100).lines, bench.frames.length], [[], 3]);
});

test("bright levels give away a stream that is joined byte by byte", () => {
  for (const level of [0xff, 0xc8, 0x80]) {
    const bench = new Bench().trickle(bytes(Array(6).fill(level), "\nclear\n", [level], adalight(RED)));
    assert.deepEqual([bench.wait(100).lines, bench.frames], [[], [RED]]);
  }
});

test("no key is lost, however long after a stream's last frame the typing starts", () => {
  for (const [name, frame] of Object.entries(PROTOCOLS)) {
    for (let afterMs = 100; afterMs <= 1200; afterMs += 10) {
      for (const keys of [["status", "\r"], [..."status\r"]]) {
        const bench = new Bench({ human: true }).send(frame(RED)).wait(afterMs);
        bench.type(...keys);
        assert.deepEqual([bench.lines, bench.rejects], [["status"], []], `${name}, after ${afterMs} ms`);
      }
    }
  }
});

test("levels that spell a command are not run, however late in the second after a frame", () => {
  for (let afterMs = 0; afterMs < 1000; afterMs += 10) {
    const bench = new Bench().send(dmx(RED)).wait(afterMs);
    bench.send([1], "x".repeat(20), "\nclear\n").wait(200);
    assert.deepEqual(bench.lines, [], `after ${afterMs} ms`);
  }
});

test("text that starts like a header stays text", () => {
  const lines = [
    "A",
    "Ada",
    "Release",
    "AdamsK",
    "~",
    "~a",
    "~~~~~",
    "ɐ ɚ",
    "light Ada",
    "Awa",
    "Away",
    "AwA",
  ];
  for (const human of [false, true]) {
    const text = lines.join("\r\n") + "\r\n";
    assert.deepEqual(new Bench({ human }).send(text).wait(100).lines, lines);
    assert.deepEqual(new Bench({ human }).trickle(text).wait(100).lines, lines);
    assert.deepEqual(new Bench({ human }).type(...text).lines, lines);
  }
  assert.deepEqual(new Bench().send([0xc9, 0xda], " on\n").lines, ["ÉÚ on"]);
});

test("OLA's questions get a serial number and a firmware version below 2.4, and nothing else", () => {
  const bench = new Bench({ serialNumber: 0x89abcdef });
  const ask = (label: number, data: number[] = []) =>
    bench.send(enttec(label, data)).takeOutput().toString("hex");
  assert.deepEqual([ask(77), ask(78), ask(14)], ["", "", ""]);
  assert.equal(ask(10), "7e0a0400efcdab89e7");
  assert.match(ask(3, [0, 0]), /^7e030500..01090128e7$/);
});

test("DMX with another start code, or with no levels, is not shown", () => {
  const bench = new Bench().send(enttec(6, [0xcc, 1, 2]), enttec(6, []), dmx([]), dmx([7]));
  assert.deepEqual(bench.frames, [[7]]);
});

test("an xLights universe of up to 4,800 channels plays, as far as its first 1,536", () => {
  for (const length of [513, 599, 600, 1536, 2043, 3036, 4800]) {
    for (const size of [1, 64, 10_000]) {
      const bench = new Bench().trickle(bytes(dmx(ramp(length)), dmx(ramp(length, 9))), size).wait(200);
      const kept = Math.min(length, 1536);
      assert.deepEqual([bench.frames, bench.lines, bench.rejects], [[ramp(kept), ramp(kept, 9)], [], []]);
    }
  }
});

test("AWA frames play, with or without a white calibration, and with an escaped third sum", () => {
  // For 01 02 03 the sums are 1 + 2 + 3, then 1 + 3 + 6, then 1 + 3 + 1. For 3E 00 00 the third is 3E + 1 + 2.
  const worked = Buffer.from("417761000055010203060a05" + "4177610000553e00003ebaaa", "hex");
  const bench = new Bench().send(worked, awa(ramp(600), 200, [255, 176, 176, 112])).wait(200);
  assert.deepEqual([bench.frames, bench.rejects], [[[1, 2, 3], [0x3e, 0, 0], ramp(600)], []]);
});

test("an AWA frame with any byte changed is not shown, also where that byte is skipped", () => {
  for (const [length, stride] of [
    [30, 1],
    [6000, 97],
  ]) {
    const whole = awa(ramp(length));
    for (let at = whole.length - 1; at >= 6; at -= stride) {
      const changed = whole.map((byte, index) => (index === at ? byte ^ 0x10 : byte));
      assert.deepEqual(new Bench().send(changed, awa(RED)).wait(200).frames, [RED], `byte ${at}`);
    }
  }
});

test("a line that ends in CR NUL, as Telnet sends it, runs", () => {
  const text = "status\r\0\r\0set Küche on\r\0";
  for (const human of [false, true]) {
    for (const bench of [
      new Bench({ human }).send(text),
      new Bench({ human }).trickle(text),
      new Bench({ human }).type(...text),
      new Bench({ human }).send(dmx(RED), text, dmx(RED)),
    ])
      assert.deepEqual([bench.wait(200).lines, bench.rejects], [["status", "", "set Küche on"], []]);
    assert.deepEqual(new Bench({ human }).send("clear\0\r\0").wait(200).lines, []);
  }
});

test("the greeting goes out each second while it is wanted and no frames come", () => {
  const bench = new Bench().wait(5000);
  bench.sink.greeting = true;
  assert.equal(bench.service().wait(2500).takeOutput().toString(), "Ada\n".repeat(3));
  for (let count = 0; count < 100; count++) bench.send(adalight(RED)).wait(40);
  assert.equal(bench.takeOutput().length, 0);
  assert.match(bench.wait(2000).takeOutput().toString(), /^Ada\n/);
});
