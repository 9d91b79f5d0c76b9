import assert from "node:assert/strict";
import { test } from "node:test";
import { checkShow } from "../../../console/check.js";
import { toWords } from "../../../console/language/words.js";

function assertWords(cases: Record<string, string>) {
  for (const [line, words] of Object.entries(cases)) assert.equal(toWords(line).join("|"), words, line);
}

test("# is a colour at the value of set and flash, wherever they stand", () =>
  assertWords({
    "set l #f00 #f00": "set|l|#f00",
    "flash l #ff000080 fade=1s # hit": "flash|l|#ff000080|fade=1s",
    "flash l # no value": "flash|l",
    "flash l #beep": "flash|l",
    "when b falls flash l #f00": "when|b|falls|flash|l|#f00",
    "when b holding every = 1 s set l #f00": "when|b|holding|every=1s|set|l|#f00",
    "when knob above 50 % set l #f00 # hot": "when|knob|above|50%|set|l|#f00",
    "at 18:00 days=mon set l #f00": "at|18:00|days=mon|set|l|#f00",
    "when set falls #f00": "when|set|falls",
    "play set #f00": "play|set",
  }));

test("in a palette, # with 3, 6 or 8 hex digits is a colour", () =>
  assertWords({
    "palette Dusk #f00 #00ff00:30% #0000ff80 # three": "palette|Dusk|#f00|#00ff00:30%|#0000ff80",
    "  palette p red blue #faded away": "palette|p|red|blue",
    "palette p #f00 #00f#c": "palette|p|#f00|#00f",
  }));

test("comments, and then semicolons, are dealt with before words are joined", () =>
  assertWords({
    "set a #f00;set b #00f ; flash c #fff": "set|a|#f00|;|set|b|#00f|;|flash|c|#fff",
    "set a on # one; set b on": "set|a|on",
    "master 50%, ; stop # it's \"over": "master|50%,|;|stop",
    "set a rgb(1,2 ; stop": "set|a|rgb(1,2|;|stop",
  }));

test("spaces make no difference in parentheses, before K and in a time of the sun", () =>
  assertWords({
    "palette p hsv( 30 , 100 % , 5.5% ) 2700 K:30 % rgb (1, 2, 3)":
      "palette|p|hsv(30,100%,5.5%)|2700k:30%|rgb(1,2,3)",
    "effect l wave high = rgb( 1,2,3 ) low = 2700 K": "effect|l|wave|high=rgb(1,2,3)|low=2700k",
    "at sunset - 30 min stop": "at|sunset-30min|stop",
    "at Sunrise+ 1 h stop": "at|sunrise+1h|stop",
    "remove at sunset \u221230 min": "remove|at|sunset-30min",
    "set sunset -1": "set|sunset|-1",
    "light 2700 k": "light|2700|k",
    "when b falls speed 100 k": "when|b|falls|speed|100|k",
  }));

test("a path is kept as it was typed, and may be quoted", () => {
  assertWords({
    'CLIP Intro FILE = "My Show; #1 \u2013 a, b.fseq" First = 2 # c':
      "clip|Intro|file=My Show; #1 \u2013 a, b.fseq|first=2",
    "clip a first=2 file=..\\Clips\\A(1).GIF for=1 s#c": "clip|a|first=2|file=..\\Clips\\A(1).GIF|for=1s",
    "clip a file=\u201cA B.gif\u201d": "clip|a|file=A B.gif",
    "clip a file='12\" Single.gif'": 'clip|a|file=12" Single.gif',
    'clip a # file="old': "clip|a",
  });
  assert.throws(() => toWords('clip a file="A B.gif'), /no closing quote/);
});

test("a line of too many commands is refused whole, also in a file", () => {
  const { faults } = checkShow(["stop;".repeat(100)], { busPins: () => [], checkPin() {} });
  assert.deepEqual(faults, [{ line: 1, message: "the line has too many words: the limit is 96" }]);
});
