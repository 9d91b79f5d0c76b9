/** Firmware that tries the C twins from XS, and prints what came of each try. */
import { createHost } from "glowbus/host";
import { encodeUtf8 } from "../../../console/encoding.js";
import { ONE } from "../../../runner/kernel/formats.js";
import { typescriptKernel } from "../../../runner/kernel/kernel.js";
import { nativeKernel, nativePlanner } from "../../../runner/kernel/native/twins.js";
import { shapeIndex, shapeNames } from "../../../runner/kernel/shapes.js";
import { drawComet } from "../../../runner/looks/draw.js";
import { optionTypes } from "../../../runner/looks/effect-options.js";
import { builtInEffects } from "../../../runner/looks/effects.js";
import { Palettes } from "../../../runner/looks/palettes.js";
import { cie } from "../../../runner/output/curve.js";
import { Canvas } from "../../../runner/play/canvas.js";
import { SAMPLE_VALUES } from "./sample-values.js";

/** A frame on views that start within their buffers, with a table that lies in flash. */
function frame(kernel) {
  const levels = new Uint16Array(9).subarray(1);
  const shares = new Int32Array(9).subarray(1);
  const registers = new Uint8Array(17).subarray(1);
  const slots = Uint16Array.from({ length: 8 }, (_, channel) => 0x8000 | channel);
  const runs = Uint16Array.of(
    3,
    2,
    0,
    1,
    2,
    0,
    0xffff,
    0xffff,
    0xffff,
    0xffff,
    1,
    2,
    6,
    0,
    0,
    0,
    0x8000,
    0,
    0,
    0,
  );
  const segments = Int32Array.of(0, 8, 0, 8, 255, 88, 1, 3600);
  const curve = new Int32Array(cie.shares);
  kernel.paint(
    levels,
    slots,
    curve,
    { high: 0xffff, low: 999, ledCount: 8 },
    shapeIndex("wave"),
    0x123456,
    ONE,
  );
  kernel.unpackStream(levels, slots.subarray(6), Uint8Array.of(3, 200), 0, 2, cie.levels, curve, 0);
  kernel.keepCurrents(levels, levels, slots, runs, curve, 3, 0);
  kernel.mixLight(levels, levels.slice().reverse(), runs, curve, ONE / 4, ONE);
  const asked = kernel.applyCurve(shares, levels, runs, curve, ONE / 2, segments, 1);
  return [
    asked,
    kernel.writeDutyAndGain(registers, shares, segments, 0, 1, ONE, 8),
    kernel.isFilled(levels, 0),
    ...registers,
    ...effects(kernel),
    ...checksum(kernel),
  ];
}

/** A sum of the levels of each built-in effect, with every option set, so that one which C does not read shows. */
function effects(kernel) {
  const canvas = new Canvas(kernel);
  const slots = Uint16Array.from({ length: 16 }, (_, channel) => 0x8000 | channel);
  const table = Uint16Array.from({ length: 32 }, (_, i) => (i < 16 ? i ^ 3 : i * 2000));
  const scope = { looks: { palettes: new Palettes() }, memory: { checkRoomToPlay() {} } };
  return Object.values(builtInEffects).map(({ options, draw }) => {
    const cue = { ledCount: 16, filled: 3000, aspect: 400, [draw === drawComet ? "places" : "plane"]: table };
    for (const { key, field, type } of options)
      cue[field] = optionTypes[type].pack(SAMPLE_VALUES[type], key, scope);
    const levels = new Uint16Array(16);
    draw(cue, canvas, levels, slots, 1234, ONE);
    return levels.reduce((sum, level) => (sum * 31 + level) % 9973, 0);
  });
}

function checksum(kernel) {
  const state = new Uint8Array(4);
  kernel.addAwaChecksum(state, Uint8Array.of(1, 255, 200, 77), 1, 4);
  return state;
}

function outcome(action) {
  try {
    return `returns ${action()}`;
  } catch (error) {
    return (error as Error).name;
  }
}

export default function () {
  const { serial } = createHost();
  const { fill, litMask } = nativeKernel;
  const paint = (parameters, shape) =>
    nativeKernel.paint(
      new Uint16Array(1),
      new Uint16Array(1),
      new Int32Array(258),
      parameters,
      shape,
      0,
      ONE,
    );
  const results = {
    c: frame(nativeKernel),
    typescript: frame(typescriptKernel),
    empty: outcome(() => fill(new Uint16Array(0), 1)),
    narrow: outcome(() => fill(new Uint8Array(4), 1)),
    plain: outcome(() => fill([1, 2], 1)),
    missing: outcome(() => fill(new Uint16Array(4))),
    object: outcome(() => fill(new Uint16Array(4), {})),
    flash: outcome(() => fill(cie.levels, 1)),
    outside: outcome(() => litMask(new Uint8Array(4), 2, 3)),
    shape: outcome(() => paint({}, shapeNames.length)),
    parameters: outcome(() => paint(1, 0)),
    parameter: outcome(() => paint({ high: "1" }, 0)),
    short: outcome(() =>
      nativePlanner.planBursts(new Uint8Array(67), new Uint8Array(68), new Uint8Array(48)),
    ),
  };
  const bytes = encodeUtf8(`${JSON.stringify(results)}\n`);
  serial.onReadable = () => serial.write(bytes, 0, bytes.length);
}
