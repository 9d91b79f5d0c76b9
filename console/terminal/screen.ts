/**
 * Draws the prompt and the line being typed. It uses only CR, backspace and spaces, because some serial monitors
 * show escape sequences as junk. Those cannot climb to an earlier row, so a long line scrolls sideways.
 */
import { columns, step } from "./characters.js";

/** One short of the usual 80, so that the cursor never wraps. */
const WIDTH = 79;
/** The least room that a long prompt leaves for the line, and how far the line scrolls at a time. */
const STRIDE = 20;
const SCROLLED = "<";

export class Screen {
  readonly #write: (text: string) => void;
  /** What is on the cursor's row, and how many columns before its end the cursor is. */
  #row = "";
  #back = 0;
  /** The index of the first character in view. */
  #scroll = 0;

  constructor(write: (text: string) => void) {
    this.#write = write;
  }

  /** Whether the line is too long to show without scrolling. */
  static overflows(prompt: string, line: string): boolean {
    return columns(prompt + SCROLLED + line) > WIDTH;
  }

  /** Shows the line, with the cursor before the character at `cursor`. */
  draw(prompt: string, line: string, cursor: number): void {
    prompt = clip(prompt, WIDTH - 2 * STRIDE);
    const room = WIDTH - columns(prompt) - SCROLLED.length;
    let scroll = Math.max(this.#scroll, cursor - 2 * WIDTH);
    if (scroll >= cursor) scroll = Math.max(0, cursor - STRIDE);
    if (line.length <= room && columns(line) <= room) scroll = 0;
    while (columns(line.slice(scroll, cursor)) > room) scroll = Math.min(cursor, scroll + STRIDE);
    if (scroll > 0) scroll = step(line, scroll - 1, 1);
    this.#scroll = scroll;

    const left = prompt + (scroll > 0 ? SCROLLED : "") + line.slice(scroll, cursor);
    const right = clip(line.slice(cursor), WIDTH - columns(left));
    this.#show(left + right, columns(right));
  }

  /** Leaves all of `text` on the screen, wrapped if it is long, and starts a new row. */
  finish(text: string): void {
    if (this.#back === 0 && text.startsWith(this.#row)) this.#write(text.slice(this.#row.length) + "\r\n");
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
    this.#back = 0;
  }

  #show(row: string, back: number): void {
    const old = this.#row;
    if (row === old && back >= this.#back) this.#write("\b".repeat(back - this.#back));
    else if (this.#back === 0 && row.startsWith(old)) this.#write(row.slice(old.length) + "\b".repeat(back));
    else {
      const stale = Math.max(0, columns(old) - columns(row));
      this.#write("\r" + row + " ".repeat(stale) + "\b".repeat(stale + back));
    }
    this.#row = row;
    this.#back = back;
  }
}

/** The start of the text that fits in `room` columns. */
function clip(text: string, room: number): string {
  let end = text.length > room ? step(text, room + 1, -1) : text.length;
  while (end > 0 && columns(text.slice(0, end)) > room) end = step(text, end, -1);
  return text.slice(0, end);
}
