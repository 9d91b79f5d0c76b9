/** An emulated Pico with a logic analyser on its buses and a debugger on its core. */
import type { RunnerStatus } from "../../runner/inspect/status.js";
import { EmulatedPico } from "../emulator/pico/pico.js";
import { wiringOf } from "../emulator/wiring.js";
import { Analyser, type Frame, mean, rateOf } from "./analyser.js";
import { Debugger } from "./debugger.js";
import type { Image } from "./image.js";
import type { Profile } from "./profile/profile.js";

const LOAD_LIMIT_MS = 120_000;

export type FrameFigures = Record<
  "fps" | "longestGapMs" | "bytesPerFrame" | "processorPercent" | "processorMsPerFrame" | "missesPerFrame",
  number
>;

export class Probe {
  /** If it is set, it samples whatever runs in `measured`. */
  static profile: Profile | undefined;
  readonly pico: EmulatedPico;
  readonly analyser: Analyser;
  readonly debugger: Debugger;
  collections = 0;
  readonly #image: Image;
  readonly #buses: string[];
  #curveTimes: number[] | undefined;

  /** The chips of `show` are soldered on. */
  constructor(image: Image, show: string) {
    const wiring = wiringOf(show);
    const pico = (this.pico = new EmulatedPico({ image: image.uf2, wiring }));
    if (!pico.rp2040) throw new Error("the emulator did not start");
    this.#image = image;
    this.#buses = wiring.buses.map(({ name }) => name);
    this.analyser = new Analyser(pico.board);
    this.debugger = new Debugger(pico.rp2040, image.spans);
    this.debugger.watch("fxCollect", () => this.collections++);
  }

  /** The frames that have begun on the first bus. */
  get frames(): readonly Frame[] {
    return this.analyser.frames(this.#buses[0]);
  }

  /** Runs until so many more frames have begun on the first bus. */
  runFrames(count: number, stepMs = 1): void {
    const goal = this.frames.length + count;
    this.pico.runUntil(() => this.frames.length >= goal, 20_000 + 1000 * count, stepMs);
  }

  /** Does `action`, which is the part of a measure that a profile is about. */
  measured<Result>(action: () => Result): Result {
    const { rp2040 } = this.pico;
    const stop = rp2040 && Probe.profile?.sample(rp2040, this.#image);
    const result = action();
    stop?.();
    return result;
  }

  /** Does `action`, and tells what the wires and the core did meanwhile. The rate is that of the slowest bus. */
  timeFrames(action: () => void): FrameFigures {
    const { pico } = this;
    const missesNow = (): number => pico.rp2040?.flashCache.misses ?? 0;
    const [{ nowMs, busyMs }, misses] = [pico, missesNow()];
    this.measured(action);
    const byBus = this.#buses.map((bus) => this.analyser.framesSince(bus, nowMs));
    const fps = Math.min(...byBus.map(rateOf));
    const count = (fps * (pico.nowMs - nowMs)) / 1000;
    const [frames] = byBus;
    return {
      fps,
      longestGapMs: Math.max(...frames.slice(1).map(({ endMs }, index) => endMs - frames[index].endMs)),
      bytesPerFrame: byBus.reduce((total, onBus) => total + mean(onBus.map(({ bytes }) => bytes)), 0),
      processorPercent: (100 * (pico.busyMs - busyMs)) / (pico.nowMs - nowMs),
      processorMsPerFrame: (pico.busyMs - busyMs) / count,
      missesPerFrame: Math.round((missesNow() - misses) / count),
    };
  }

  /** Does `action`, and counts the frames that apply the curve. The wires miss those that change no register. */
  timeComputedFrames(action: () => void): Pick<FrameFigures, "fps" | "longestGapMs"> {
    const times = (this.#curveTimes ??= this.#watchCurve());
    times.length = 0;
    action();
    const gaps = times.slice(1).map((ms, index) => ms - times[index]);
    return { fps: 1000 / mean(gaps), longestGapMs: Math.max(...gaps) };
  }

  #watchCurve(): number[] {
    const times: number[] = [];
    this.debugger.watch("glowbus_apply_curve", () => times.push(this.pico.nowMs));
    return times;
  }

  /** Runs a line that must succeed, and returns its reply. */
  command(line: string): string[] {
    const reply = this.pico.command(line, LOAD_LIMIT_MS);
    if (!reply.includes("ok")) throw new Error(`${line} gave: ${reply.join("\n")}`);
    return reply;
  }

  /** Sends lines in the plain mode, as fast as the board takes them. Returns the first error, if there is one. */
  sendAll(lines: readonly string[]): string | undefined {
    const replies = (): string[] => this.pico.usb.text.match(/^(ok|error: .*)(?=\n)/gm) ?? [];
    this.pico.usb.take();
    this.pico.usb.send(`${lines.join("\n")}\n`);
    this.pico.runUntil(() => replies().length === lines.length, LOAD_LIMIT_MS, 2);
    return replies().find((reply) => reply !== "ok");
  }

  /** Replaces everything, as `glowbus push` does. Returns the first error, if there is one. */
  push(show: string): string | undefined {
    this.command("console plain");
    return this.sendAll([
      "begin",
      ...show.split("\n").filter((line) => line && !line.startsWith("#")),
      "commit",
    ]);
  }

  status(): RunnerStatus & { freeBytes: number } {
    return JSON.parse(this.command("status format=json").find((line) => line.startsWith("{")) ?? "");
  }

  /** What is left on the XS heap after a collection, which `status` causes. */
  liveBytes(): number {
    const { collections } = this;
    let least = Infinity;
    // The collector counts up from nothing as it sweeps, so the heap is read as each turn of the event loop ends.
    this.debugger.onTurnEnd = () => {
      if (this.collections > collections) least = Math.min(least, this.debugger.heapBytes);
    };
    this.command("status");
    this.pico.runUntil(() => least < Infinity);
    this.debugger.onTurnEnd = undefined;
    return least;
  }
}
