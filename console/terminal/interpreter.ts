/** What the terminal needs from whatever runs its lines. */

export interface Interpreter {
  /** False while earlier work, such as `wait` or a long reply, holds back the next line. */
  readonly ready: boolean;
  /** Shown to people: "> ", or another inside a block. */
  readonly prompt: string;
  /**
   * Takes one line, blank ones too. Replies come through `Terminal.print`. It returns true if the line was so quick
   * that the next may follow without a pause.
   */
  execute(line: string): boolean | undefined;
  /** Takes the place of a line that could not be read, and gives it its one `error:` reply. */
  reject(reason: string): void;
  /** Ctrl-C: drops an unfinished block or transaction, and ends a `wait`. */
  cancel(): void;
  /** The whole words that could replace the last word of `start`, which is the line up to the cursor. */
  complete(start: string): string[];
}
