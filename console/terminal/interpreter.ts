/** What the terminal needs from whatever runs its lines. */

export interface Interpreter {
  /** False while earlier work, such as `wait` or a long reply, holds back the next line. */
  readonly ready: boolean;
  /** Shown to people: "> ", or another inside a block. */
  readonly prompt: string;
  /** Takes one line, blank ones too. Replies come through `Terminal.print`. */
  execute(line: string): void;
  /** Takes up to `most` whole lines that are quick to run from the start of the text, and returns their length. */
  executeQuickLines?(text: string, most: number): number;
  /** Takes the place of a line that could not be read, and gives it its one `error:` reply. */
  reject(reason: string): void;
  /** Ctrl-C: drops an unfinished block or transaction, and ends a `wait`. */
  cancel(): void;
  /** The whole words that could replace the last word of `start`, which is the line up to the cursor. */
  complete(start: string): string[];
}
