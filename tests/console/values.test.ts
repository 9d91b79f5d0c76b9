import assert from "node:assert/strict";
import { test } from "node:test";
import { assertNear, ONE_CHIP, readShow, startShow } from "../support/show.js";

const RIG = `${ONE_CHIP}light l a.0-5 color=rgb\nbus s spi\n`;
const CHIP = "chip b pca9956b bus=wires";

/** Each list of spellings gives the one line in the dump. */
const FORMS: [string, string, string[]][] = [
  ["master $", "master 40%", ["40%", "40 %", "102/255", "102 / 255", "40,0%", "40.0%"]],
  ["master $", "master 0.5%", ["0.5%", "0,5%", ".5%", "0,5 %"]],
  ["master $", "master 0%", ["0", "off", "OFF", "0%", "0/255"]],
  ["scene x\nset l $\nend", "  set l #ff8800", ["#ff8800", "#f80", "#F80 # orange", "#f80# orange"]],
  ["scene x\nset l $\nend", "  set l #ff0000", ["red", "RED"]],
  ["scene x\neffect l blink $\nend", "  effect l blink high=#ff8800", ["high=#f80", "HIGH = #f80 #c"]],
  ["stream a fade$", "stream a fade=250ms", ["=250ms", " = 250 ms", "=0.25s", "=0,25 S", "=.25 s"]],
  ["stream a fade=$", "stream a fade=2min", ["2min", "2 min", "120s"]],
  ["bus v i2c hz=$", "bus v i2c hz=400kHz", ["400kHz", "400 khz", "400000", "0.4MHz", "0,4 MHz"]],
  [`${CHIP} address=1 current=5mA rext=$`, "rext=1k ", ["1k", "1000", "1kΩ", "1 k\u2126", "1K", "1000 ohm"]],
  [`${CHIP} address=1 current=5mA rext=$`, "rext=4.7k ", ["4k7", "4K7", "4,7k", "4700Ω"]],
  ["limit $", "limit 500mA", ["500mA", "0.5A", "0,5 A", "500 ma", "500000µA"]],
  [`${CHIP} rext=1k current=5mA address=$`, "address=0x16 ", ["0x16", "0X16", "16h", "22"]],
  ["group g $", "group g a.0-7,l.1", ["a.0-7,l.1", "A.0\u20137 , L.1", "\ta.0\u22127,\u00a0l.1  # both"]],
];

test("every form of a value, however it is spaced or cased, means the same", () => {
  for (const [pattern, expected, spellings] of FORMS)
    for (const spelling of spellings) {
      const show = startShow(RIG);
      show.type(pattern.replace("$", spelling));
      assert.ok(
        show.type("dump").some((line) => line.includes(expected)),
        spelling,
      );
    }
});

test("a level on a colour light is white at that level, and 7-0 runs backwards", () => {
  const show = startShow(RIG);
  show.type("set l.0 50%\nlight back a.15-8\nset back.0 25%");
  show.advance(20);
  for (const channel of ["a.0", "a.1", "a.2"]) assertNear(show.share(channel), 0.5, 0.005);
  assertNear(show.share("a.15"), 0.25, 0.005);
});

test("names may hold letters of any script, or be those of JavaScript's own properties", () => {
  const show = startShow(RIG);
  for (const name of ["Bühne", "ΦΩΣ", "灯", "ضوء", "constructor", "__proto__", "toString"]) {
    show.type(`light ${name} a.7\nscene ${name}\nset ${name.toUpperCase()}.0 on\nend\nplay ${name}`);
    show.advance(20);
    assertNear(show.share("a.7"), 1, 0.01, name);
    show.type(`stop\nremove scene ${name}\nremove ${name}`);
  }
  for (const word of ["constructor", "__proto__"])
    for (const line of [
      "$",
      "help $",
      "set l $",
      "effect l $",
      "curve $",
      "chip c $",
      "play $",
      "set l on $=1",
    ])
      assert.match(show.error(line.replace("$", word)), /^unknown /);
});

test("a file gives the same show whatever its line ends, case, spaces and byte-order mark", () => {
  const clean = readShow("tour");
  const dump = (text: string) => startShow(text).type("dump");
  const variants = [
    clean.replaceAll("\n", "\r\n"),
    clean.replaceAll("\n", "\r"),
    `\ufeff${clean.trimEnd()}`,
    clean.toUpperCase().replaceAll(" ", "\t"),
    clean.replaceAll(" ", "\u00a0").replaceAll("-", "\u2013").replaceAll("1.6s", "1,6 s"),
    clean.replaceAll("=", " = ").replaceAll(",", " , "),
  ];
  const expected = dump(clean);
  assert.equal(expected.at(-1), "play cycle");
  // Names keep the capitals with which they were defined.
  for (const text of variants)
    assert.deepEqual(dump(text).join().toLowerCase(), expected.join().toLowerCase());
});

const OFFERS: [string, RegExp][] = [
  ["set a 50", /50% or 50\/255/],
  ["set a 120%", /the most is 100%/],
  ["set l ff8000", /#ff8000/],
  ["set l 00ff00", /#00ff00/],
  ["set l #ff80", /three or six hex digits/],
  ["set l purpel", /"purpel"; did you mean "purple"/],
  ["set a.24 on", /the last is a\.23/],
  ["set a on fade=2", /2ms or 2s/],
  ["set a on fade 2s", /"fade=2s"/],
  ["set a on fde=2s", /"fde"; did you mean "fade"/],
  ["set a on fade=-1s", /cannot be negative/],
  ["plya x", /"plya"; did you mean "play"\?$/],
  ["?", /"help" lists them all/],
  ["light m a.6 a.7", /join targets with commas/],
  ["stop all", /leave the name out/],
  ["effect a sparkle", /the choices are blink, breathe/],
  ["master 100%,0,50%", /ambiguous/],
  ["limit 1,500uA", /1500uA or 1.500uA/],
  [`stream a timeout=${"9".repeat(307)}h`, /far too large/],
  ["chip b pca9956", /did you mean "pca9956b"/],
  ["chip b pca9552 bus=wires address=0xC0", /did you mean 0x60/],
  [`${CHIP} address=1 rext=1k`, /needs current=.*a guess could burn an LED/],
  [`${CHIP} address=1 current=5mA`, /needs rext=/],
  [`${CHIP} address=1 rext=1k current=20`, /20mA or 20A/],
  ["chip b pca9552 bus=wires address=0x60 rext=1k", /takes no rext=/],
  ["set the-lamp-by-the-old-door-lefft on", /did you mean "the-lamp-by-the-old-door-left"/],
];

test("an error names the bad word and offers the nearest valid one, and nothing changes", () => {
  const show = startShow(
    `${RIG}light the-lamp-by-the-old-door-right a.8\nlight the-lamp-by-the-old-door-left a.9`,
  );
  const before = show.type("dump");
  for (const [line, offer] of OFFERS) assert.match(show.error(line), offer);
  assert.deepEqual(show.type("dump"), before);
  assert.equal(show.json("status").overrides, false);
});

test("an offer never drops part of a value, and gives both units that a letter could begin", () => {
  const show = startShow(RIG);
  for (const time of ["1m30s", "1min30s", "1:30", "1e3ms"])
    assert.match(show.error(`wait ${time}`), /is not a time; write it like 250ms/);
  assert.match(show.error("wait 5m"), /did you mean 5ms or 5min\?/);
});
