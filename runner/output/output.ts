/** The output stage: levels through master, curve and limit into the drivers, and out. */
import { LEAST_DUTY, ONE, SEGMENT_SIZE } from "../kernel/formats.js";
import type { Kernel } from "../kernel/kernel.js";
import type { ShowState } from "../show-state.js";
import type { Device, FrameSink } from "./device.js";
import { appendSegments } from "./segments.js";

/** Aiming a little under the limit leaves room for rounding, so that one pass nearly always does. */
const LIMIT_MARGIN = 0.995;
/** After this many passes over the limit, faint channels go dark rather than keep their least light. */
const PASSES_THAT_KEEP_FAINT_LIGHT = 3;

/** A sink, and its rows of the table of segments. */
interface SinkRows {
  readonly sink: FrameSink;
  readonly from: number;
  to: number;
}

export class Output {
  /** The mean current of the constant-current outputs in the last frame. An engine counts at its peak. */
  microamps = 0;
  /** The share of the light that the limit let through, up to ONE. */
  scale = ONE;
  readonly #kernel: Kernel;
  #shares = new Int32Array(0);
  #segments = new Int32Array(0);
  #regulatedSegmentCount = 0;
  /** The sinks whose current falls under the limit, and the others. */
  #regulated: SinkRows[] = [];
  #unregulated: SinkRows[] = [];
  #devices: readonly Device[] = [];
  /** For each eight channels, one more than the index of their device, or 0 if they have none. */
  #deviceNumbers = new Uint8Array(0);

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
  }

  /** Call when the devices or their layouts have changed. Those of one bus must be adjacent. */
  setDevices(devices: readonly Device[], channelCount: number): void {
    const rows: number[] = [];
    this.#regulated = appendSinks(rows, devices, true);
    this.#regulatedSegmentCount = (rows.length / SEGMENT_SIZE) | 0;
    this.#unregulated = appendSinks(rows, devices, false);
    this.#segments = new Int32Array(rows);
    this.#devices = devices;
    this.#deviceNumbers = new Uint8Array((channelCount + 7) >> 3);
    // Every part has a multiple of eight channels, so one entry serves for eight.
    devices.forEach(({ chip: { first, partTable } }, index) =>
      this.#deviceNumbers.fill(index + 1, first >> 3, (first + partTable.channels) >> 3),
    );
    if (this.#shares.length !== channelCount) this.#shares = new Int32Array(channelCount);
  }

  deviceAt(channel: number): Device | undefined {
    const number = this.#deviceNumbers[channel >> 3];
    return number ? this.#devices[number - 1] : undefined;
  }

  /** Stages the levels of the show's canvas in the drivers, within a current of `limit`. */
  prepare({ canvas, master, limitBefore }: ShowState, nowMs: number, limit: number): void {
    const kernel = this.#kernel;
    const { levels, runs, shares: curve } = canvas;
    const dimmer = master.at(nowMs);
    // Without a limit, nothing needs the currents to be summed.
    const summed = limit < Infinity ? this.#regulatedSegmentCount : 0;
    const judgedAt = limitBefore && dimmer > 0 ? ONE : dimmer;
    const asked = kernel.applyCurve(this.#shares, levels, runs, curve, judgedAt, this.#segments, summed);
    if (judgedAt !== dimmer) kernel.applyCurve(this.#shares, levels, runs, curve, dimmer, this.#segments, 0);
    const firstScale = asked > limit ? ((limit / asked) * (LIMIT_MARGIN * ONE)) | 0 : ONE;
    let scale = firstScale;
    let microamps = this.#writeDutyAndGain(this.#regulated, scale, LEAST_DUTY);
    for (let pass = 1; microamps > limit; pass++) {
      // Each further pass aims lower, so this ends.
      if (pass === PASSES_THAT_KEEP_FAINT_LIGHT) scale = firstScale;
      else scale = (((scale * limit) / microamps) * (1 - 0.004 * pass * pass)) | 0;
      if (scale < 0) scale = 0;
      const faintDuty = pass < PASSES_THAT_KEEP_FAINT_LIGHT ? LEAST_DUTY : 0;
      microamps = this.#writeDutyAndGain(this.#regulated, scale, faintDuty);
    }
    this.scale = scale;
    this.microamps = microamps;
  }

  /**
   * Starts to send what has been prepared, and returns the milliseconds until it is out. The chip of
   * `urgentChannel` goes first on its bus, so that a command does not wait.
   */
  send(urgentChannel: number | undefined): number {
    const shares = this.#shares;
    if (urgentChannel !== undefined) this.deviceAt(urgentChannel)?.sendFirst();
    let longestMs = 0;
    for (let i = 0, sinks = this.#regulated; i < sinks.length; i++) {
      const wireMs = sinks[i].sink.flushInBackground(shares);
      if (wireMs > longestMs) longestMs = wireMs;
    }
    const others = this.#unregulated;
    if (others.length > 0) this.#writeDutyAndGain(others, ONE, LEAST_DUTY);
    for (let i = 0; i < others.length; i++) others[i].sink.flushInBackground(shares);
    return longestMs;
  }

  #writeDutyAndGain(sinks: readonly SinkRows[], scale: number, faintDuty: number): number {
    const kernel = this.#kernel;
    let microamps = 0;
    for (let i = 0; i < sinks.length; i++) {
      const { sink, from, to } = sinks[i];
      microamps += kernel.writeDutyAndGain(
        sink.registers,
        this.#shares,
        this.#segments,
        from,
        to,
        scale,
        faintDuty,
      );
    }
    return microamps;
  }
}

/** Appends the segments of the devices that regulate their current, or of the others, and returns their sinks. */
function appendSinks(rows: number[], devices: readonly Device[], regulated: boolean): SinkRows[] {
  const sinks: SinkRows[] = [];
  let last: SinkRows | undefined;
  for (const device of devices) {
    if (device.regulatesCurrent !== regulated) continue;
    const { sink } = device;
    if (last?.sink !== sink)
      sinks.push((last = { sink, from: last?.to ?? (rows.length / SEGMENT_SIZE) | 0, to: 0 }));
    appendSegments(rows, device);
    last.to = (rows.length / SEGMENT_SIZE) | 0;
  }
  return sinks;
}
