import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, describe, test } from "node:test";
import fc from "fast-check";
import { LONGEST_BURST, ROW_SIZE } from "../../../drivers/shadow/layout.js";
import { createVirtualHost } from "../../../hosts/virtual/host.js";
import { start } from "../../../main.js";
import {
  CLEAR,
  COLOR,
  CURVE_SIZE,
  FULL,
  MAY_GO_OUT,
  ONE,
  SEGMENT_SIZE,
  WHOLE,
} from "../../../runner/kernel/formats.js";
import { typescriptKernel } from "../../../runner/kernel/kernel.js";
import { NO_POINT } from "../../../runner/kernel/points.js";
import { shapeNames } from "../../../runner/kernel/shapes.js";
import { packWhiteRange } from "../../../runner/kernel/tunable-white.js";
import { builtInEffects } from "../../../runner/looks/effects.js";
import { cie, curveNamed, linear } from "../../../runner/output/curve.js";
import { effectLines, MIXED_LIGHTS } from "./effect-lines.js";
import { compile, fractionNames, parameterNames, Recording, REFUSED, skipWithoutCompiler } from "./twin.js";

const seed = Number(process.env.GLOWBUS_SEED ?? 1);
const numRuns = 500;

const range = (min, max) => fc.integer({ min, max });
const wild = fc.oneof(fc.integer(), fc.constantFrom(-1, 0, 0x7fffffff, -0x80000000), range(-3, 300));
const mostly = (usual, odd = wild, weight = 12) => fc.oneof({ arbitrary: usual, weight }, odd);
const upTo = (max) => fc.oneof(range(0, max), fc.constantFrom(0, 1, max - 1, max));
const array = (Type, element, minLength, maxLength = minLength) =>
  fc.array(element, { minLength, maxLength, size: "max" }).map((values) => Type.from(values));
/** Now and then cuts a buffer short. */
const cut = (buffers) =>
  fc.tuple(buffers, range(-900, 70)).map(([buffer, by]) => (by > 0 ? buffer.slice(0, -by) : buffer));

const level = mostly(upTo(FULL));
const weight = mostly(fc.oneof(upTo(ONE), fc.constant(ONE)));
const color = range(COLOR, COLOR | 0xffffff);
const colorWithWhites = fc
  .tuple(color, fc.oneof(range(0x100, 0x1ff), range(1000, 20_000)))
  .map(([bits, whites]) => whites * 2 ** 32 + bits);
const packedValue = mostly(fc.oneof(upTo(FULL), color, colorWithWhites, fc.constant(CLEAR)));
const levels = array(Uint16Array, upTo(FULL), 0, 40);
const slot = fc
  .tuple(range(0, 15), mostly(range(0, 40), range(0, 0xfff)))
  .map(([top, at]) => (top << 12) | at);
const slots = array(Uint16Array, slot, 0, 40);
const bytes = array(Uint8Array, upTo(255), 0, 60);

const field = (usual) => mostly(usual, wild, 60);
const segment = fc.tuple(
  ...[range(0, 24), upTo(24), range(0, 48), range(0, 48)].map(field),
  ...[fc.oneof(range(254, 255), range(1, 255)), upTo(255), range(0, 1), upTo(30_000)].map(field),
);
const segments = cut(
  fc.array(segment, { minLength: 3, maxLength: 3 }).map((rows) => Int32Array.from(rows.flat())),
);
const share = fc
  .tuple(fc.oneof(upTo(WHOLE), range(0, WHOLE / 4), range(0, 40_000), range(0, 2000)), fc.boolean())
  .map(([part, mayGoOut]) => (mayGoOut ? part | MAY_GO_OUT : part));
const shares = cut(array(Int32Array, share, 48));
const whiteRange = fc.oneof(
  fc.constantFrom(0, packWhiteRange(2700, 6500), packWhiteRange(1000, 20_000)),
  wild,
);
const curveWithWhiteRanges = array(Array, whiteRange, 20, 41).map((ranges) =>
  Int32Array.from([...cie.shares, ...ranges]),
);
const curve = cut(
  mostly(
    fc.oneof(fc.constantFrom(cie.shares, linear.shares), curveWithWhiteRanges),
    array(Int32Array, wild, CURVE_SIZE),
    4,
  ),
);

const fraction = fc
  .double({ min: 0, max: 1, noNaN: true })
  .chain((tiny) => fc.constantFrom(tiny, 0.3, 0.5, 1));
/** Most cues lack most parameters, and those that lack all of these take the C twin's quicker loops. */
const seldom = (values) => mostly(fc.constant(undefined), values, 3);
const ledTable = (Type, element) => mostly(array(Type, element, 80), array(Type, element, 1, 9), 60);
const tableValue = fc.tuple(mostly(fc.oneof(upTo(ONE), color)), mostly(fc.constantFrom(0, 0x140, 2700)));
const stops = fc
  .array(fc.tuple(tableValue, mostly(upTo(ONE))), { minLength: 2, maxLength: 17 })
  .map((list) => Int32Array.from(list.sort((a, b) => a[1] - b[1]).flat(2)));
const paintParameters = fc.record({
  ...Object.fromEntries(
    parameterNames.map((name) => [name, fractionNames.includes(name) ? fraction : mostly(upTo(40), wild, 2)]),
  ),
  high: packedValue,
  low: packedValue,
  level: seldom(mostly(fraction, fc.constant(2), 40)),
  spread: seldom(fc.double({ min: 0, max: 100, noNaN: true })),
  tail: seldom(mostly(upTo(9))),
  reverse: seldom(upTo(1)),
  bounce: seldom(upTo(1)),
  filled: seldom(mostly(upTo(20 * 256))),
  aspect: seldom(mostly(upTo(900))),
  places: seldom(ledTable(Uint16Array, fc.oneof(upTo(20), upTo(FULL)))),
  plane: seldom(ledTable(Uint16Array, upTo(FULL))),
  palette: seldom(fc.record({ stops })),
  results: seldom(seldom(array(Array, tableValue, 40).map((list) => Int32Array.from(list.flat())))),
});
const progress = fc.oneof(upTo(20), upTo(5000), upTo(ONE), wild);
const paintArguments = (shape) => [levels, slots, curve, paintParameters, shape, progress, weight];

const wireOrder = fc
  .constantFrom([0], [1, 0], [1, 0, 2], [3, 2, 1, 0])
  .map((order) => Uint8Array.from(order));
/** Mostly unlinked channels, with one whole RGB LED and some links that lead anywhere. */
const links = array(Uint16Array, mostly(fc.constant(0), slot, 30), 41).map((table) => {
  table.set([0x2006, 0x3007, 0x9005], 5);
  return table;
});

const coordinate = fc.oneof(
  range(-3, 3).map((units) => 1000 * units),
  range(-1e9, 1e9),
  range(-9, 9),
);
const points = (element, length = 80) => cut(array(Int32Array, element, length));
const somePoints = points(mostly(coordinate, fc.constant(NO_POINT), 2));
const distances = array(Uint16Array, fc.oneof(upTo(FULL), upTo(40)), 0, 30);

/** The columns and rows of a grid, and then cells that mostly lie in it. */
const cells = fc
  .tuple(range(3, 6), range(3, 6), array(Uint16Array, mostly(range(0, 2), upTo(FULL), 400), 80))
  .map(([columns, rows, rest]) => Uint16Array.of(columns, rows, ...rest));

/** Rows of a level, three lengths and a start, most of them near time 0 on either side of its wrap. */
const flashLength = fc.oneof(fc.constant(0), upTo(400), upTo(0xffff));
const flashStart = mostly(range(-500, 500)).map((ms) => [ms & 0xffff, ms >>> 16]);
const flashes = cut(
  fc
    .array(fc.tuple(upTo(FULL), flashLength, flashLength, flashLength, flashStart), {
      maxLength: 30,
      size: "max",
    })
    .map((rows) => Uint16Array.from(rows.flat(2))),
);

/** The loops that keep colours rely on a curve that rises from 0 to WHOLE, as every curve of a show does. */
const risingCurve = cut(
  fc.constantFrom(...["cie", "cie", "linear", 0.2, 2.2, 5].map((name) => curveNamed(name).shares)),
);
const ledLevels = cut(array(Uint16Array, fc.oneof(upTo(FULL), range(0, 300), fc.constant(0x8080)), 48));
/** Three runs of 16 channels each, of any width, on adjacent or scattered channels, with or without a white balance. */
const runs = cut(
  fc
    .array(
      fc.tuple(
        field(fc.constantFrom(1, 2, 3, 3, 4)),
        field(range(1, 3)),
        fc.constantFrom([0, 1, 2, 3], [0, 1, 2, 3], [0, 2, 4, 7]),
        fc.oneof(fc.constant([FULL, FULL, FULL, FULL]), array(Array, upTo(FULL), 4)),
      ),
      { minLength: 3, maxLength: 3 },
    )
    .map((rows) =>
      Uint16Array.from(
        rows.flatMap(([width, count, channels, balances], i) => [
          width,
          count,
          ...channels.map((at) => 16 * i + at),
          ...balances,
        ]),
      ),
    ),
);
const firstSlots = fc
  .shuffledSubarray([...Array(48).keys()], { minLength: 44 })
  .map((all) => Uint16Array.from(all));

const kernelArguments = {
  sliceLeds: [levels, slots, mostly(range(0, 20)), mostly(range(0, 20))],
  startFlashes: [flashes, slots, levels, wild, ...Array(3).fill(mostly(flashLength)), range(0, 1)],
  paintLightFlashes: [ledLevels, ledLevels, flashes, runs, risingCurve, mostly(range(-100, 900)), weight],
  paintFlashes: [levels, flashes, mostly(range(-100, 900))],
  addCrc32: [cut(array(Int32Array, wild, 1)), bytes, mostly(range(0, 9)), mostly(range(0, 30))],
  // clip-frame.test.ts has cases that are clips.
  decodeClipFrame: [bytes, bytes, array(Uint16Array, mostly(upTo(1)), 0, 2), mostly(range(0, 20)), wild],
  findCells: [cut(fc.constant(new Uint16Array(82))), points(mostly(coordinate, wild, 300))],
  samplePicture: [
    ...[cut(fc.constant(new Uint8Array(40))), slots, cut(cells), cut(array(Uint8Array, upTo(255), 108))],
    ...[mostly(range(1, 6)), mostly(range(1, 6))],
  ],
  dimUnpacked: [levels, slots, mostly(range(0, 40)), weight],
  layOutGrid: [points(fc.constant(0)), mostly(range(1, 7)), mostly(range(1, 7)), mostly(upTo(15))],
  layOutRing: [points(fc.constant(0), 600), mostly(range(1, 300))],
  selectLeds: [
    cut(fc.constant(new Uint16Array(40))),
    slots,
    somePoints,
    mostly(upTo(1)),
    coordinate,
    coordinate,
  ],
  copyPoints: [somePoints, slots, somePoints, slots, levels],
  clearPoints: [somePoints],
  measureAlong: [
    distances,
    fc.oneof(points(mostly(coordinate, wild, 300)), points(range(-9, 9)), points(range(5000, 5001))),
    mostly(upTo(3)),
    upTo(1),
  ],
  rankDistances: [
    cut(fc.constant(new Uint16Array(30))),
    distances,
    distances.map((all) => all.sort()),
    mostly(upTo(300)),
  ],
  fill: [levels, level],
  isFilled: [array(Uint16Array, mostly(fc.constant(7)), 0, 12), mostly(fc.constant(7))],
  copy: [levels, levels],
  fillSlots: [levels, slots, level],
  mix: [levels, levels, weight],
  overlay: [levels, levels, levels, weight],
  disableMarkedSlots: [slots, array(Uint16Array, range(0, 2), 0, 40), mostly(range(0, 2))],
  paint: paintArguments(mostly(range(-1, shapeNames.length))),
  unpackStream: [
    levels,
    slots,
    bytes,
    mostly(range(0, 9)),
    mostly(range(0, 30)),
    cut(fc.constant(cie.levels)),
    curve,
    range(0, 1),
  ],
  fillWhiteRange: [curve, slots, whiteRange],
  listRuns: [
    array(Uint16Array, upTo(FULL), 0, 90),
    links,
    cut(array(Uint16Array, mostly(fc.constant(FULL), upTo(FULL)), 41)),
  ],
  mixLight: [ledLevels, ledLevels, runs, risingCurve, mostly(upTo(ONE)), weight],
  keepCurrents: [
    ledLevels,
    ledLevels,
    mostly(firstSlots, slots),
    runs,
    risingCurve,
    mostly(range(30, 45)),
    range(0, 1),
  ],
  applyCurve: [shares, ledLevels, runs, risingCurve, weight, segments, mostly(range(0, 3))],
  writeDutyAndGain: [
    ...[cut(array(Uint8Array, upTo(255), 72)), shares, segments, mostly(range(0, 1)), mostly(range(2, 3))],
    ...[weight, mostly(fc.constantFrom(0, 8))],
  ],
  litMask: [bytes, mostly(range(0, 9)), mostly(range(0, 25))],
  addAwaChecksum: [cut(array(Uint8Array, upTo(255), 4)), bytes, mostly(range(0, 9)), mostly(range(0, 30))],
  findChannel: [slots, mostly(range(0, 40))],
  findRepeatedChannel: [cut(fc.constant(new Uint8Array(512))), slots],
  countLeds: [slots],
  fillRole: [levels, slots, mostly(range(0, 7)), level],
  groupIntoLeds: [cut(fc.constant(new Uint16Array(40))), slots, mostly(wireOrder, bytes, 4)],
  linkLeds: [links, slots, mostly(range(1, 4))],
  listLeds: [
    ...[
      cut(fc.constant(new Uint16Array(90))),
      links,
      cut(array(Uint8Array, mostly(fc.constant(0), upTo(2)), 41)),
    ],
    ...[mostly(range(0, 9)), mostly(range(0, 20)), mostly(range(10, 41))],
  ],
};
const refusing = [
  ...["addCrc32", "decodeClipFrame", "findCells", "samplePicture", "dimUnpacked"],
  ...["layOutGrid", "layOutRing", "selectLeds", "copyPoints", "measureAlong", "rankDistances"],
  "findRepeatedChannel",
  "groupIntoLeds",
  "linkLeds",
  "listLeds",
  "paint",
  "unpackStream",
  "listRuns",
  "mixLight",
  "paintLightFlashes",
  "keepCurrents",
  "applyCurve",
  "writeDutyAndGain",
  "litMask",
  "addAwaChecksum",
];

/** Room for the registers of the largest of the layouts. */
const SHADOW_SIZE = 0x6c;
/** Flags, channels, PWM0, IREF0 and PWMALL of some parts, and a hole. */
const layouts = [
  [3, 24, 0x0a, 0x22, 0x3f],
  [1, 24, 0x0a, 0x22, 0x3f],
  [1, 16, 0x0a, 0x22, 0x42],
  [3, 16, 0x08, 0x18, 0x40],
  [3, 16, 0x08, 0x18, 0x44],
  [1, 24, 0x10, 0x28, 0x6a],
  [0, 0, 0, 0, 0],
];
const registers = fc.oneof(
  array(Uint8Array, upTo(255), SHADOW_SIZE),
  array(Uint8Array, mostly(fc.constant(9), upTo(255), 4), SHADOW_SIZE),
  fc.constantFrom(9, 200).map((value) => new Uint8Array(SHADOW_SIZE).fill(value)),
);
const chips = (choices) =>
  fc.array(fc.tuple(fc.constantFrom(...choices), upTo(255), registers, registers), { maxLength: 3 });
/** Bytes of the table to overwrite. */
const damage = mostly(
  fc.constant([]),
  fc.array(fc.tuple(range(0, 2), range(0, 14), fc.oneof(range(0, 70), upTo(255))), { maxLength: 4 }),
  2,
);
const shortfall = mostly(fc.constant(0), range(1, ROW_SIZE));

/** A flush as a bank does it, with damage to the table before and after the plan. */
function flush(loops, onChain, inBatches, [rows, early, late, ...short]) {
  const join = (parts, by) =>
    Uint8Array.from(parts.flatMap((part) => [...part])).slice(0, by ? -by : Infinity);
  const padded = rows.map(([layout, limit], chip) => [
    ...layout,
    limit,
    layout[4] + 2,
    chip * SHADOW_SIZE,
    0,
    ...new Uint8Array(ROW_SIZE - 9),
  ]);
  const table = join(padded, short[0]);
  const [wanted, held] = [2, 3].map((index) =>
    join(
      rows.map((row) => row[index]),
      short[index - 1],
    ),
  );
  const out = join([new Uint8Array(onChain ? 2 * rows.length + 2 : LONGEST_BURST)], short[3]);
  const spoil = (changes) => changes.forEach(([chip, at, value]) => (table[chip * ROW_SIZE + at] = value));
  spoil(early);
  const frames = onChain ? loops.planFrames(wanted, held, table) : loops.planBursts(wanted, held, table);
  spoil(late);
  const batch = join([new Uint8Array(2 * LONGEST_BURST)], short[3]);
  const addresses = Uint8Array.from(rows, (_, chip) => 0x10 + chip);
  if (inBatches && onChain)
    for (let left = frames; left >= 0; left -= 9) loops.packFrames(held, table, batch, out.length, 9);
  else if (inBatches)
    while (loops.packBursts(wanted, held, table, addresses, batch, (rows[0]?.[1] ?? 0) % 3) > 0);
  else if (onChain) for (let left = Math.max(frames, 1); left >= 0; left--) loops.nextFrame(held, table, out);
  else for (let burst = 1; burst > 0;) burst = loops.nextBurst(wanted, held, table, out, burst >> 8);
}

describe("the C loops", { skip: skipWithoutCompiler() }, () => {
  let folder, program;
  before(() => (program = compile((folder = mkdtempSync(join(tmpdir(), "glowbus-twin-"))))));
  after(() => rmSync(folder, { recursive: true }));

  /** Also makes sure that the cases reach both sides of the checks. */
  function compare(recording: Recording, refuses: boolean) {
    recording.replay(program);
    const refused = recording.calls.filter(({ result }) => result === REFUSED).length;
    assert.equal(refused > 0, refuses);
    assert.ok(refused < recording.calls.length * 0.7);
  }

  for (const [name, values] of Object.entries(kernelArguments)) {
    test(`${name} is bit-exact with the TypeScript, whatever the lengths and arguments`, () => {
      const recording = new Recording();
      for (const sample of fc.sample(fc.tuple(...values), { seed, numRuns }))
        recording.loops[name](...sample.map((value) => value.slice?.() ?? value));
      compare(recording, refusing.includes(name));
    });
  }

  test("every loop of the kernel has cases above", () => {
    assert.deepEqual(Object.keys(kernelArguments).sort(), Object.keys(typescriptKernel).sort());
  });

  for (const [index, name] of shapeNames.entries()) {
    test(`the ${name} shape has a bit-exact twin in shapes.h`, () => {
      const recording = new Recording();
      for (const sample of fc.sample(fc.tuple(...paintArguments(fc.constant(index))), { seed, numRuns: 200 }))
        recording.loops.paint(...sample);
      assert.ok(recording.calls.filter(({ result }) => result !== REFUSED).length > 150);
      recording.replay(program);
    });
  }

  for (const name of Object.keys(builtInEffects)) {
    test(`the ${name} effect gives the same in C, with each of its options`, () => {
      const recording = new Recording();
      const host = createVirtualHost({ show: MIXED_LIGHTS });
      const { board, clock, serial, storage, system, builtInShow } = host;
      start({ board, clock, serial, storage, system, builtInShow, kernel: recording.loops });
      for (const line of effectLines(name)) {
        serial.send(`${line} fade=100ms\n`);
        clock.advance(250);
        assert.equal(serial.takeText(), "ok\n", line);
      }
      assert.ok(recording.calls.filter((call) => call.name === "paint").length > 20);
      compare(recording, false);
    });
  }

  for (const onChain of [false, true]) {
    test(`${onChain ? "chain frames" : "bursts"} are planned alike, also from damaged tables`, () => {
      const recording = new Recording();
      const rows = chips(layouts);
      const cases = fc.tuple(rows, damage, damage, shortfall, shortfall, shortfall, shortfall);
      for (const sample of fc.sample(cases, { seed, numRuns }))
        for (const inBatches of [false, true]) flush(recording.loops, onChain, inBatches, sample);
      compare(recording, true);
    });
  }

  const show = (name) => readFileSync(new URL(`../../../shows/${name}.show`, import.meta.url), "utf8");
  const shows = { tour: show("tour"), wall: show("wall"), deep: show("wall").replaceAll("=pwm", "=deep") };
  for (const [name, text] of Object.entries(shows)) {
    test(`every call of the ${name} show gives the same in C, and none is refused`, () => {
      const recording = new Recording();
      const host = createVirtualHost({ show: text });
      const { board, clock, serial, storage, system, builtInShow } = host;
      const { loops } = recording;
      start({
        board,
        clock,
        serial,
        storage,
        system,
        builtInShow,
        kernel: loops,
        planner: loops,
      }).runner.speed(9);
      host.clock.advance(400);
      assert.ok(recording.calls.length > 300);
      compare(recording, false);
    });
  }
});

test("the TypeScript kernel refuses a segment that reaches outside its buffers", () => {
  const { loops } = new Recording();
  const row = Int32Array.of(0, 16, 0, 16, 255, 100, 0, 3600);
  assert.equal(row.length, SEGMENT_SIZE);
  const split = (registerCount, channelCount) =>
    loops.writeDutyAndGain(new Uint8Array(registerCount), new Int32Array(channelCount), row, 0, 1, ONE, 8);
  assert.deepEqual([split(32, 16), split(31, 16), split(32, 15)], [0, REFUSED, REFUSED]);
});
