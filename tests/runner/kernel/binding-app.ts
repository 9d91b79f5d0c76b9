/** Firmware that tries the C twins from XS, and prints what came of each try. */
import { createHost } from "glowbus/host";
import { encodeUtf8 } from "../../../console/terminal/text.js";
import { ONE, WAVE } from "../../../runner/kernel/formats.js";
import { typescriptKernel } from "../../../runner/kernel/kernel.js";
import { nativeKernel, nativePlanner } from "../../../runner/kernel/native/twins.js";
import { cie } from "../../../runner/output/curve.js";

/** A frame on views that start within their buffers, with a table that lies in flash. */
function frame(kernel) {
  const levels = new Uint16Array(9).subarray(1);
  const shares = new Int32Array(9).subarray(1);
  const registers = new Uint8Array(17).subarray(1);
  const slots = Uint16Array.from({ length: 8 }, (_, channel) => 0x8000 | channel);
  const runs = Int32Array.of(0, 8, 0, 8, 255, 88, 1, 3600);
  const curve = new Int32Array(cie.shares);
  kernel.paint(levels, slots, curve, 0xffff, 999, ONE, WAVE, 0x123456, 0x200000);
  kernel.unpackStream(levels, slots.subarray(6), Uint8Array.of(3, 200), 0, 2, cie.levels, curve);
  const asked = kernel.applyCurve(shares, levels, runs, curve, ONE / 2);
  return [
    asked,
    kernel.writeDutyAndGain(registers, shares, runs, 0, 1, ONE, 8),
    kernel.isFilled(levels, 0),
    ...registers,
  ];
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
    short: outcome(() =>
      nativePlanner.planBursts(new Uint8Array(67), new Uint8Array(68), new Uint8Array(48)),
    ),
  };
  const bytes = encodeUtf8(`${JSON.stringify(results)}\n`);
  serial.onReadable = () => serial.write(bytes, 0, bytes.length);
}
