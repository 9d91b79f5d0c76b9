/**
 * A terminal with a panel at its top and the console below. It sets no scroll region, because terminals drop
 * the rows that scroll out of one. It redraws instead, so that those rows reach the scrollback, and so that the
 * terminal is left in no special mode if the process dies.
 */
import type { WriteStream } from "node:tty";
import type { ColumnCounter } from "./columns.js";
import { joinRows, type ScreenRow, Transcript } from "./transcript.js";

const moveTo = (row: number, column = 0): string => `\x1b[${row + 1};${column + 1}H`;
const ERASE_ROW = "\x1b[2K";
/** These turn synchronized output on and off, so that a drawing appears at once, and hide the cursor meanwhile. */
const BEGIN = "\x1b[?2026h\x1b[?25l";
const END = "\x1b[?25h\x1b[?2026l";

export class SplitScreen {
  readonly transcript: Transcript;
  readonly #output: WriteStream;
  /** What the terminal shows. Undefined when that is not known. */
  #shown: ScreenRow[] | undefined;
  #panel: readonly string[] = [];
  #cursor = "";

  constructor(output: WriteStream, columns: ColumnCounter) {
    this.transcript = new Transcript(columns);
    this.#output = output;
    // What was on the screen moves into the scrollback.
    output.write("\n".repeat(this.height - 1));
  }

  get width(): number {
    return this.#output.columns || 80;
  }

  get height(): number {
    return this.#output.rows || 24;
  }

  /** Has the next drawing start afresh, as after a resize. */
  invalidate(): void {
    this.#shown = undefined;
  }

  /** Each line of the panel must fill the width exactly. */
  draw(panel: readonly string[]): void {
    const { transcript, width, height } = this;
    const typed = transcript.typedRows(width);
    const { leaving, staying } = transcript.takeRows(
      width,
      Math.max(0, height - panel.length - typed.length),
    );
    const rows: ScreenRow[] = [...panel.map((text) => ({ text })), ...staying, ...typed].slice(-height);
    const cursorRow = rows.length - typed.length + Math.floor(transcript.column / width);
    const cursor = moveTo(Math.max(0, cursorRow), transcript.column % width);
    while (rows.length < height) rows.push({ text: "" });

    const patch = leaving.length === 0 && panel.length === this.#panel.length ? this.#patch(rows) : undefined;
    const drawing = patch ?? redraw(leaving, rows);
    if (drawing !== "" || cursor !== this.#cursor) this.#output.write(BEGIN + drawing + cursor + END);
    this.#shown = rows;
    this.#panel = panel;
    this.#cursor = cursor;
  }

  /** Shows the last of the console's output, and leaves the cursor on a new row. */
  close(): void {
    this.draw(this.#panel);
    this.#output.write("\n");
  }

  /** Draws only the rows that have changed. Undefined if that cannot be done. */
  #patch(rows: readonly ScreenRow[]): string | undefined {
    const shown = this.#shown;
    if (shown?.length !== rows.length) return undefined;
    let patch = "";
    for (const [i, { text, wraps }] of rows.entries()) {
      if (text === shown[i].text && wraps === shown[i].wraps) continue;
      if (wraps || rows[i - 1]?.wraps) return undefined;
      patch += moveTo(i) + (i < this.#panel.length ? "" : ERASE_ROW) + text;
    }
    return patch;
  }
}

/** Rows are erased one by one, because some terminals keep a cleared screen in their scrollback. */
function redraw(leaving: readonly ScreenRow[], rows: readonly ScreenRow[]): string {
  const erased = rows.map((_, i) => moveTo(i) + ERASE_ROW).join("");
  const left = leaving.length > 0 ? `${joinRows(leaving, "\r\n")}\r\n` : "";
  return erased + moveTo(0) + left + joinRows(rows, "\r\n");
}
