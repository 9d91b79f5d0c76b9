/** What a command gives back, and where that goes. */

/** A line, a part of a line that a later item ends, or undefined, which only lets frames run. */
export type ReplyItem = string | { readonly part: string } | undefined;

/** A command's output, taken an item at a time; or how long to hold its `ok` back; or nothing but the `ok`. */
export type CommandOutcome = Iterable<ReplyItem> | { readonly waitMs: number } | undefined;

export interface ReplyWriter {
  /** While this is true, a long reply pauses. */
  readonly congested: boolean;
  print(line: string): void;
  /** Sends the start of a line, which the next `print` or `close` ends. */
  printPart(text: string): void;
  /** Sends the closing reply: an error's message, or for undefined `ok`. */
  close(error?: string): void;
}
