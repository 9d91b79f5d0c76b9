/** Records calls on the TypeScript loops, and has the C loops repeat them. */
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type BatchPlanner, typeScriptBatchPlanner } from "../../../drivers/shadow/batches.js";
import { whitesOf } from "../../../runner/kernel/channel-levels.js";
import { ONE } from "../../../runner/kernel/formats.js";
import { type Kernel, typescriptKernel } from "../../../runner/kernel/kernel.js";
import { paintDefaults } from "../../../runner/kernel/paint-parameters.js";

const NAMES = (
  "fill isFilled copy fillSlots paint mix overlay unpackStream disableMarkedSlots applyCurve writeDutyAndGain litMask " +
  "planBursts nextBurst planFrames nextFrame addAwaChecksum " +
  "findChannel findRepeatedChannel countLeds fillRole groupIntoLeds linkLeds listLeds " +
  "packBursts packFrames " +
  "layOutGrid layOutRing selectLeds copyPoints clearPoints measureAlong rankDistances " +
  "addCrc32 decodeClipFrame findCells samplePicture dimUnpacked " +
  "sliceLeds startFlashes paintFlashes " +
  "listRuns mixLight keepCurrents fillWhiteRange paintLightFlashes"
).split(" ");
const ARGUMENTS = 8;
export const REFUSED = -1;

const compiler = process.env.CC || "cc";
const sources = fileURLToPath(new URL("../../../runner/kernel/native/", import.meta.url));

/** For a test's `skip` option. Where the sanitizers are asked for, a missing compiler is a failure. */
export function skipWithoutCompiler(): string | false {
  if (process.env.GLOWBUS_SANITIZE === "1" || !spawnSync(compiler, ["--version"]).error) return false;
  const reason = `no C compiler named ${compiler}, so the C kernel is not compared with the TypeScript one`;
  console.warn(`SKIPPED: ${reason}`);
  return reason;
}

/** Returns the path of replay.c's program. */
export function compile(folder: string): string {
  const program = join(folder, "replay");
  const loops = readdirSync(sources).filter((name) => name.endsWith(".c") && name !== "loops_xs.c");
  const sanitizers = ["-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"];
  execFileSync(compiler, [
    ...["-std=c99", "-O2", "-Wall", "-Wextra", "-Werror", "-I", sources, "-o", program],
    ...(process.env.GLOWBUS_SANITIZE === "1" ? sanitizers : []),
    fileURLToPath(new URL("replay.c", import.meta.url)),
    ...loops.map((name) => join(sources, name)),
  ]);
  return program;
}

const words = (...values: number[]) => Buffer.from(Int32Array.from(values).buffer);
const bytesOf = (view: ArrayBufferView) =>
  Buffer.from(new Uint8Array(view.buffer, view.byteOffset, view.byteLength));

/** The members of the C struct PaintParameters, in order. */
export const parameterNames = /\{\s+int32_t ([^;]*);\s+\} PaintParameters;/
  .exec(readFileSync(join(sources, "loops.h"), "utf8"))![1]
  .split(/,\s*/);
/** Those that are from 0 to 1 in a cue, and that loops_xs.c reads with `fraction`. */
export const fractionNames = [
  ...readFileSync(join(sources, "loops_xs.c"), "utf8").matchAll(/into->(\w+) = fraction/g),
].map(([, name]) => name);

const roundedNames = ["level", "spread"];
const asWholeNumber = (name, value) =>
  roundedNames.includes(name) ? Math.round(value * ONE) : value * (fractionNames.includes(name) ? ONE : 1);
const asStruct = (parameters) =>
  Int32Array.from(parameterNames, (name) =>
    name.endsWith("Whites")
      ? whitesOf(parameters[name.slice(0, -"Whites".length)] ?? 0)
      : asWholeNumber(name, parameters[name] ?? paintDefaults[name] ?? 0),
  );
const tablesOf = ({ places, plane, palette, results }) =>
  [places, plane, palette?.stops, results].map((table) => table ?? new Uint8Array(0));

export class Recording {
  readonly calls: { name: string; input: Buffer; output: Buffer; result: number; numbers: number[] }[] = [];
  /** The TypeScript loops. A refusal is recorded, and returned as REFUSED. */
  readonly loops = Object.fromEntries(
    Object.entries({ ...typescriptKernel, ...typeScriptBatchPlanner }).map(([name, loop]) => [
      name,
      (...values) => this.#record(name, loop, values),
    ]),
  ) as unknown as Kernel & BatchPlanner;

  /** Fails unless each call gives the same result, and leaves the same in every buffer. */
  replay(program: string): void {
    const input = Buffer.concat(this.calls.map((call) => call.input));
    // LeakSanitizer cannot run in every container, and the loops allocate nothing.
    const env = { ...process.env, ASAN_OPTIONS: "detect_leaks=0" };
    const output = execFileSync(program, { input, env, maxBuffer: Infinity });
    let at = 0;
    for (const { name, output: expected, numbers } of this.calls) {
      const got = output.subarray(at, (at += expected.length));
      if (!got.equals(expected)) assert.deepEqual([...got], [...expected], `${name} differs with ${numbers}`);
    }
    assert.equal(at, output.length);
  }

  #record(name, loop, values) {
    const buffers = values
      .filter((value) => typeof value === "object")
      .flatMap((value) => (ArrayBuffer.isView(value) ? value : [asStruct(value), ...tablesOf(value)]));
    const numbers = values.filter((value) => typeof value !== "object");
    assert.ok(
      numbers.every((value) => value === (value | 0)),
      `${name} got ${numbers}, and C takes only 32-bit integers`,
    );
    const input = Buffer.concat([
      words(NAMES.indexOf(name)),
      ...buffers.flatMap((buffer) => [words(buffer.byteLength), bytesOf(buffer)]),
      Buffer.alloc(4 * (ARGUMENTS - buffers.length)),
      words(...numbers),
      Buffer.alloc(4 * (ARGUMENTS - numbers.length)),
    ]);
    let returned;
    try {
      returned = loop(...values);
    } catch (error) {
      if (!(error instanceof RangeError && error.message.endsWith("does not fit"))) throw error;
      returned = REFUSED;
    }
    const result = Number(returned ?? 0);
    const output = Buffer.concat([words(result), ...buffers.map(bytesOf)]);
    this.calls.push({ name, input, output, result, numbers });
    return returned;
  }
}
