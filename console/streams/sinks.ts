/** Where the demuxer sends what it has sorted. */

export interface StreamSink {
  /** Whether to send Adalight's greeting while no frames arrive. */
  readonly greeting: boolean;
  /** Takes one valid frame, `values[from..to)`. The bytes may be overwritten after the call. */
  receive(values: Uint8Array, from: number, to: number): void;
}

export interface TextSink {
  /** Takes as much of `bytes[from..to)` as there is room for, and returns that count. */
  add(bytes: Uint8Array, from: number, to: number): number;
  /** Takes all of some ASCII that has no controls but tabs and line ends, or returns false and takes none. */
  addPlain(text: string): boolean;
  /** Notes that the text has paused in the middle of a line. */
  pause(): void;
  /** Discards the unfinished line, which was not text after all. With `report`, it gets an error. */
  dropLine(report: boolean): void;
}
