/**
 * Draws the prompt and the line being typed. It uses only CR, backspace and spaces, because some serial monitors
 * show escape sequences as junk. Those cannot climb to an earlier row, so a long line scrolls sideways.
 */
import { columns, stepCursor } from "./characters.js";

/** One short of the usual 80, so that the cursor never wraps. */
const WIDTH = 79;
/** The least room that a long prompt leaves for the line, and how far the line scrolls at a time. */
const SCROLL_COLUMNS = 20;
const SCROLL_MARK = "<";

export class PromptRow {
  readonly #write: (text: string) => void;
  /** What is on the cursor's row, and how many columns before its end the cursor is. */
  #row = "";
  #columnsAfterCursor = 0;
  /** The index of the first character in view. */
  #scroll = 0;

  constructor(write: (text: string) => void) {
    this.#write = write;
  }

  /** Whether the line is too long to show without scrolling. */
  static overflows(prompt: string, line: string): boolean {
    return columns(prompt + SCROLL_MARK + line) > WIDTH;
  }

  /** Shows the line, with the cursor before the character at `cursor`. */
  draw(prompt: string, line: string, cursor: number): void {
    prompt = clip(prompt, WIDTH - 2 * SCROLL_COLUMNS);
    const room = WIDTH - columns(prompt) - SCROLL_MARK.length;
    let scroll = Math.max(this.#scroll, cursor - 2 * WIDTH);
    if (scroll >= cursor) scroll = Math.max(0, cursor - SCROLL_COLUMNS);
    if (line.length <= room && columns(line) <= room) scroll = 0;
    while (columns(line.slice(scroll, cursor)) > room) scroll = Math.min(cursor, scroll + SCROLL_COLUMNS);
    if (scroll > 0) scroll = stepCursor(line, scroll - 1, 1);
    this.#scroll = scroll;

    const left = prompt + (scroll > 0 ? SCROLL_MARK : "") + line.slice(scroll, cursor);
    const right = clip(line.slice(cursor), WIDTH - columns(left));
    this.#show(left + right, columns(right));
  }

  /** Leaves all of `text` on the screen, wrapped if it is long, and starts a new row. */
  finish(text: string): void {
    if (this.#columnsAfterCursor === 0 && text.startsWith(this.#row))
      this.#write(text.slice(this.#row.length) + "\r\n");
    else {
      this.#show(text, 0);
      this.#write("\r\n");
    }
    this.#row = "";
    this.#scroll = 0;
  }

  /** Empties the row, for other output. */
  erase(): void {
    if (this.#row === "") return;
    this.#write("\r" + " ".repeat(columns(this.#row)) + "\r");
    this.#row = "";
    this.#columnsAfterCursor = 0;
  }

  #show(row: string, columnsAfterCursor: number): void {
    const old = this.#row;
    if (row === old && columnsAfterCursor >= this.#columnsAfterCursor)
      this.#write("\b".repeat(columnsAfterCursor - this.#columnsAfterCursor));
    else if (this.#columnsAfterCursor === 0 && row.startsWith(old))
      this.#write(row.slice(old.length) + "\b".repeat(columnsAfterCursor));
    else {
      const leftover = Math.max(0, columns(old) - columns(row));
      this.#write("\r" + row + " ".repeat(leftover) + "\b".repeat(leftover + columnsAfterCursor));
    }
    this.#row = row;
    this.#columnsAfterCursor = columnsAfterCursor;
  }
}

/** The start of the text that fits in `room` columns. */
function clip(text: string, room: number): string {
  let end = text.length > room ? stepCursor(text, room + 1, -1) : text.length;
  while (end > 0 && columns(text.slice(0, end)) > room) end = stepCursor(text, end, -1);
  return text.slice(0, end);
}
