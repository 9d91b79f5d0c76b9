/** What a file in `measures` exports as its default. The file's name is the measure's. */

/** Times are emulated. A figure is null where there is none, such as for a show that was refused. */
export type Figures = Record<string, number | null>;

export interface BenchOptions {
  /** A UF2 of some other firmware, to be timed on the same wires. */
  readonly peer?: Uint8Array;
}

export interface Measure {
  readonly title: string;
  run(options: BenchOptions): Promise<Figures>;
}
