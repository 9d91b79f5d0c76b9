/** A show as the columns of a timeline. Its size does not depend on the show's length. */
import type { LayerStatus, RunnerStatus } from "../../runner/inspect/status.js";
import { COLORS } from "../shared/style.js";
import type { Led } from "../shared/leds.js";
import type { RigView, Strip } from "../shared/rig-view.js";
import { toRgb } from "./led-shapes.js";
import { type SampleSource, jitter } from "./samples.js";

export const TIMELINE_COLUMNS = 1200;

/** A column of a long show is the mean of up to this many samples. */
const MAX_SAMPLES_PER_COLUMN = 8;
const MIN_SAMPLE_INTERVAL_MS = 10;
/** Looks from `start` get a lane each, until there are this many lanes. */
const MAX_LANES = 16;
/** A faulty LED's row is hatched, with this period in pixels. */
const HATCH = 6;

/** One step of a show on one layer. Times are from the picture's start. */
export interface StepSpan {
  readonly scene: string;
  readonly startMs: number;
  fadeEndMs: number;
  endMs: number;
}

/** The steps of what `play` puts on a layer, or of one look that `start` adds to it. */
export interface StepLane {
  readonly layer: number;
  readonly label: string;
  readonly spans: StepSpan[];
}

export interface TimelineRecording {
  /** The strips as they were at the start. */
  readonly strips: readonly Strip[];
  /** RGBA, with TIMELINE_COLUMNS pixels for each LED of the strips in turn. */
  readonly pixels: Uint8ClampedArray;
  /** The steps that played, in lanes from the top one down. */
  readonly lanes: readonly StepLane[];
  /** The highest total current seen in each column. */
  readonly microamps: number[];
}

export async function recordTimeline(source: SampleSource): Promise<TimelineRecording> {
  await source.begin();
  const { view, lengthMs } = source;
  const strips = view.lights;
  const names = strips.flatMap(({ leds }) => leds.map(({ name }) => name));
  const pixels = new Uint8ClampedArray(names.length * TIMELINE_COLUMNS * 4);
  const microamps = new Array<number>(TIMELINE_COLUMNS).fill(0);
  const samples = Math.min(
    MAX_SAMPLES_PER_COLUMN,
    Math.ceil(lengthMs / TIMELINE_COLUMNS / MIN_SAMPLE_INTERVAL_MS),
  );
  const sampleIntervalMs = lengthMs / TIMELINE_COLUMNS / samples;
  const log = new StepLog(sampleIntervalMs);
  const rows = new LedRows(names, view);

  for (let column = 0; column < TIMELINE_COLUMNS; column++) {
    const sums = new Float64Array(names.length * 3);
    for (let sample = column * samples; sample < (column + 1) * samples; sample++) {
      const ms = (sample + (samples > 1 ? jitter(sample) : 0.5)) * sampleIntervalMs;
      log.add(await source.sampleAt(ms), ms);
      microamps[column] = Math.max(microamps[column], view.microamps);
      rows.leds.forEach((led, row) => {
        const color = led?.mark && (column + row) % HATCH < 2 ? COLORS.fault : (led?.color ?? 0);
        toRgb(color).forEach((part, i) => (sums[3 * row + i] += part / samples));
      });
    }
    names.forEach((_, row) =>
      pixels.set([...sums.subarray(3 * row, 3 * row + 3), 255], (row * TIMELINE_COLUMNS + column) * 4),
    );
  }
  return { strips, pixels, lanes: log.lanes, microamps };
}

/** Keeps each row on the LED of its name, when a script changes the rig. */
class LedRows {
  #leds: (Led | undefined)[] = [];
  #version = -1;

  constructor(
    readonly names: readonly string[],
    readonly view: RigView,
  ) {}

  get leds(): readonly (Led | undefined)[] {
    const { view } = this;
    if (view.version === this.#version) return this.#leds;
    this.#version = view.version;
    const byName = new Map(
      [...view.chips, ...view.lights].flatMap(({ leds }) => leds.map((led) => [led.name, led])),
    );
    return (this.#leds = this.names.map((name) => byName.get(name)));
  }
}

/** Works out from successive samples when each step began, finished fading and ended. */
class StepLog {
  readonly #lanes = new Map<string, StepLane>();
  /** Each copy of a look as of the last sample. */
  #last: readonly LayerStatus[] = [];
  #lastMs = 0;

  constructor(readonly sampleIntervalMs: number) {}

  /** A lane that began later covers the earlier ones of its layer. */
  get lanes(): StepLane[] {
    return [...this.#lanes.values()].reverse().sort((one, other) => other.layer - one.layer);
  }

  add({ layers }: RunnerStatus, ms: number): void {
    for (const now of layers) {
      const key = laneKey(now);
      if (!this.#lanes.has(key) && (!now.started || this.#lanes.size < MAX_LANES))
        this.#lanes.set(key, { layer: now.layer, label: laneLabel(now), spans: [] });
      const spans = this.#lanes.get(key)?.spans;
      if (!spans) continue;
      const before = this.#last.find((last) => laneKey(last) === key);
      if (!before || !isSameStep(before, now)) {
        const startMs = Math.max(this.#lastMs, ms - (now.stepMs / now.speed || 0));
        if (before) spans[spans.length - 1].endMs = startMs;
        spans.push({ scene: now.scene, startMs, fadeEndMs: startMs, endMs: ms });
      }
      const span = spans[spans.length - 1];
      span.endMs = ms + this.sampleIntervalMs / 2;
      if (now.state === "fading") span.fadeEndMs = span.endMs;
    }
    this.#last = layers;
    this.#lastMs = ms;
  }
}

const laneKey = ({ layer, started, name, on }: LayerStatus): string =>
  started ? `${layer} ${name} ${on ?? ""}` : `${layer}`;

const laneLabel = ({ layer, started, name, on }: LayerStatus): string =>
  started ? `${name}${on ? ` on ${on}` : ""}` : `layer ${layer}`;

function isSameStep(before: LayerStatus, now: LayerStatus): boolean {
  return (
    before.name === now.name &&
    before.step === now.step &&
    before.scene === now.scene &&
    before.cycle === now.cycle &&
    before.stepMs <= now.stepMs
  );
}
