// Random console lines over a few names, so that most of them are valid and they meet each other.
import fc from "fast-check";

/** GLOWBUS_FUZZ_RUNS sets the number of runs of each property, and GLOWBUS_FUZZ_SEED the seed. */
export function fuzzing(usualRuns: number) {
  const { GLOWBUS_FUZZ_RUNS: runs, GLOWBUS_FUZZ_SEED: seed } = process.env;
  return { numRuns: Number(runs ?? usualRuns), seed: Number(seed ?? 7) };
}

type Part = string | fc.Arbitrary<string | number>;

const arbitrary = (part: Part) => (typeof part === "string" ? fc.constant(part) : part.map(String));
const any = (...parts: Part[]) => fc.oneof(...parts.map(arbitrary));
const word = (words: string) => fc.constantFrom(...words.split(" "));
const join = (glue: string, ...parts: Part[]) =>
  fc.tuple(...parts.map(arbitrary)).map((texts) => texts.filter(Boolean).join(glue));
const line = (...parts: Part[]) => join(" ", ...parts);
const option = (key: string, value: Part) => any("", join("=", key, value));
const upTo = (max: number) => fc.integer({ min: 0, max });
const some = (part: fc.Arbitrary<string>, maxLength: number, glue: string) =>
  fc.array(part, { minLength: 1, maxLength }).map((texts) => texts.join(glue));

const chip = word("a b p n f");
const light = word("l1 l2 lämpchen");
const group = word("g1 g2");
const scene = word("s1 s2 s3");
const show = word("w1 w2 w3");
const look = any(scene, scene, show, show, "c1");
const input = word("i1 i2");
const channel = join(".", chip, upTo(15));
const range = join("-", channel, upTo(15));
const part = any(chip, chip, channel, range, light, group, "all", join(".", light, upTo(1)));
const target = any(part, part, some(part, 3, ","));
const level = any(word("on off 0 1/3 0.001%"), join("", upTo(100), "%"), join("/", upTo(255), "255"));
const value = any(
  level,
  level,
  level,
  word("red #f80 #123456 warmwhite tomato #12345680 3000K hsv(30,50%,9%)"),
);
const time = any(word("0s 1.5s 0,25s 2min"), join("", upTo(900), "ms"));
const period = any(word("1s 2s"), join("", fc.integer({ min: 1, max: 3000 }), "ms"));
const fade = any(option("fade", time), option("fade", time), line(option("fade", time), "mix=light"));

/** The most that each chip's channels may ever carry, in microamps. */
export const CURRENTS = { a: 20_000, b: 10_000, n: 15_000, f: 5_000 };

const tuning = line(option("dimming", word("deep pwm")), option("onfault", word("report off")));
export const RIG = [
  "bus wires i2c",
  "bus chain spi",
  "chip a pca9956b bus=wires address=0x15 rext=1k current=20mA oe=3 reset=4",
  "chip b pca9955 bus=wires address=0x68 rext=2k current=10mA",
  "chip p pca9552 bus=wires address=0x60",
  "chip n pca9745b bus=chain position=0 rext=1k current=15mA",
  "chip f pca9745b bus=chain position=1 rext=2k2 current=5mA",
];

/** The rig with something of each kind defined, so that random lines have names to use from the start. */
export const STARTER = [
  ...RIG,
  "light l1 a.0-11 color=grb",
  "group g1 l1,n",
  "input i1 p.15",
  ...["scene s1", "effect all wave", "end", "scene s2", "set g1 40%", "end"],
  ...["show w1 repeat=forever", "step s1 fade=300ms", "step s2 hold=200ms", "end", "play w1"],
];

/** Most lines leave each of these out, so that they are short enough to be valid. */
const rare = (key: string, value: Part) => any("", "", "", join("=", key, value));
const relative = any("@", join(".", "@", upTo(5)), join("-", join(".", "@", upTo(9)), upTo(9)));
const use = line(
  rare("on", any(target, light, relative)),
  rare("level", level),
  rare("speed", word("0.5 3")),
);
const copies = line(rare("on", any(light, group, "all")), rare("layer", upTo(2)));

const palette = word("p1 ocean fire");
const laidOut = any(light, light, group, "all", join(".", light, word("x0 x1-0 y1")), target, "@");
const cueOptions = line(
  option("along", word("index x y radius angle member")),
  rare("reverse", word("on off")),
  rare("level", level),
  rare("fill", level),
);
const bounce = option("bounce", "on");
const spread = option("spread", word("0 0.33 1 2,5"));
const kindWithOptions = any(
  line("chase", bounce, option("width", word("1 2 9"))),
  line("comet", bounce, option("tail", upTo(5))),
  line(word("wave rainbow"), bounce, spread),
  line(word("noise fire"), spread, option("seed", upTo(1)), rare("low", word("none 10%"))),
  word("blink breathe twinkle flicker wipe"),
);
const stop = any(value, value, join(":", value, level));

const cue = any(
  line("set", laidOut, any(palette, value), cueOptions),
  line(
    "effect",
    laidOut,
    kindWithOptions,
    option("palette", palette),
    cueOptions,
    rare("count", word("1 3")),
  ),
  line("set", any(relative, join(",", relative, part)), value),
  line("effect", relative, word("chase wave twinkle")),
  line("set", target, value),
  line("set", target, value),
  line(
    "effect",
    target,
    word("breathe chase wave wipe rainbow"),
    option("period", period),
    option("high", value),
  ),
  line("effect", target, "blink", option("duty", level), option("low", any(value, "none"))),
  line("effect", target, word("twinkle flicker"), option("seed", upTo(9))),
  line(
    "effect",
    target,
    word("blink breathe"),
    option("period", period),
    option("high", level),
    "engine=chip",
  ),
  line("set", join(".", "p", upTo(15)), level, "engine=chip"),
);
const stepTimes = line(fade, option("hold", any(time, "forever")), option("ease", word("in out")));
const step = line("step", any(scene, look), stepTimes, use);
const showHeader = line(
  "show",
  show,
  option("repeat", word("2 forever")),
  option("order", any("bounce", "shuffle", "shuffle seed=3")),
  option("then", any(look, "stop")),
);

/** Definitions, of one line or several. */
export const definition = any(
  line(
    "clip c1",
    word('file=Intro.fseq file="a#;b.GIF" file=0a1b2c3d.clip'),
    rare("first", word("1 9")),
    rare("for", period),
    rare("curve", word("linear show")),
  ),
  join("\n", line("scene", scene), some(cue, 3, "\n"), "end"),
  join("\n", line("scene", scene), some(cue, 2, "\n"), "end"),
  join("\n", showHeader, some(step, 3, "\n"), "end"),
  line("light", light, target, option("color", word("rgb grb wrgb wc"))),
  line("light", light, join("", chip, ".0-5"), "color=cw", option("warm", "2000K"), option("cold", "9000K")),
  line("light", light, join("", chip, word(".0-5 .11-0")), "color=brg", option("white", "#ffe0c0")),
  line("light l1", join("", chip, word(".0-11 .15-4")), "color=rgb"),
  any(
    line("light", light, word("a.0-3 b.7-4"), any("ring=on", line("grid=2x2", option("serpentine", "on")))),
    line(
      "light",
      light,
      "a.0-11 color=rgb",
      word("grid=2x2 grid=4x1 ring=on"),
      rare("first", "bottom-right"),
    ),
    line("place", light, some(join(",", word("0 1 -2.5 .001"), upTo(3)), 4, " ")),
    line("place l1 0,0 3,1 1,-1 1,2"),
  ),
  any(line("palette", palette, stop, some(stop, 3, " ")), line("remove", palette)),
  line("group", group, target),
  any(line("unused", any(channel, range)), line("remove unused", target)),
  any(
    line("input", input, join(".", "p", upTo(15))),
    line("input", input, "pin=9", option("debounce", time)),
  ),
  line("remove", any(chip, light, group, look, input, line("when", input))),
  any(fc.constantFrom(...RIG), line(fc.constantFrom(RIG[2], RIG[3], RIG[5], RIG[6]), tuning)),
);

/** Commands whose whole effect is in the dump. */
export const setting = any(
  line("play", look, option("layer", upTo(2))),
  line("play", look, option("layer", upTo(7))),
  line("play", look, use, rare("layer", upTo(2)), rare("repeat", "2"), rare("step", word("1 2"))),
  line(
    "start",
    any(scene, line(show, "repeat=forever")),
    use,
    rare("layer", upTo(2)),
    rare("restart", "off"),
  ),
  line("stop", look, copies),
  line("speed", word("0.5 1 2 33%"), any("", look)),
  line("master", any(level, "on", word("+10% -10%"))),
  any("blackout off", "blackout off", "blackout"),
  line("curve", any("cie", "linear", "gamma 2.2")),
  line("fps", word("30 59.94 100")),
  line(
    "limit",
    any("off", "off", join("", upTo(400), "mA"), line(join("", upTo(400), "mA"), "before=master")),
  ),
  line("stream", any(target, "off"), option("start", word("2 40")), option("timeout", period), fade),
);

const oneCommand = any(
  setting,
  setting,
  line(cue, fade, option("for", period)),
  line("play", look, fade),
  line("stop", any("", look), fade, option("at", word("step cycle"))),
  line(word("play start"), look, use, fade, rare("for", period), rare("repeat", "3"), rare("step", "2")),
  line(word("pause resume resume next"), any("", look), copies),
  line("flash", target, any("", value), rare("rise", time), rare("hold", time), fade),
  line("release", any("", target), fade),
  line("blackout", word("on off off"), fade),
  line("master", level, fade),
);

export const playing = any(oneCommand, oneCommand, oneCommand, some(oneCommand, 3, "; "));

export const rule = (edges: string) => line("when", input, word(edges), playing);

const timeOfDay = word("18:00 6:30 23:59:59 sunrise sunset sunset-30min sunrise+1.5h sunrise-90s");

/** Inputs, rules and settings that act by themselves, but not while nothing is pressed and the time is not known. */
export const unattended = any(
  line(
    "input",
    input,
    "pin=10",
    option("active", word("low high")),
    option("long", period),
    option("gap", period),
  ),
  line("input k1 pin=26 analog=on", option("smooth", time), option("band", word("0% 3% 1/3"))),
  rule("pressed released clicked double held holding"),
  line(
    "when",
    input,
    "holding",
    option("every", period),
    "master -5%",
    option("min", level),
    option("bounce", "on"),
  ),
  line("when k1 above", word("1% 1/3 99.5%"), playing),
  line("follow k1", option("from", level), option("to", level)),
  line("zone", word("+01:00 -03:30 +13:45 utc"), option("summer", word("eu us au nz none"))),
  line("location", any("52.52, 13.40", "-33,87 151,21", "89.9 -180", "0.0000001 0")),
  line("at", timeOfDay, option("days", word("mon fri-mon tue,thu,sat-sun")), playing),
  line("at", timeOfDay, playing),
  any(line("remove at", timeOfDay), line("remove", word("rtc location k1")), "remove when k1"),
  any("bus clock i2c\nrtc ds3231 bus=clock", "rtc ds3231 bus=wires"),
  line("remember", word("on on off")),
);

/** What makes those act. */
export const passingTime = any(
  line(
    "time",
    join("", word("2027-03-28 2027-06-21 2027-10-31 2099-12-31"), "T", upTo(23), word(":00 :30:15 :59Z")),
  ),
  line("time", option("format", "json")),
  line("sim input k1", level),
  line("sim rtc", word("unplug plug drain")),
  line("identify", any("", target, "off"), option("hold", any(period, "forever"))),
);

export const question = any(
  word("status list clips faults dump scan version help"),
  line(word("status list faults"), "format=json"),
  line("get", target, option("format", "json")),
  line("thermal", chip, option("ambient", "40C")),
  line("reg", chip, word("mode1 mode2 pwm0 3")),
  line("faults test", any("", chip)),
);

export const trouble = any(
  line("sim", word("open short mend mend"), channel),
  line("sim", word("unplug plug plug brownout brownout overheat cool cool"), chip),
  line("sim input", input, word("high low")),
  "sim jam wires",
);
